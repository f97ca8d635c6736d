import { hasMap, type HasMap } from "../../schema/comparable.js";
import { isNumeric, isScalar, isTime, listOf, nonNullName, typeText } from "../../schema/data-type.js";
import type { Time } from "../../schema/iso-time.js";
import type { Checked, NonNull, NonNullName, NullOf, Numeric, Final } from "../../schema/static.js";
import { structDifference, type StructDifference } from "../../schema/struct-difference.js";
import { unify, type Alike } from "../../schema/unify.js";
import { isDate, plainKind } from "../../schema/value.js";
import { invalid, isInvalid, literal, nullTest, pathOf, retype, test, whenValid } from "../build.js";
import type { BooleanColumn } from "../column-types.js";
import { exprOf, type Expression, type LevelOf, type PlainType, type TypeOf } from "../expression.js";
import type { Calls, Family } from "../family.js";
import type { NullReplaced } from "../level.js";
import type { Expr } from "../node.js";
import { operand, operandFor, type NullIn, type PlainProblem, type Operand } from "../operand.js";
import { strict } from "./result.js";

const withNull =
  "Nothing equals null, not even null: use isNull() or isNotNull(), or eqNullSafe for a value that may be null";
type MayBeNull = "This value may be null, which nothing equals: test it first, or use eqNullSafe";
const withUndefined =
  "Nothing compares with undefined: test the value first, as in and(x === undefined ? undefined : c.a.eq(x))";
const withMissing = "isIn takes no null and no undefined: filter them out, and use isNull() to find nulls";
export const withMap = "Maps cannot be compared: compare their entries or values";
const notPlain = "isIn takes an array or a set of plain values: for columns use .eq(…).or(…), or a semi join";
const incomparable = <A extends string, B extends string>(a: A, b: B) =>
  `Cannot compare ${a} with ${b}: cast one of them` as const;

type Incomparable<A, B> = StructDifference<A, B, ReturnType<typeof incomparable<NonNullName<A>, NonNullName<B>>>>;

/** Numbers of any types compare with each other; anything else only with its own type. */
export type CompareProblem<T, O, All = O> = O extends Expression
  ? [T | TypeOf<O>] extends [Numeric | null]
    ? never
    : Alike<T, TypeOf<O>> extends true
      ? MapProblem<T>
      : Incomparable<T, TypeOf<O>>
  : O extends null | undefined
    ? MissingProblem<All>
    : [NonNull<T>, O] extends [Numeric, number | bigint]
      ? never
      : PlainCompareProblem<T, O, PlainProblem<T, O>>;

type MissingProblem<O> = undefined extends O ? typeof withUndefined : [O] extends [null] ? typeof withNull : MayBeNull;

type PlainCompareProblem<T, O, Problem> = [Problem] extends [never]
  ? MapProblem<T>
  : [PlainType<O>] extends [never]
    ? Problem
    : [NonNull<T>, O] extends [Time, string]
      ? Problem
      : Incomparable<T, PlainType<O>>;

type MemberProblem<T, O> = O extends Expression
  ? typeof notPlain
  : O extends null | undefined
    ? typeof withMissing
    : CompareProblem<T, O>;

export type MapProblem<T> = [HasMap<T>] extends [never] ? never : typeof withMap;

type Comparison<T, L> = <const O>(
  other: Operand<O, CompareProblem<T, O>>,
) => Final<BooleanColumn<"boolean" | NullOf<T> | NullIn<O>, L | LevelOf<O>>>;

export interface Equality<T, L> {
  /** Whether the two are equal; null if either is. NaN equals itself. */
  eq: Comparison<T, L>;
  /** Whether the two differ; null if either is null. */
  ne: Comparison<T, L>;
  /** Whether the two are equal or both null. It is never null itself. */
  eqNullSafe<const O>(
    other: Operand<O, CompareProblem<T, Exclude<O, null>>>,
  ): Final<BooleanColumn<"boolean", NullReplaced<L | LevelOf<O>>>>;
}

