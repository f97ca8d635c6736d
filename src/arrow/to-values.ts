import type { Data, RecordBatch } from "apache-arrow";
import type { DataType, Fields, ListType, MapType, StructType } from "../schema/data-type.js";
import { decimalText, millisecondsPerDay } from "../schema/value.js";
import { isSet, validityOf } from "./bitmap.js";
import { int64At, wordsOf } from "./layout.js";
import { recordsOfFields, type Row } from "./records.js";
import { decodeText } from "./text.js";
import { wideIntegerAt } from "./wide-values.js";

/** Makes something else of a column of scalars than what rows hold. Slots that are null may be anything. */
export type ScalarReader = (data: Data, type: DataType) => unknown[] | undefined;

const keptAsInRows = new Set(["int32", "int64", "float64"]);

/** `columnValues` for reading at once: it may be the column's own typed array. */
export const readableValues = (data: Data, type: DataType, column?: string): ArrayLike<unknown> =>
  data.nullCount === 0 && keptAsInRows.has(type.kind)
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
      return collections(data, type, column, read);
    case "struct":
      return structs(data, type, column, read);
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
    const rough = int64At(words, i);
    if (Math.abs(rough) < 2 ** 52) return new Date(Math.floor(rough / 1000));
    return new Date(Number(floorDivide(microseconds[i]!, 1000n)));
  });
}

export const floorDivide = (value: bigint, by: bigint): bigint => (value < 0n ? value - by + 1n : value) / by;

function structs(
  data: Data,
  { fields }: StructType,
  column: string | undefined,
  read: ScalarReader | undefined,
): Row[] {
  const valuesOf = read ? columnValues : readableValues;
  const values = fields.map(({ name, type }, index) =>
    valuesOf(data.children[index]!, type, column && `${column}.${name}`, read),
  );
  return recordsOfFields(values, fields, data.length);
}

function collections(
  data: Data,
  type: ListType | MapType,
  column: string | undefined,
  read: ScalarReader | undefined,
): unknown[] {
  const offsets: Int32Array = data.valueOffsets;
  const first = offsets[0]!;
  const child = data.children[0]!.slice(first, offsets[data.length]! - first);
  const within = column && `${column}[]`;
  if (type.kind === "list") {
    const items = columnValues(child, type.item, within, read);
    return tabulate(data.length, (i) => items.slice(offsets[i]! - first, offsets[i + 1]! - first));
  }
  const keys = columnValues(child.children[0]!, type.key, within, read);
  const items = columnValues(child.children[1]!, type.value, within, read);
  return tabulate(data.length, (i) => {
    const map = new Map<unknown, unknown>();
    for (let entry = offsets[i]! - first; entry < offsets[i + 1]! - first; entry++) map.set(keys[entry], items[entry]);
    return map;
  });
}

/** Some rows of a result, with an array of values for each column. */
export interface ValueColumns {
  readonly columns: readonly ArrayLike<unknown>[];
  readonly length: number;
}

export async function* valueColumns(batches: AsyncIterable<RecordBatch>, fields: Fields): AsyncGenerator<ValueColumns> {
  for await (const { data } of batches) {
    const columns = fields.map(({ name, type }, index) => readableValues(data.children[index]!, type, name));
    yield { columns, length: data.length };
  }
}
