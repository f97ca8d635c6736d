import { copyBytes, viewOf } from "../../arrow/copy-bytes.js";
import { damage } from "./refusal.js";
import { xxHash32 } from "./xxhash.js";

// The LZ4 frame format. It is decoded here because the usual package, lz4js, verifies neither checksums nor bounds.

const frameMagic = 0x184d2204;
const skippableMagic = 0x184d2a5;
const flag = { dictionary: 1, contentChecksum: 4, contentSize: 8, blockChecksums: 16, independentBlocks: 32 };

/** The content of all frames, which must be at most `capacity` bytes. */
export function decompressLz4(compressed: Uint8Array, capacity: number): Uint8Array {
  const target = new Uint8Array(capacity);
  const input = new Input(compressed);
  let end = 0;
  while (input.position < compressed.length) {
    const magic = input.word();
    if (magic === frameMagic) end += decompressFrame(input, target.subarray(end));
    else if (magic >>> 4 === skippableMagic) input.take(input.word());
    else throw damage("a buffer is not an LZ4 frame");
  }
  return end === capacity ? target : target.slice(0, end);
}

class Input {
  position = 0;

  constructor(readonly bytes: Uint8Array) {}

  take(count: number): Uint8Array {
    if (this.position + count > this.bytes.length) throw damage("an LZ4 frame is cut short");
    return this.bytes.subarray(this.position, (this.position += count));
  }

  word(): number {
    return viewOf(this.take(4)).getUint32(0, true);
  }
}

function decompressFrame(input: Input, target: Uint8Array): number {
  const start = input.position;
  const [flags = 0] = input.take(2);
  if (flags >>> 6 !== 1) throw damage("an LZ4 frame has an unknown version");
  const size = flags & flag.contentSize ? input.word() + input.word() * 2 ** 32 : undefined;
  if (flags & flag.dictionary) input.take(4);
  verify((xxHash32(input.bytes.subarray(start, input.position)) >>> 8) & 255, input.take(1)[0]);
  let end = 0;
  for (let header = input.word(); header !== 0; header = input.word()) {
    const block = input.take(header & 0x7fffffff);
    if (flags & flag.blockChecksums) verify(xxHash32(block), input.word());
    const isStored = header >>> 31 === 1;
    if (!isStored) end = decompressBlock(block, target, end, flags & flag.independentBlocks ? end : 0);
    else if (end + block.length > target.length) throw badBlock();
    else {
      target.set(block, end);
      end += block.length;
    }
  }
  if (flags & flag.contentChecksum) verify(xxHash32(target.subarray(0, end)), input.word());
  if (size !== undefined && size !== end) throw damage(`an LZ4 frame holds ${end} bytes, but states ${size}`);
  return end;
}

function verify(computed: number, stored: number | undefined): void {
  if (computed !== stored) throw damage("an LZ4 checksum does not match");
}

const badBlock = () => damage("an LZ4 block is invalid, or longer than its buffer states");

/** Writes from `end` on, and gives the new end. A match may reach back as far as `earliest`. */
function decompressBlock(block: Uint8Array, target: Uint8Array, end: number, earliest: number): number {
  const [from, to] = [viewOf(block), viewOf(target)];
  for (let at = 0; at < block.length;) {
    const token = from.getUint8(at++);
    let literals = token >>> 4;
    for (let more = literals === 15; more; more = block[at++] === 255) literals += block[at] ?? 0;
    if (at + literals > block.length || end + literals > target.length) break;
    // Most runs are short. What is copied beyond one is overwritten by the next.
    if (literals <= 8 && at + 8 <= block.length && end + 8 <= target.length) copyEight(from, at, to, end);
    else copyBytes(from, at, to, end, literals);
    at += literals;
    end += literals;
    if (at === block.length) return end;

    if (at + 2 > block.length) break;
    const source = end - from.getUint16(at, true);
    at += 2;
    let stop = end + (token & 15) + 4;
    for (let more = (token & 15) === 15; more; more = block[at++] === 255) stop += block[at] ?? 0;
    if (source === end || source < earliest || stop > target.length) break;
    if (stop - end <= 8 && source + 8 <= end && end + 8 <= target.length) copyEight(to, source, to, end);
    else {
      // A match that overlaps its source repeats it, so each copy can be twice as long as the last.
      for (; end < stop; end += end - source) copyBytes(to, source, to, end, Math.min(end - source, stop - end));
    }
    end = stop;
  }
  throw badBlock();
}

function copyEight(source: DataView, start: number, target: DataView, at: number): void {
  target.setInt32(at, source.getInt32(start, true), true);
  target.setInt32(at + 4, source.getInt32(start + 4, true), true);
}
