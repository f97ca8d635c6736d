import type { Data } from "apache-arrow";
import { entryOf, type DataType, type ListType, type MapType, type StructType } from "../schema/data-type.js";
import { parseTime } from "../schema/iso-time.js";
import { isDate, isList, millisecondsOf, millisecondsPerDay, unscaledDecimal } from "../schema/value.js";
import { clearBit, firstClear, newBitmap, setBit, type Mask } from "./bitmap.js";
import { columnOf, fixedValues, setInt64, wordsOf, type Buffers } from "./layout.js";
import { firstRepeatedKey } from "./map-keys.js";
import { BatchTooLarge, maxOffset, startOf } from "./offsets.js";
import { fieldsOfRecords, isRowObject } from "./records.js";
import { encodeText } from "./text.js";
import { setInt128 } from "./wide-values.js";

/** Some value does not fit its type. For speed the loops here do not track which; `findMisfit` finds it afterwards. */
export class UnlocatedMisfitError extends Error {}

type Values = readonly unknown[];

/** JavaScript values as a column. Where `parentValid` is clear, the enclosing struct is null. */
export function buildColumn(values: Values, type: DataType, parentValid?: Mask): Data {
  const valid = validityOfValues(values);
  if (!type.nullable && firstClear(valid, parentValid, values.length) >= 0) throw new UnlocatedMisfitError();
  return columnOf(type, values.length, valid, buffersOf(values, type, valid));
}

const isNull = (value: unknown): value is null | undefined => value === null || value === undefined;

function validityOfValues(values: Values): Mask {
  // In the loop below V8 would allocate an object for each number of an array of floats. `includes` does not.
  if (!values.includes(null) && !values.includes(undefined)) return undefined;
  let valid: Mask;
  for (let i = 0; i < values.length; i++) {
    if (isNull(values[i])) clearBit((valid ??= newBitmap(values.length).fill(255)), i);
  }
  return valid;
}

function buffersOf(values: Values, type: DataType, valid: Mask): Buffers {
  const { length } = values;
  switch (type.kind) {
    case "boolean":
      return { values: booleans(values) };
    case "int8":
      return { values: new Int8Array(integers(values, 24)) };
    case "int16":
      return { values: new Int16Array(integers(values, 16)) };
    case "int32":
      return { values: integers(values, 0) };
    case "int64":
      return { values: longIntegers(values) };
    case "float32":
      return { values: singles(doubles(values)) };
    case "float64":
      return { values: doubles(values) };
    case "decimal": {
      const halves = new BigInt64Array(2 * length);
      for (let i = 0; i < length; i++) {
        const value = values[i];
        if (isNull(value)) continue;
        setInt128(halves, i, (typeof value === "string" ? unscaledDecimal(value, type) : undefined) ?? refuse());
      }
      return { values: fixedValues(type, halves.buffer) };
    }
    case "date":
      return { values: days(values) };
    case "timestamp":
      return { values: microseconds(values) };
    case "string":
      return encodeText(values) ?? refuse();
    case "binary":
      return binaries(values);
    case "list":
      return lists(values, type);
    case "map":
      return maps(values, type);
    case "struct":
      return structs(values, type, valid);
  }
}

function refuse(): never {
  throw new UnlocatedMisfitError();
}

// Each kind has a loop of its own, so that the compiler sees one type of value and one type of array in it.

function booleans(values: Values): Uint8Array {
  const bits = newBitmap(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value === true) setBit(bits, i);
    else if (value !== false && !isNull(value)) refuse();
  }
  return bits;
}

function integers(values: Values, unusedBits: number): Int32Array {
  const numbers = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === "number" && (value << unusedBits) >> unusedBits === value) numbers[i] = value;
    else if (!isNull(value)) refuse();
  }
  return numbers;
}

function longIntegers(values: Values): BigInt64Array {
  const numbers = new BigInt64Array(values.length);
  const words = wordsOf(numbers);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) numbers[i] = value;
    else if (typeof value === "number" && Number.isSafeInteger(value)) setInt64(words, i, value);
    else if (!isNull(value)) refuse();
  }
  return numbers;
}

