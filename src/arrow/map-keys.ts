import type { Data } from "apache-arrow";
import { isTime, type DataType } from "../schema/data-type.js";
import { isSet, type Mask } from "./bitmap.js";
import { sizeOf, startOf } from "./offsets.js";
import { longestText } from "./text.js";
import { columnValues } from "./to-values.js";

/** Whether a key occurs twice from `start` up to `end`. */
type RepeatTest = (start: number, end: number) => boolean;

/** The first map that has a key twice, or -1. A JavaScript `Map` would drop one of the two values. */
export function firstRepeatedKey(keys: Data, type: DataType, offsets: Int32Array, valid: Mask): number {
  const repeats = repeatTest(keys, type);
  for (let row = 0; row + 1 < offsets.length; row++) {
    if (isSet(valid, row) && repeats(startOf(offsets, row), startOf(offsets, row + 1))) return row;
  }
  return -1;
}

function repeatTest(keys: Data, type: DataType): RepeatTest {
  if (type.kind === "binary" || (type.kind === "string" && keys.values.length > longestText)) return byBytes(keys);
  return byValue(isTime(type) ? keys.values : columnValues(keys, type));
}

function byValue(keys: ArrayLike<unknown>): RepeatTest {
  // One `Map` serves all rows. It holds the start of the last row that had each key.
  const lastSeen = new Map<unknown, number>();
  return (start, end) => {
    for (let i = start; i < end; i++) {
      if (lastSeen.get(keys[i]) === start) return true;
      lastSeen.set(keys[i], start);
    }
    return false;
  };
}

/** Sorts the keys, which puts equal ones side by side. */
function byBytes({ values, valueOffsets: offsets }: Data): RepeatTest {
  const compare = (a: number, b: number): number => {
    const size = sizeOf(offsets, a);
    let order = size - sizeOf(offsets, b);
    for (let i = 0; order === 0 && i < size; i++) order = values[offsets[a] + i] - values[offsets[b] + i];
    return order;
  };
  return (start, end) => {
    const slots: number[] = [];
    for (let slot = start; slot < end; slot++) slots.push(slot);
    return slots.sort(compare).some((slot, i) => i > 0 && compare(slots[i - 1]!, slot) === 0);
  };
}
