import native, { type Vector } from "@duckdb/node-bindings";
import { isSet, type Mask } from "../../arrow/bitmap.js";
import { copyBytes, viewOf } from "../../arrow/copy-bytes.js";
import { int64At, setInt64, wordsOf, type Buffers } from "../../arrow/layout.js";
import { BatchTooLarge, maxOffset, sizeOf, startOf } from "../../arrow/offsets.js";

// DuckDB has four words for each string: its length, then up to 12 bytes padded with zeros, or else its first 4 bytes
// and a pointer to all of them.
const longestInline = 12;

const lowBytes = (word: number, count: number) => (count >= 4 ? word : count <= 0 ? 0 : word & ~(-1 << (8 * count)));

/** Fills `words` for the strings between `offsets`. Their bytes are copied to `vector`'s heap in one piece. */
export function stringWords(vector: Vector, values: Uint8Array, offsets: Int32Array, words: Int32Array): void {
  const count = offsets.length - 1;
  const source = viewOf(values);
  const lastWhole = values.length - longestInline;
  let base: number | undefined;
  for (let i = 0; i < count; i++) {
    const start = startOf(offsets, i);
    const size = sizeOf(offsets, i);
    words[4 * i] = size;
    if (size > longestInline) {
      base ??= copyToHeap(vector, values.subarray(start, offsets[count])) - start;
      words[4 * i + 1] = source.getInt32(start, true);
      setInt64(words, 2 * i + 1, base + start);
    } else if (start <= lastWhole) {
      words[4 * i + 1] = lowBytes(source.getInt32(start, true), size);
      words[4 * i + 2] = lowBytes(source.getInt32(start + 4, true), size - 4);
      words[4 * i + 3] = lowBytes(source.getInt32(start + 8, true), size - 8);
    } else {
      words.fill(0, 4 * i + 1, 4 * i + 4);
      for (let at = 0; at < size; at++) words[4 * i + 1 + (at >> 2)]! |= values[start + at]! << (8 * (at & 3));
    }
  }
}

/** Has DuckDB copy `bytes`, by assigning them to the first slot for a moment, and gives their address. */
function copyToHeap(vector: Vector, bytes: Uint8Array): number {
  native.copy_data_to_vector(vector, 0, new ArrayBuffer(16), 0, 16);
  native.vector_assign_string_element_len(vector, 0, bytes);
  const first = wordsOf(native.vector_get_data(vector, 16));
  if (first[0] !== bytes.length) throw new Error("DuckDB refused text that is not UTF-8");
  return int64At(first, 1);
}

/** The strings that `words` stand for, in Arrow's layout. The memory that they point to must still be alive. */
export function stringsOfWords(words: Int32Array, valid: Mask): Buffers {
  const count = words.length / 4;
  const offsets = new Int32Array(count + 1);
  let end = 0;
  for (let i = 0; i < count; i++) {
    if (isSet(valid, i)) end += words[4 * i]! >>> 0;
    offsets[i + 1] = end;
  }
  if (end > maxOffset) throw new BatchTooLarge();
  // Inline strings are written as three whole words; what follows overwrites the excess.
  const values = new Uint8Array(end + longestInline);
  const target = viewOf(values);
  const spans: Span[] = [];
  let last: Span | undefined;
  for (let i = 0; i < count; i++) {
    const start = startOf(offsets, i);
    const size = sizeOf(offsets, i);
    if (size > longestInline) {
      const address = int64At(words, 2 * i + 1);
      if (last && address === last.address + last.size && start === last.start + last.size) last.size += size;
      else spans.push((last = { slot: i, address, start, size }));
    } else if (size > 0) {
      target.setInt32(start, words[4 * i + 1]!, true);
      target.setInt32(start + 4, words[4 * i + 2]!, true);
      target.setInt32(start + 8, words[4 * i + 3]!, true);
    }
  }
  copySpans(words, spans, target);
  return { offsets, values: values.subarray(0, end) };
}

/** Long strings that follow each other both in DuckDB's memory, from `address`, and in the column, from `start`. */
interface Span {
  /** The slot of the first string. */
  readonly slot: number;
  readonly address: number;
  readonly start: number;
  size: number;
}

/** Less than a page of memory, so a gap between two strings lies in pages that they occupy, and is safe to read. */
const widestGap = 512;
const longestRun = 2 ** 24;

/** One native call for each run of spans that lie close together in memory. */
function copySpans(words: Int32Array, spans: Span[], target: DataView): void {
  if (isScattered(spans, words.length / 4)) spans.sort((a, b) => a.address - b.address);
  for (let first = 0, next = 0; first < spans.length; first = next) {
    const { address: start, slot } = spans[first]!;
    let end = start;
    for (; next < spans.length && end - start < longestRun; next++) {
      const { address, size } = spans[next]!;
      if (address < start || address > end + widestGap) break;
      end = Math.max(end, address + size);
    }
    const pointer = words.byteOffset + 16 * slot + 8;
    const run = viewOf(native.get_data_from_pointer(words.buffer as ArrayBuffer, pointer, end - start));
    for (let at = first; at < next; at++) {
      const span = spans[at]!;
      copyBytes(run, span.address - start, target, span.start, span.size);
    }
  }
}

/** Whether the spans jump about in memory so often that sorting them pays. */
function isScattered(spans: readonly Span[], slots: number): boolean {
  let jumps = 0;
  for (let at = 1; at < spans.length; at++) {
    if (Math.abs(spans[at]!.address - spans[at - 1]!.address - spans[at - 1]!.size) > widestGap) jumps++;
  }
  return jumps > slots / 16;
}
