import { isPrimitiveName, typeText, type DataType, type DecimalType, type Primitive } from "./data-type.js";
import { notATime, parseTime, type Time } from "./iso-time.js";
import type { Decimal, List, MapOf, Unknown } from "./static.js";

interface PrimitiveValues<Int64 = bigint> {
  boolean: boolean;
  string: string;
  binary: Uint8Array;
  int8: number;
  int16: number;
  int32: number;
  int64: Int64;
  float32: number;
  float64: number;
  date: Date;
  timestamp: Date;
}

/** The JavaScript value of a static type: `List<"int64"> | null` gives `bigint[] | null`. */
export type Value<T, Int64 = bigint> = T extends keyof PrimitiveValues
  ? PrimitiveValues<Int64>[T]
  : T extends null
    ? null
    : T extends Decimal
      ? string
      : T extends List<infer Item>
        ? Value<Item, Int64>[]
        : T extends MapOf<infer Key, infer Item>
          ? Map<Value<Key, Int64>, Value<Item, Int64>>
          : T extends Unknown
            ? Record<string, unknown>
            : { [K in keyof T as K extends symbol ? never : K]: Value<T[K], Int64> };

/** A typed array of numbers, but no `Uint8Array`: as one value, that is binary. */
export interface NumberArray extends ArrayLike<number> {
  readonly [Symbol.toStringTag]: `${"Int" | "Float"}${number}Array` | `Uint${16 | 32 | "8Clamped"}Array`;
}

/** The part of a value that does not fit its type. `path` reads like `.tags[2]`, and is empty for the value itself. */
export interface Misfit {
  readonly path: string;
  readonly value: unknown;
  readonly expected: string;
  /** The compiler's sentence, for text that is no date or no timestamp. */
  readonly sentence?: string;
}

export const millisecondsPerDay = 86_400_000;
const loneSurrogate = /\p{Surrogate}/u;
/** The sign, the whole part without leading zeros, and the fraction. There has to be a digit. */
const decimalParts = /^([+-]?)(?=\.?\d)0*([1-9]\d*)?(?:\.(\d*))?$/;

/** The run-time twin of `Input`. */
export function findMisfit(value: unknown, type: DataType, path = ""): Misfit | undefined {
  if (type.nullable && (value === null || value === undefined)) return undefined;
  if (type.kind === "list" && isList(value)) {
    return firstOf(value.entries(), ([index, item]) => findMisfit(item, type.item, `${path}[${index}]`));
  }
  if (type.kind === "map" && value instanceof Map) {
    return firstOf(value.entries(), ([key, item]) => {
      const entry = `${path}[${valueText(key)}]`;
      return findMisfit(key, type.key, entry) ?? findMisfit(item, type.value, entry);
    });
  }
  if (type.kind === "struct" && isRecord(value)) {
    return firstOf(type.fields, (one) => findMisfit(fieldValue(value, one.name), one.type, `${path}.${one.name}`));
  }
  if (fitsScalar(value, type)) return undefined;
  const misfit = { path, value, expected: typeText(type) };
  if (typeof value !== "string" || (type.kind !== "date" && type.kind !== "timestamp")) return misfit;
  return { ...misfit, sentence: notATime(shortened(value), type.kind) };
}

const isIntegerOf = (bits: number) => (value: unknown) =>
  typeof value === "number" && Number.isInteger(value) && value >= -(2 ** (bits - 1)) && value < 2 ** (bits - 1);

const fitsPrimitive: Record<Primitive, (value: unknown) => boolean> = {
  boolean: (value) => typeof value === "boolean",
  string: (value) => typeof value === "string" && !loneSurrogate.test(value),
  binary: (value) => value instanceof Uint8Array,
  int8: isIntegerOf(8),
  int16: isIntegerOf(16),
  int32: isIntegerOf(32),
  int64: (value) => (typeof value === "bigint" ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value)),
  float32: (value) => typeof value === "number" && Number.isFinite(Math.fround(value)) === Number.isFinite(value),
  float64: (value) => typeof value === "number",
  date: (value) => millisecondsOf(value, "date") % millisecondsPerDay === 0,
  timestamp: (value) => !Number.isNaN(millisecondsOf(value, "timestamp")),
};

/** The time of a `Date` or of text, since 1970; NaN for anything else. */
export function millisecondsOf(value: unknown, kind: Time): number {
  if (typeof value === "string") return parseTime(value, kind)?.milliseconds ?? NaN;
  return isDate(value) ? value.getTime() : NaN;
}

