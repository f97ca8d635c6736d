import { decimalOf, isFloat, isNumeric, nonNullName, type DataType, type Integer } from "../schema/data-type.js";
import { maxPrecision } from "../schema/declare.js";
import type { Decimal, NonNull, Numeric, Or } from "../schema/static.js";
import { isOptions, unscaledDecimal } from "../schema/value.js";
import { scaleOf, type IsFinerThan } from "./decimal-digits.js";
import type { Expression, Level, TypeOf } from "./expression.js";
import { oneOf, Refusal } from "./functions/arguments.js";
import { inMonths, monthsIn, timeUnits, type DateUnit, type TimeUnit } from "./functions/times/arithmetic.js";
import type { KeyRange, SortKey } from "./node.js";
import { positional, type Fraction } from "./operand.js";
import type { SortOrder } from "./sort-order.js";
import type { IsBackwards, IsComputed } from "./window-frame.js";

const badOffsets =
  'range is [from, to], each a literal number or "unbounded": for a computed size, use { preceding, following }';
const badSize = "preceding and following are plain numbers of at least 0";
const backwards = "range is [from, to], and from cannot come after to: keys before the current one are negative";
const withRows = "A window takes rows or range, not both: rows counts rows, and range goes by the key's value";
const noKey = "range goes by the value of a key: add orderBy to the window";
const manyKeys = "range goes by the value of one key: give orderBy only that, and break ties with an earlier orderBy";
const noDistance = <T extends string>(type: T) =>
  `range needs a number, a date or a timestamp as its key, not ${type}: cast the key, or count rows` as const;
const tooFine = "An offset has more digits after the point than its key: round it, or cast the key to float64";
const partOfUnit = "An offset is a whole number of units: round it, or use a shorter unit";
const noUnit = 'A range of dates or timestamps needs a unit: add one, such as unit: "day"';
const needlessUnit = "unit is for a range of dates or timestamps: leave it out";
const tooShort = "A date has no time: count days or longer units, or order by .toTimestamp()";
// A month before 31 March at 01:00 is earlier than a month before 30 March at 23:00, and Spark cannot move a frame back.
const tooUneven = "Months and years measure only dates: order by .toDate(), or count days";
const tooFar = (type: DataType) => `An offset is too large for ${nonNullName(type)}: use "unbounded", or a smaller one`;

/** The type of a window's only key; `unknown` where the compiler cannot tell. */
type KeyType<Order> = Order extends readonly (infer Key)[]
  ? KeyType<Key>
  : Order extends Expression
    ? NonNull<TypeOf<Order>>
    : Order extends SortOrder<Level, infer T>
      ? NonNull<T>
      : unknown;

type KeyCountProblem<Order> = [Order] extends [readonly [] | undefined]
  ? typeof noKey
  : Order extends readonly [unknown, unknown, ...unknown[]]
    ? typeof manyKeys
    : never;

/** A key that is no scalar has its error at `orderBy`. */
type KeyTypeProblem<T> = T extends "string" | "boolean" | "binary" ? ReturnType<typeof noDistance<T>> : never;

type OffsetsProblem<Range> = Range extends readonly [infer From, infer To]
  ? true extends IsComputed<From> | IsComputed<To>
    ? typeof badOffsets
    : IsBackwards<From, To> extends true
      ? typeof backwards
      : never
  : keyof Range extends "preceding" | "following"
    ? [Extract<`${Range[keyof Range] & number}`, `-${string}`>] extends [never]
      ? never
      : typeof badSize
    : typeof badOffsets;

type OffsetsIn<Range> = Range extends readonly (infer Offset)[] ? Offset : Range[keyof Range];

/** 1e21 is written with an exponent, but is whole. */
type FractionProblem<Digits extends string, T> = Digits extends `${string}e+${string}`
  ? never
  : T extends "date" | "timestamp"
    ? typeof partOfUnit
    : T extends Integer
      ? typeof tooFine
      : T extends Decimal
        ? IsFinerThan<Digits extends `${string}e${string}` ? "0" : Digits, T> extends true
          ? typeof tooFine
          : never
        : never;

type MissingUnitProblem<T, Unit> = T extends "date" | "timestamp"
  ? [Unit] extends [undefined]
    ? typeof noUnit
    : never
  : never;

export type RangeProblem<Range, Rows, Order, Unit> = [Range] extends [never]
  ? never
  : Or<
      Or<[Rows] extends [never] ? KeyCountProblem<Order> : typeof withRows, KeyTypeProblem<KeyType<Order>>>,
      Or<
        Or<OffsetsProblem<Range>, MissingUnitProblem<KeyType<Order>, Unit>>,
        FractionProblem<Fraction<OffsetsIn<Range>>, KeyType<Order>>
      >
    >;

