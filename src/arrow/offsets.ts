import { DataError } from "../schema/errors.js";

/** Arrow's offsets are 32 bits wide. */
export const maxOffset = 2 ** 31 - 1;

/** Where a slot's bytes or items start. For the slot after the last one, that is where they all end. */
export const startOf = (offsets: Int32Array, slot: number): number => offsets[slot]!;

export const sizeOf = (offsets: Int32Array, slot: number): number => offsets[slot + 1]! - offsets[slot]!;

/** A batch has more text or list items than its offsets can count. It is caught, and a shorter batch is tried. */
export class BatchTooLarge extends RangeError {
  constructor() {
    super("One batch of a column holds more than 2 GiB");
  }
}

/** Calls `make` for one range of rows after another. The ranges get shorter if one is too large for a batch. */
export function* inBatches<T>(
  { source, firstRow, rowCount }: { source: string; firstRow: number; rowCount: number },
  maxRows: number,
  make: (start: number, length: number) => T,
): Generator<T> {
  for (let start = 0; start < rowCount;) {
    const length = Math.min(maxRows, rowCount - start);
    try {
      yield make(start, length);
      start += length;
    } catch (error) {
      if (!(error instanceof BatchTooLarge)) throw error;
      if (length === 1) throw new DataError("one value holds more than 2 GiB", { source, row: firstRow + start });
      maxRows = Math.ceil(length / 2);
    }
  }
}