/** The same in microseconds, for a value that fits a timestamp. */
export function microsecondsOf(value: unknown): bigint {
  const rest = typeof value === "string" ? parseTime(value, "timestamp")?.microseconds : undefined;
  return BigInt(millisecondsOf(value, "timestamp")) * 1000n + BigInt(rest ?? 0);
}

export function fitsScalar(value: unknown, type: DataType): boolean {
  if (type.kind === "decimal") return typeof value === "string" && unscaledDecimal(value, type) !== undefined;
  return isPrimitiveName(type.kind) && fitsPrimitive[type.kind](value);
}

/** "1.5" as a decimal(10, 2) is 150n. Text that the type cannot hold exactly gives undefined. */
export function unscaledDecimal(text: string, { precision, scale }: DecimalType): bigint | undefined {
  const parts = decimalParts.exec(text);
  if (!parts) return undefined;
  const [, sign = "", whole = "", fraction = ""] = parts;
  if (whole.length > precision - scale || /[1-9]/.test(fraction.slice(scale))) return undefined;
  return BigInt(`${sign}0${whole}${fraction.slice(0, scale).padEnd(scale, "0")}`);
}

export function decimalText(unscaled: bigint, scale: number): string {
  const digits = (unscaled < 0n ? -unscaled : unscaled).toString().padStart(scale + 1, "0");
  return (unscaled < 0n ? "-" : "") + (scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`);
}

/** Under Jest, the dates that Node makes, as in `fs.stat`, are no instances of the `Date` that this code sees. */
export const isDate = (value: unknown): value is Date =>
  value instanceof Date || (typeof value === "object" && Object.prototype.toString.call(value) === "[object Date]");

/** A typed array has every method of an array that is used on values. */
export const isTypedArray = (value: unknown): value is readonly unknown[] =>
  ArrayBuffer.isView(value) && Symbol.iterator in value;

/** A value that stands for a list. */
export const isList = (value: unknown): value is readonly unknown[] =>
  Array.isArray(value) || (isTypedArray(value) && !(value instanceof Uint8Array));

/** The type that a plain scalar has by itself. */
export function plainKind(value: unknown): Primitive | undefined {
  if (typeof value === "string") return "string";
  if (typeof value === "number") return "float64";
  if (typeof value === "bigint") return "int64";
  if (typeof value === "boolean") return "boolean";
  if (isDate(value)) return "timestamp";
  return value instanceof Uint8Array ? "binary" : undefined;
}

/** An object that stands for a struct or a map of names, unlike an array, a `Date` or a `Map`. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** A record without symbol keys. A column, a sort key or a dataset has only those, and would look like `{}`. */
export const isOptions = (value: unknown): value is Readonly<Record<string, unknown>> =>
  isRecord(value) && Object.getOwnPropertySymbols(value).length === 0;

/** A struct's field. What every object inherits, such as `constructor`, is not one. */
export function fieldValue(record: Readonly<Record<string, unknown>>, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(record, name) ? undefined : record[name];
}

const shortened = (text: string) => (text.length > 80 ? `${text.slice(0, 80)}…` : text);

/** A value as an error message shows it. */
export function valueText(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(shortened(value));
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (isDate(value)) return Number.isNaN(value.getTime()) ? "an invalid Date" : value.toISOString();
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  if (value instanceof Map) return "a Map";
  if (isList(value)) return "an array";
  if (typeof value === "number" || typeof value === "boolean" || typeof value === "symbol") return value.toString();
  if (value === undefined) return "undefined";
  return value === null ? "null" : "an object";
}

function firstOf<T>(items: Iterable<T>, find: (item: T) => Misfit | undefined): Misfit | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

/** `1.5e-2` becomes `0.015`, and `1e2` becomes `100.`, with its point. Other text stays as it is. */
export function withoutExponent(text: string): string {
  const parts = /^(-?)(?=\.?\d)(\d*)(?:\.(\d*))?[eE]([+-]?\d{1,3})$/.exec(text);
  if (!parts) return text;
  const [, sign, integral = "", fraction = "", exponent] = parts;
  const point = integral.length + Number(exponent);
  const digits = "0".repeat(Math.max(0, 1 - point)) + (integral + fraction).padEnd(point, "0");
  return `${sign}${digits.slice(0, Math.max(point, 1))}.${digits.slice(Math.max(point, 1))}`;
}