/** Of a unit that only the running program knows, it is enough that it may fit. */
type UnitOfKeyProblem<Unit, T> = T extends Numeric
  ? typeof needlessUnit
  : [T, Unit & DateUnit] extends ["date", never]
    ? typeof tooShort
    : [T, Unit] extends ["timestamp", keyof typeof monthsIn]
      ? typeof tooUneven
      : never;

export type UnitProblem<Unit, Range, Rows, Order> = [Unit] extends [undefined]
  ? never
  : [Range] extends [never]
    ? typeof needlessUnit
    : [RangeProblem<Range, Rows, Order, Unit>] extends [never]
      ? UnitOfKeyProblem<Unit, KeyType<Order>>
      : never;

const isTime = ({ kind }: DataType): boolean => kind === "date" || kind === "timestamp";

function keyTypeOf([key, second]: readonly SortKey[]): DataType {
  if (!key || second) throw new Refusal(key ? manyKeys : noKey);
  const { type } = key.expr;
  if (!isNumeric(type) && !isTime(type)) throw new Refusal(noDistance(nonNullName(type)));
  return type;
}

const isFiniteNumber = (value: unknown): value is number => Number.isFinite(value);

function offsetsOf(range: unknown): [from: number, to: number] {
  if (isOptions(range) && Object.keys(range).every((key) => key === "preceding" || key === "following")) {
    const { preceding = 0, following = 0 } = range;
    const areSizes = isFiniteNumber(preceding) && isFiniteNumber(following) && preceding >= 0 && following >= 0;
    if (!areSizes) throw new Refusal(badSize);
    return [-preceding, following];
  }
  if (!Array.isArray(range) || range.length !== 2) throw new Refusal(badOffsets);
  const offset = (given: unknown, end: number) => {
    if (given !== "unbounded" && !isFiniteNumber(given)) throw new Refusal(badOffsets);
    return given === "unbounded" ? end : given;
  };
  const [from, to] = [offset(range[0], -Infinity), offset(range[1], Infinity)];
  if (from > to) throw new Refusal(backwards);
  return [from, to];
}

function unitOf(given: unknown, key: DataType): TimeUnit | undefined {
  if (given === undefined) {
    if (isTime(key)) throw new Refusal(noUnit);
    return undefined;
  }
  if (!isTime(key)) throw new Refusal(needlessUnit);
  const unit = oneOf(given, timeUnits, "unit");
  if (key.kind === "timestamp" && inMonths(unit)) throw new Refusal(tooUneven);
  if (key.kind === "date" && !inMonths(unit) && unit !== "week" && unit !== "day") throw new Refusal(tooShort);
  return unit;
}

/** An offset as a count of the key's last digit: 150 for 1.5 and a scale of 2. Undefined if that is no integer. */
export const unscaledOffset = (offset: number, key: DataType): bigint | undefined =>
  unscaledDecimal(positional(offset), decimalOf(Infinity, scaleOf(key)));

// Any key plus such an offset still fits what DuckDB computes in: a timestamp, or an integer of 128 bits.
const maxMonths = 12 * 10_000;
const maxUnscaled = 5n * 10n ** BigInt(maxPrecision - 1);

function checkOffset(offset: number, key: DataType, unit: TimeUnit | undefined): void {
  if (isFloat(key) || !Number.isFinite(offset)) return;
  const unscaled = unscaledOffset(Math.abs(offset), key);
  if (unscaled === undefined) throw new Refusal(isTime(key) ? partOfUnit : tooFine);
  const isTooFar =
    unit && inMonths(unit)
      ? Math.abs(offset) * monthsIn[unit] > maxMonths
      : key.kind === "decimal" && key.precision === maxPrecision && unscaled > maxUnscaled;
  if (isTooFar) throw new Refusal(tooFar(key));
}

/** The range that a window's options give, if any. It throws a `Refusal` for a mistake. */
export function rangeOf(
  { range, unit: given, rows }: Readonly<Record<string, unknown>>,
  orderBy: readonly SortKey[],
): KeyRange | undefined {
  if (range === undefined) {
    if (given !== undefined) throw new Refusal(needlessUnit);
    return undefined;
  }
  if (rows !== undefined) throw new Refusal(withRows);
  const key = keyTypeOf(orderBy);
  const offsets = offsetsOf(range);
  const unit = unitOf(given, key);
  for (const offset of offsets) checkOffset(offset, key, unit);
  return { offsets, unit };
}
