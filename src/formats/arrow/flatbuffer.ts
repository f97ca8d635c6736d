import { isUtf8 } from "node:buffer";
import { damage } from "./refusal.js";

// Arrow's metadata is FlatBuffers. The library's reader trusts every offset and count, so one flipped bit can have it
// loop for hours or see an empty table. This one checks each access.

export class Flatbuffer {
  /** The end of the last byte that has been read. */
  readUpTo = 0;
  /** The bytes that may still be read. Tables may share parts, so a small buffer could describe a huge tree. */
  #budget: number;

  constructor(readonly bytes: Buffer) {
    this.#budget = 64 * bytes.length;
  }

  root(): Table {
    return new Table(this, this.follow(0));
  }

  /** Gives `position`, if there are `length` bytes at it. */
  check(position: number, length: number): number {
    const end = position + length;
    this.#budget -= length;
    if (position < 0 || end > this.bytes.length || this.#budget < 0) throw invalid();
    this.readUpTo = Math.max(this.readUpTo, end);
    return position;
  }

  unsigned(position: number, size: 2 | 4): number {
    return this.bytes.readUIntLE(this.check(position, size), size);
  }

  /** An 8-byte integer is exact only up to 2^53, which is beyond any valid length. */
  signed(position: number, size: Size): number {
    this.check(position, size);
    return size === 8 ? Number(this.bytes.readBigInt64LE(position)) : this.bytes.readIntLE(position, size);
  }

  follow(position: number): number {
    const offset = this.unsigned(position, 4);
    if (offset < 4) throw invalid();
    return position + offset;
  }
}

type Size = 1 | 2 | 4 | 8;

const invalid = () => damage("its metadata has an invalid offset or count");

/** A `slot` is the number of a field, in the order of Arrow's `.fbs` files. */
export class Table {
  readonly #vtable: number;
  readonly #vtableSize: number;

  constructor(
    readonly buffer: Flatbuffer,
    private readonly position: number,
  ) {
    this.#vtable = position - buffer.signed(position, 4);
    this.#vtableSize = buffer.unsigned(this.#vtable, 2);
    if (this.#vtableSize < 4 || this.#vtableSize % 2 !== 0) throw invalid();
    buffer.check(this.#vtable, this.#vtableSize);
  }

  integer(slot: number, size: Size, fallback = 0): number {
    const at = this.#find(slot);
    return at === undefined ? fallback : this.buffer.signed(at, size);
  }

  flag(slot: number): boolean {
    return this.integer(slot, 1) !== 0;
  }

  table(slot: number): Table | undefined {
    const at = this.#find(slot);
    return at === undefined ? undefined : new Table(this.buffer, this.buffer.follow(at));
  }

  tables(slot: number): Table[] {
    return this.items(slot, 4, (at) => new Table(this.buffer, this.buffer.follow(at)));
  }

  /** A vector of numbers or structs, each of `size` bytes. */
  items<T>(slot: number, size: number, itemAt: (position: number) => T): T[] {
    const { start, length } = this.#vector(slot, size);
    return Array.from({ length }, (_, index) => itemAt(start + index * size));
  }

  bytes(slot: number): Buffer {
    const { start, length } = this.#vector(slot, 1);
    return this.buffer.bytes.subarray(start, start + length);
  }

  /** Unlike a `TextDecoder`, this keeps a leading U+FEFF. */
  text(slot: number): string {
    const bytes = this.bytes(slot);
    if (!isUtf8(bytes)) throw damage("a name is not UTF-8");
    return bytes.toString();
  }

  #vector(slot: number, size: number): { start: number; length: number } {
    const at = this.#find(slot);
    if (at === undefined) return { start: 0, length: 0 };
    const vector = this.buffer.follow(at);
    const length = this.buffer.unsigned(vector, 4);
    return { start: this.buffer.check(vector + 4, length * size), length };
  }

  #find(slot: number): number | undefined {
    const entry = 4 + 2 * slot;
    const offset = entry < this.#vtableSize ? this.buffer.unsigned(this.#vtable + entry, 2) : 0;
    return offset === 0 ? undefined : this.position + offset;
  }
}
