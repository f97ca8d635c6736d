import type { DataType } from "../schema/data-type.js";
import { millisecondsPerDay } from "../schema/value.js";
import { isSet, type Mask } from "./bitmap.js";
import { wordsOf } from "./layout.js";

const maxDays = 100_000_000;
export const maxMicroseconds = BigInt(maxDays * millisecondsPerDay) * 1000n;
const maxHighWord = Number(maxMicroseconds >> 32n);

/** The first date or timestamp that no JavaScript `Date` can hold, or -1. */
export function firstBeyondDate(values: ArrayBufferView, type: DataType, valid: Mask, length: number): number {
  const words = wordsOf(values);
  if (type.kind === "date") {
    for (let i = 0; i < length; i++) if (Math.abs(words[i]!) > maxDays && isSet(valid, i)) return i;
    return -1;
  }
  for (let i = 0; i < length; i++) {
    if (Math.abs(words[2 * i + 1]!) < maxHighWord || !isSet(valid, i)) continue;
    const microseconds = wideIntegerAt(words, 2, i);
    if (microseconds > maxMicroseconds || microseconds < -maxMicroseconds) return i;
  }
  return -1;
}

/** A signed integer of `width` words. */
export function wideIntegerAt(words: Int32Array, width: number, index: number): bigint {
  const first = index * width;
  let top = first + width - 1;
  while (top > first && words[top] === words[top - 1]! >> 31) top--;
  let value = BigInt(words[top]!);
  while (top > first) value = (value << 32n) | BigInt(words[--top]! >>> 0);
  return value;
}

export function setInt128(halves: BigInt64Array, index: number, value: bigint): void {
  halves[2 * index] = value;
  halves[2 * index + 1] = value >> 64n;
}
