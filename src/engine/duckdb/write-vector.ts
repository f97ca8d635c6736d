import native, { type Vector } from "@duckdb/node-bindings";
import type { Data } from "apache-arrow";
import { bothSet, isSet, newBitmap, sliceBits, type Mask } from "../../arrow/bitmap.js";
import { bytesOf, fieldColumns, itemColumn, itemOf, wordsOf } from "../../arrow/layout.js";
import { sizeOf, startOf } from "../../arrow/offsets.js";
import type { Usage } from "../../plan/usage.js";
import type { DataType, DecimalType } from "../../schema/data-type.js";
import { stringWords } from "./strings.js";
import { decimalBytes } from "./types.js";

interface Range {
  readonly start: number;
  readonly count: number;
}

/**
 * Copies a range of a column, in the Arrow type of results, to the start of a vector. `parentValid` is the
 * validity of the enclosing struct: DuckDB wants the fields of a null struct to be null too.
 */
export function writeVector(
  vector: Vector,
  data: Data,
  type: DataType,
  range: Range,
  usage: Usage,
  parentValid?: Mask,
): void {
  const { start, count } = range;
  if (count === 0) return;
  const own = data.nullCount > 0 ? sliceBits(data.nullBitmap, data.offset + start, count) : undefined;
  const valid = bothSet(own, parentValid, count);
  switch (type.kind) {
    case "boolean": {
      const bytes = new Uint8Array(scratch(count), 0, count);
      for (let i = 0; i < count; i++) bytes[i] = Number(isSet(data.values, data.offset + start + i));
      writeData(vector, bytes);
      break;
    }
    case "string":
    case "binary": {
      const words = new Int32Array(scratch(16 * count), 0, 4 * count);
      stringWords(vector, data.values, data.valueOffsets.subarray(start, start + count + 1), words);
      writeData(vector, words);
      break;
    }
    case "decimal":
      writeData(vector, narrowed(wordsOf(data.values.subarray(4 * start, 4 * (start + count))), type));
      break;
    case "list":
    case "map":
      writeList(vector, data, itemOf(type), range);
      break;
    case "struct":
      fieldColumns(data, type.fields).forEach((field, index) => {
        const child = native.struct_vector_get_child(vector, index);
        const read = usage === "all" ? usage : usage.get(field.name);
        if (read) writeVector(child, field.data, field.type, range, read, valid);
        else writeNulls(child, field.type, newBitmap(count), count);
      });
      break;
    default:
      writeData(vector, data.values.subarray(start, start + count));
  }
  if (valid) writeValidity(vector, valid, count);
}

function writeList(vector: Vector, data: Data, item: DataType, { start, count }: Range): void {
  const offsets: Int32Array = data.valueOffsets;
  const first = startOf(offsets, start);
  const items = { start: first, count: startOf(offsets, start + count) - first };
  // An entry is an offset and a length, of 64 bits each.
  const entries = new Int32Array(scratch(16 * count), 0, 4 * count).fill(0);
  for (let i = 0; i < count; i++) {
    entries[4 * i] = startOf(offsets, start + i) - first;
    entries[4 * i + 2] = sizeOf(offsets, start + i);
  }
  writeData(vector, entries);
  native.list_vector_reserve(vector, items.count);
  native.list_vector_set_size(vector, items.count);
  writeVector(native.list_vector_get_child(vector), itemColumn(data), item, items, "all");
}

function writeNulls(vector: Vector, type: DataType, none: Uint8Array, count: number): void {
  writeValidity(vector, none, count);
  if (type.kind === "list" || type.kind === "map") writeData(vector, new Uint8Array(16 * count));
  if (type.kind !== "struct") return;
  type.fields.forEach((field, i) => writeNulls(native.struct_vector_get_child(vector, i), field.type, none, count));
}

/** Arrow's 128-bit decimals in the width that DuckDB uses for their precision. */
function narrowed(words: Int32Array, type: DecimalType): ArrayBufferView {
  const width = decimalBytes(type);
  if (width === 16) return words;
  const count = words.length / 4;
  const narrow = new Int32Array(width === 8 ? 2 * count : count);
  if (width === 8) for (let i = 0; i < narrow.length; i++) narrow[i] = words[2 * i - (i & 1)]!;
  else for (let i = 0; i < count; i++) narrow[i] = words[4 * i]!;
  return width === 2 ? new Int16Array(narrow) : narrow;
}

function writeData(vector: Vector, view: ArrayBufferView): void {
  const { buffer, byteOffset, byteLength } = unshared(view);
  native.copy_data_to_vector(vector, 0, buffer, byteOffset, byteLength);
}

function writeValidity(vector: Vector, valid: Uint8Array, count: number): void {
  const { buffer, byteOffset } = unshared(valid);
  native.vector_ensure_validity_writable(vector);
  native.copy_data_to_vector_validity(vector, 0, buffer, byteOffset, Math.ceil(count / 8));
}

/** The binding cannot read a `SharedArrayBuffer`. */
const unshared = (view: ArrayBufferView): ArrayBufferView<ArrayBuffer> =>
  view.buffer instanceof SharedArrayBuffer ? new Uint8Array(bytesOf(view)) : (view as ArrayBufferView<ArrayBuffer>);

const reused = new ArrayBuffer(2 ** 20);

/** Temporary memory. What is written to it must be copied to a vector before the next call. */
const scratch = (size: number): ArrayBuffer => (size <= reused.byteLength ? reused : new ArrayBuffer(size));