export interface Ordering<T, L> {
  /** Greater than. Strings compare by code point, and NaN is above every number. */
  gt: Comparison<T, L>;
  /** Greater than or equal. */
  gte: Comparison<T, L>;
  /** Less than. */
  lt: Comparison<T, L>;
  /** Less than or equal. */
  lte: Comparison<T, L>;
  /** Whether the value is from `low` to `high`, both included. */
  between<const Low, const High>(
    low: Operand<Low, CompareProblem<T, Low>>,
    high: Operand<High, CompareProblem<T, High>>,
  ): Final<BooleanColumn<"boolean" | NullOf<T> | NullIn<Low | High>, L | LevelOf<Low | High>>>;
  /** Whether the value equals one of `values`, an array or a set of plain values; null where the value is null. */
  isIn<const O>(
    values: Checked<readonly O[] | ReadonlySet<O>, MemberProblem<T, O>>,
  ): Final<BooleanColumn<"boolean" | NullOf<T>, L>>;
}

export type ComparisonCalls = Calls<"eq" | "ne" | "eqNullSafe" | "gt" | "gte" | "lt" | "lte" | "isIn">;

/** `self` and `value` as two operands that an engine can compare. */
export function comparable(self: Expr, value: unknown): [Expr, Expr] {
  const other = comparand(self, value);
  if (other.kind === "invalid" || (isNumeric(self.type) && isNumeric(other.type))) return [self, other];
  const both = unify(self.type, other.type);
  if (!both) {
    const message =
      structDifference(self.type, other.type) ?? incomparable(nonNullName(self.type), nonNullName(other.type));
    const details = { column: pathOf(self), expected: typeText(self.type), found: typeText(other.type) };
    return [self, invalid({ message, ...details }, [other])];
  }
  if (hasMap(both)) return [self, invalid({ message: withMap, column: pathOf(self) }, [other])];
  const alike = (side: Expr) => (isScalar(both) ? side : retype(side, { ...both, nullable: side.type.nullable }));
  return [alike(self), alike(other)];
}

function comparand(self: Expr, value: unknown): Expr {
  if (value === null || value === undefined) {
    return invalid({ message: value === null ? withNull : withUndefined, column: pathOf(self) });
  }
  const inOwnType = operandFor(self.type, value);
  if (inOwnType.kind !== "invalid" || exprOf(value) || !plainKind(value)) return inOwnType;
  // These have the right JavaScript type, so it is the value that is wrong.
  const misfit =
    typeof value === "string"
      ? isTime(self.type) || self.type.kind === "decimal"
      : self.type.kind === "date" && isDate(value);
  // `rooms > 1.5` and `age < 1000` make sense although the column could not hold the number.
  return misfit ? inOwnType : operand(value);
}

export const compare =
  (name: keyof ComparisonCalls) =>
  (self: Expr, value: unknown): Expr =>
    strict(name, "boolean", comparable(self, value));

function eqNullSafe(self: Expr, value: unknown): Expr {
  if (value === null) return nullTest("isNull", self);
  const operands = comparable(self, value);
  return whenValid(operands, () => nullTest("eqNullSafe", ...operands));
}

const between = (self: Expr, low: unknown, high: unknown): Expr =>
  strict("and", "boolean", [compare("gte")(self, low), compare("lte")(self, high)]);

function isIn(self: Expr, values: unknown): Expr {
  const given: unknown[] | undefined = Array.isArray(values) || values instanceof Set ? [...values] : undefined;
  if (!given || given.some(exprOf)) return invalid({ message: notPlain, column: pathOf(self) }, [self]);
  if (given.includes(null) || given.includes(undefined))
    return invalid({ message: withMissing, column: pathOf(self) }, [self]);
  const members = [...new Set(given)].map((value) => comparable(self, value)[1]);
  const mistaken = members.find(isInvalid);
  return mistaken ? invalid(undefined, [self, mistaken]) : test("isIn", self, ...packed(members));
}

/** Literals as one list for each type, so that a million of them are not a million nodes. */
function packed(members: readonly Expr[]): Expr[] {
  const types = new Map(members.map(({ type }) => [type.kind, type]));
  return [...types].map(([kind, type]) => {
    const values = members.flatMap((one) => (one.kind === "literal" && one.type.kind === kind ? [one.value] : []));
    return literal(values, listOf(type));
  });
}

export const equality: Family<Equality<unknown, never>> = {
  on: (type) => type.kind !== "map",
  methods: { eq: compare("eq"), ne: compare("ne"), eqNullSafe },
};

export const ordering: Family<Ordering<unknown, never>> = {
  on: isScalar,
  methods: { gt: compare("gt"), gte: compare("gte"), lt: compare("lt"), lte: compare("lte"), between, isIn },
};
