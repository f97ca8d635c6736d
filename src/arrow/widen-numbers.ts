import { DataType as Arrow, DateUnit, Precision, TimeUnit, util, type Data } from "apache-arrow";
import type { DataType, DecimalType } from "../schema/data-type.js";
import { decimalText, millisecondsPerDay } from "../schema/value.js";
import { isSet, type Mask } from "./bitmap.js";
import { byteWidth, fixedValues, int64At, setInt64, wordsOf } from "./layout.js";
import { damaged, misfitAt } from "./misfit.js";
import { arrowType } from "./schema.js";
import { floorDivide } from "./to-values.js";
import { firstBeyondDate, maxMicroseconds, setInt128, wideIntegerAt } from "./wide-values.js";

/** The values of a column of fixed width, as results hold `type`. They are copied only if their layout differs. */
export function widenNumbers(data: Data, type: DataType, valid: Mask): ArrayBufferView {
  const { length, stride, type: found } = data;
  if (data.values.length < length * stride) throw damaged(0, type);
  const values = data.values.subarray(0, length * stride);
  if (type.kind === "decimal" && Arrow.isDecimal(found)) return decimals(values, stride, found.scale, type, valid);
  if (Arrow.isTimestamp(found)) return withinDate(microseconds(values, found.unit, type, valid), type, valid);
  if (Arrow.isDate(found))
    return withinDate(found.unit === DateUnit.DAY ? values : days(values, type, valid), type, valid);
  if (values instanceof BigUint64Array) return signed(values, type, valid);
  const { ArrayType } = arrowType(type);
  if (Arrow.isFloat(found) && found.precision === Precision.HALF) {
    return ArrayType.from(values, (bits: number) => util.uint16ToFloat64(bits));
  }
  if (values instanceof ArrayType) return values;
  if (type.kind !== "int64") return new ArrayType(values);
  const wide = new BigInt64Array(length);
  const words = wordsOf(wide);
  for (let i = 0; i < length; i++) setInt64(words, i, values[i]);
  return wide;
}

/** Unsigned integers as int64. One of 2^63 or more does not fit. */
function signed(values: BigUint64Array, type: DataType, valid: Mask): BigInt64Array {
  const words = wordsOf(values);
  for (let i = 0; i < values.length; i++) {
    if (words[2 * i + 1]! < 0 && isSet(valid, i)) throw misfitAt(i, type, values[i]);
  }
  return new BigInt64Array(values.buffer, values.byteOffset, values.length);
}

export const beyondDate = "a time that no Date can hold";

function withinDate(values: Int32Array | BigInt64Array, type: DataType, valid: Mask): ArrayBufferView {
  const slot = firstBeyondDate(values, type, valid, values.length);
  if (slot >= 0) throw misfitAt(slot, type, values[slot], beyondDate);
  return values;
}

function days(milliseconds: BigInt64Array, type: DataType, valid: Mask): Int32Array {
  const words = wordsOf(milliseconds);
  const numbers = new Int32Array(milliseconds.length);
  for (let i = 0; i < numbers.length; i++) {
    if (!isSet(valid, i)) continue;
    const time = int64At(words, i);
    numbers[i] = time / millisecondsPerDay;
    if (numbers[i]! * millisecondsPerDay !== time) throw misfitAt(i, type, new Date(time));
  }
  return numbers;
}

function microseconds(values: BigInt64Array, unit: TimeUnit, type: DataType, valid: Mask): BigInt64Array {
  if (unit === TimeUnit.MICROSECOND) return values;
  if (unit === TimeUnit.NANOSECOND) return values.map((value) => floorDivide(value, 1000n));
  const factor = unit === TimeUnit.SECOND ? 1_000_000 : 1000;
  const scaled = new BigInt64Array(values.length);
  const [from, to] = [wordsOf(values), wordsOf(scaled)];
  for (let i = 0; i < values.length; i++) {
    const approximate = int64At(from, i) * factor;
    if (Number.isSafeInteger(approximate)) setInt64(to, i, approximate);
    else if (isSet(valid, i)) {
      const exact = values[i]! * BigInt(factor);
      if (exact > maxMicroseconds || exact < -maxMicroseconds) throw misfitAt(i, type, values[i], beyondDate);
      scaled[i] = exact;
    }
  }
  return scaled;
}

/** Arrow does not enforce a decimal's precision, but the engine stores it in as few bytes as that allows. */
function decimals(values: Uint32Array, width: number, scale: number, type: DecimalType, valid: Mask): ArrayBufferView {
  const words = wordsOf(values);
  const length = values.length / width;
  const factor = 10n ** BigInt(type.scale - scale);
  const bound = 10n ** BigInt(type.precision);
  const surelyFits = 10 ** Math.min(type.precision, 15);
  const halves = width === 4 && factor === 1n ? undefined : new BigInt64Array((length * byteWidth(type)) / 8);
  for (let i = 0; i < length; i++) {
    if (!isSet(valid, i)) continue;
    if (!halves && fitsInt64(words, i) && Math.abs(int64At(words, 2 * i)) < surelyFits) continue;
    const value = wideIntegerAt(words, width, i) * factor;
    if (value >= bound || value <= -bound) throw misfitAt(i, type, decimalText(value, type.scale));
    if (halves) setInt128(halves, i, value);
  }
  return halves ? fixedValues(type, halves.buffer) : values;
}

function fitsInt64(words: Int32Array, index: number): boolean {
  const sign = words[4 * index + 1]! >> 31;
  return words[4 * index + 2] === sign && words[4 * index + 3] === sign;
}