function doubles(values: Values): Float64Array {
  const numbers = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === "number") numbers[i] = value;
    else if (!isNull(value)) refuse();
  }
  return numbers;
}

function singles(wide: Float64Array): Float32Array {
  const numbers = new Float32Array(wide);
  for (let i = 0; i < wide.length; i++) if (!Number.isFinite(numbers[i]) && Number.isFinite(wide[i])) refuse();
  return numbers;
}

function days(values: Values): Int32Array {
  const numbers = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (isNull(value)) continue;
    const time = millisecondsOf(value, "date");
    const day = Math.trunc(time / millisecondsPerDay);
    numbers[i] = day * millisecondsPerDay === time ? day : refuse();
  }
  return numbers;
}

function microseconds(values: Values): BigInt64Array {
  const numbers = new BigInt64Array(values.length);
  const words = wordsOf(numbers);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (isNull(value)) continue;
    const parsed = typeof value === "string" ? parseTime(value, "timestamp") : undefined;
    const time = parsed?.milliseconds ?? (isDate(value) ? value.getTime() : NaN);
    const rest = parsed?.microseconds ?? 0;
    if (Number.isSafeInteger(time * 1000) && Number.isSafeInteger(time * 1000 + rest))
      setInt64(words, i, time * 1000 + rest);
    else numbers[i] = Number.isNaN(time) ? refuse() : BigInt(time) * 1000n + BigInt(rest);
  }
  return numbers;
}

function binaries(values: Values): Buffers {
  const offsets = offsetsOf(values, (value) => (value instanceof Uint8Array ? value.length : refuse()));
  const bytes = new Uint8Array(startOf(offsets, values.length));
  values.forEach((value, i) => value instanceof Uint8Array && bytes.set(value, offsets[i]));
  return { offsets, values: bytes };
}

function lists(values: Values, type: ListType): Buffers {
  const items: unknown[] = [];
  const offsets = offsetsOf(values, (value) => {
    if (!isList(value)) refuse();
    for (let i = 0; i < value.length; i++) items.push(value[i]);
    return value.length;
  });
  return { offsets, children: [buildColumn(items, type.item)] };
}

function maps(values: Values, type: MapType): Buffers {
  const keys: unknown[] = [];
  const items: unknown[] = [];
  const offsets = offsetsOf(values, (value) => {
    if (!(value instanceof Map)) refuse();
    for (const [key, item] of value) {
      keys.push(key);
      items.push(item);
    }
    return value.size;
  });
  const children: [Data, Data] = [buildColumn(keys, type.key), buildColumn(items, type.value)];
  if (keysMayCollide(type.key) && firstRepeatedKey(children[0], type.key, offsets, undefined) >= 0) refuse();
  return { offsets, children: [columnOf(entryOf(type), keys.length, undefined, { children })] };
}

/** Two keys of a `Map` can be one key of a column: two equal `Date`s, "1.5" and "1.50", or 1 and 1n. */
const keysMayCollide = ({ kind }: DataType): boolean =>
  ["binary", "int64", "float32", "decimal", "date", "timestamp"].includes(kind);

function structs(values: Values, type: StructType, valid: Mask): Buffers {
  for (let i = 0; i < values.length; i++) if (!isNull(values[i]) && !isRowObject(values[i])) refuse();
  return {
    children: fieldsOfRecords(values, type.fields).map((one) => buildColumn(one.values, one.field.type, valid)),
  };
}

function offsetsOf(values: Values, countOf: (value: unknown) => number): Int32Array {
  const offsets = new Int32Array(values.length + 1);
  for (let i = 0, end = 0; i < values.length; i++) {
    if (!isNull(values[i])) end += countOf(values[i]);
    if (end > maxOffset) throw new BatchTooLarge();
    offsets[i + 1] = end;
  }
  return offsets;
}
