import type { Data } from "apache-arrow";
import type { DataType, ListType, MapType } from "../schema/data-type.js";
import { decimalText, millisecondsPerDay } from "../schema/value.js";
import { isSet, validityOf } from "./bitmap.js";
import { fieldColumns, int64At, itemColumn, wordsOf } from "./layout.js";
import { startOf } from "./offsets.js";
import { recordsOfFields } from "./records.js";
import { decodeText } from "./text.js";
import { wideIntegerAt } from "./wide-values.js";

/** Converts a column of scalars in its own way, or gives undefined for the usual one. Null slots may get any value. */
export type ScalarReader = (data: Data, type: DataType) => unknown[] | undefined;

const needNoConversion = new Set(["int32", "int64", "float64"]);

/** Like `columnValues`, but it may be a view of the column's memory, so it must not be changed or handed out. */
export const readableValues = (data: Data, type: DataType, column?: string): ArrayLike<unknown> =>
  data.nullCount === 0 && needNoConversion.has(type.kind)
    ? data.values.subarray(0, data.length)
    : columnValues(data, type, column);

/**
 * A column in the Arrow type of results, as the values that rows hold. None of them shares memory with it. `column` is
 * its name in errors.
 */
export function columnValues(data: Data, type: DataType, column?: string, read?: ScalarReader): unknown[] {
  if (data.length === 0) return [];
  const values = read?.(data, type) ?? allSlots(data, type, column, read);
  const valid = validityOf(data);
  if (valid) for (let i = 0; i < values.length; i++) if (!isSet(valid, i)) values[i] = null;
  return values;
}

function allSlots(data: Data, type: DataType, column: string | undefined, read: ScalarReader | undefined): unknown[] {
  const { length, values, valueOffsets: offsets } = data;
  switch (type.kind) {
    case "boolean":
      return booleans(values, data.offset, length);
    case "int8":
    case "int16":
      return integers(new Int32Array(values), length);
    case "int32":
      return integers(values, length);
    case "int64":
      return longIntegers(values, length);
    case "float32":
      return doubles(new Float64Array(values), length);
    case "float64":
      return doubles(values, length);
    case "decimal": {
      const words = wordsOf(values);
      return tabulate(length, (i) => decimalText(wideIntegerAt(words, 4, i), type.scale));
    }
    case "date":
      return tabulate(length, (i) => new Date(values[i] * millisecondsPerDay));
    case "timestamp":
      return instants(values, length);
    case "string":
      return decodeText(values, offsets, length, column);
    case "binary":
      return tabulate(length, (i) => new Uint8Array(values.subarray(offsets[i], offsets[i + 1])));
    case "list":
    case "map":
      return collections(data, type, (items, itemType) => columnValues(items, itemType, column && `${column}[]`, read));
    case "struct": {
      const valuesOf = read ? columnValues : readableValues;
      const columns = fieldColumns(data, type.fields).map((field) =>
        valuesOf(field.data, field.type, column && `${column}.${field.name}`, read),
      );
      return recordsOfFields(columns, type.fields, length);
    }
  }
}

function tabulate(length: number, valueAt: (index: number) => unknown): unknown[] {
  const values: unknown[] = Array(length);
  for (let i = 0; i < length; i++) values[i] = valueAt(i);
  return values;
}

// The cheapest kinds have loops of their own, so that the compiler sees one type of array in each.

function booleans(bits: Uint8Array, offset: number, length: number): unknown[] {
  const values: unknown[] = Array(length);
  for (let i = 0; i < length; i++) values[i] = isSet(bits, offset + i);
  return values;
}

function integers(numbers: Int32Array, length: number): unknown[] {
  const values: unknown[] = Array(length);
  for (let i = 0; i < length; i++) values[i] = numbers[i];
  return values;
}

function longIntegers(numbers: BigInt64Array, length: number): unknown[] {
  const values: unknown[] = Array(length);
  for (let i = 0; i < length; i++) values[i] = numbers[i];
  return values;
}

function doubles(numbers: Float64Array, length: number): unknown[] {
  const values: unknown[] = Array(length);
  for (let i = 0; i < length; i++) values[i] = numbers[i];
  return values;
}

/** A `Date` has milliseconds: the rest is cut off, towards the past. */
function instants(microseconds: BigInt64Array, length: number): unknown[] {
  const words = wordsOf(microseconds);
  return tabulate(length, (i) => {
    const approximate = int64At(words, i);
    if (Math.abs(approximate) < 2 ** 52) return new Date(Math.floor(approximate / 1000));
    return new Date(Number(floorDivide(microseconds[i]!, 1000n)));
  });
}

export const floorDivide = (value: bigint, by: bigint): bigint => (value < 0n ? value - by + 1n : value) / by;

function collections(data: Data, type: ListType | MapType, read: (data: Data, type: DataType) => unknown[]): unknown[] {
  const offsets: Int32Array = data.valueOffsets;
  const first = startOf(offsets, 0);
  const start = (slot: number) => startOf(offsets, slot) - first;
  const child = itemColumn(data).slice(first, start(data.length));
  if (type.kind === "list") {
    const items = read(child, type.item);
    return tabulate(data.length, (i) => items.slice(start(i), start(i + 1)));
  }
  const [keys, items] = [read(child.children[0]!, type.key), read(child.children[1]!, type.value)];
  return tabulate(data.length, (i) => {
    const map = new Map<unknown, unknown>();
    for (let entry = start(i); entry < start(i + 1); entry++) map.set(keys[entry], items[entry]);
    return map;
  });
}
