/**
 * Integers, a decimal's units, days and microseconds are bigints, and only floats are numbers. A map is a list of
 * `{ key, value }`.
 */
export type Value = null | boolean | string | bigint | number | Buffer | readonly Value[] | Struct | Open;
export interface Struct {
  readonly [name: string]: Value;
}

/** A value that the rules do not pin down, or a float that they pin down to `within` of `near`. */
export class Open {
  constructor(
    readonly near?: number,
    readonly within = 0,
  ) {}
}

export const open = new Open();
/** A computation without an answer. If it is in the result, the action must throw a DataError. */
export const failed = new Open();

const [noAnswer, noRule] = [new Error("no answer"), new Error("left open")];
let excuses = 0;

/** It rises whenever an engine would be right to throw a DataError. */
export const excuseCount = (): number => excuses;
export function excuseFailure(): void {
  excuses++;
}

export function fail(): never {
  throw noAnswer;
}

export function leaveOpen(): never {
  throw noRule;
}

/** What `compute` gives, or what stands for its `fail` or `leaveOpen`. */
export function attempt<T>(compute: () => T): T | Open {
  try {
    return compute();
  } catch (error) {
    if (error !== noAnswer && error !== noRule) throw error;
    excuseFailure();
    return error === noAnswer ? failed : open;
  }
}

/** For `tryCast` and its kin. */
export function orNullOnFailure(compute: () => Value): Value {
  try {
    return compute();
  } catch (error) {
    if (error !== noAnswer) throw error;
    return null;
  }
}

const isNested = (value: Value): value is Struct =>
  typeof value === "object" && value !== null && !(value instanceof Open) && !Buffer.isBuffer(value);

export const holds = (value: Value, test: (leaf: Value) => boolean): boolean =>
  isNested(value) ? Object.values(value).some((part) => holds(part, test)) : test(value);

export function mapLeaves(value: Value, change: (leaf: Value) => Value): Value {
  if (Array.isArray(value)) return value.map((item) => mapLeaves(item, change));
  if (!isNested(value)) return change(value);
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, mapLeaves(part, change)]));
}

/** The value, if all of it is known. Whatever depends on an open value is open too. */
export const settled = <V extends Value>(value: V): V =>
  holds(value, (leaf) => leaf instanceof Open) ? leaveOpen() : value;

/** The value, if at least its outside is known: whether it is null, and how long. */
export const outside = (value: Value): Value => (value instanceof Open ? leaveOpen() : value);

/** The tolerance for a float whose last digits are the engine's: relative, and so exact at zero and the infinities. */
export const tolerance = 1e-11;
export const roughly = (near: number, size = Math.abs(near)): Value =>
  Number.isFinite(near) ? new Open(near, size * tolerance + 4 * Number.MIN_VALUE) : near;

/** The order of two non-null scalars of one kind, or of an integer and a float. NaN is last. */
export function compare(a: Value, b: Value): number {
  if (typeof a === "string" || Buffer.isBuffer(a)) return Buffer.compare(Buffer.from(a), Buffer.from(b as string));
  if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  return (a as number) < (b as number) ? -1 : Number((a as number) > (b as number));
}

function agree(a: Value, b: Value, leaves: (a: Value, b: Value) => boolean): boolean {
  if (!isNested(a) || !isNested(b)) return !isNested(a) && !isNested(b) && leaves(a, b);
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((name) => agree(a[name], b[name], leaves));
}

/** Equal as in a grouping: null equals null, NaN itself, and -0 equals 0. */
export const equal = (a: Value, b: Value): boolean =>
  agree(settled(a), settled(b), (x, y) => (x === null || y === null ? x === y : compare(x, y) === 0));

/** So equal that it cannot matter which of the two an engine takes. */
export const identical = (a: Value, b: Value): boolean =>
  agree(a, b, (x, y) => (Buffer.isBuffer(x) && Buffer.isBuffer(y) ? x.equals(y) : Object.is(x, y)));

/** The value that an engine gives when it may give any of `values`. */
export const anyOf = (values: readonly Value[]): Value =>
  values.every((value) => identical(value, values[0])) ? values[0] : open;

/** Whether an engine's `found` is allowed where the reference has `expected`. */
export function allows(expected: Value, found: Value): boolean {
  if (expected instanceof Open) {
    return (
      expected.near === undefined || (typeof found === "number" && Math.abs(found - expected.near) <= expected.within)
    );
  }
  if (!isNested(expected) || !isNested(found)) return identical(expected, found);
  const names = Object.keys(expected);
  return names.length === Object.keys(found).length && names.every((name) => allows(expected[name], found[name]));
}

export const isTrue = (value: Value): boolean => settled(value) !== null && value !== false && value !== 0n;

export const valueAt = (row: Value, segments: readonly string[]): Value =>
  segments.reduce(
    (value, name) => (value === null ? null : value instanceof Open ? open : (value as Struct)[name]),
    row,
  );
