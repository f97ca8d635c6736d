import { isPrimitiveName, typeText, type DataType, type DecimalType, type Primitive } from "./data-type.js";
import type { Decimal, List, MapOf, Unknown } from "./static.js";

interface PrimitiveValues {
  boolean: boolean;
  string: string;
  binary: Uint8Array;
  int8: number;
  int16: number;
  int32: number;
  int64: bigint;
  float32: number;
  float64: number;
  date: Date;
  timestamp: Date;
}

/** The JavaScript value of a static type: `List<"int64"> | null` gives `bigint[] | null`. */
export type Value<T> = T extends keyof PrimitiveValues
  ? PrimitiveValues[T]
  : T extends null
    ? null
    : T extends Decimal
      ? string
      : T extends List<infer Item>
        ? Value<Item>[]
        : T extends MapOf<infer Key, infer Item>
          ? Map<Value<Key>, Value<Item>>
          : T extends Unknown
            ? Record<string, unknown>
            : { [K in keyof T as K extends symbol ? never : K]: Value<T[K]> };

/** A `Value` that the library only reads, so its arrays and maps may be read-only. */
export type Input<T> = T extends keyof PrimitiveValues | Decimal | null
  ? Value<T>
  : T extends List<infer Item>
    ? readonly Input<Item>[]
    : T extends MapOf<infer Key, infer Item>
      ? ReadonlyMap<Input<Key>, Input<Item>>
      : T extends Unknown
        ? object
        : { readonly [K in keyof T]: Input<T[K]> };

/** The part of a value that does not fit its type. `path` reads like `.tags[2]`, and is empty for the value itself. */
export interface Misfit {
  readonly path: string;
  readonly value: unknown;
  readonly expected: string;
}

export const millisecondsPerDay = 86_400_000;
const loneSurrogate = /\p{Surrogate}/u;
/** The sign, the whole part without leading zeros, and the fraction. There has to be a digit. */
const decimalParts = /^([+-]?)(?=\.?\d)0*([1-9]\d*)?(?:\.(\d*))?$/;

/** The run-time twin of `Input`. `undefined` counts as null, and a safe integer counts as an int64. */
export function findMisfit(value: unknown, type: DataType, path = ""): Misfit | undefined {
  if (type.nullable && (value === null || value === undefined)) return undefined;
  if (type.kind === "list" && Array.isArray(value)) {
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
  return fitsScalar(value, type) ? undefined : { path, value, expected: typeText(type) };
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
  date: (value) => isDate(value) && value.getTime() % millisecondsPerDay === 0,
  timestamp: (value) => isDate(value) && !Number.isNaN(value.getTime()),
};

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

/** A value as an error message shows it. */
export function valueText(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (isDate(value)) return Number.isNaN(value.getTime()) ? "an invalid Date" : value.toISOString();
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  if (value instanceof Map) return "a Map";
  if (Array.isArray(value)) return "an array";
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
