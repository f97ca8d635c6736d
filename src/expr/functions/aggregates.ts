import {
  isFloat,
  isNumeric,
  isScalar,
  listOf,
  orNull,
  primitive,
  type DataType,
  type Float,
  type Integer,
} from "../../schema/data-type.js";
import { maxPrecision } from "../../schema/declare.js";
import type { Decimal, List, NullOf, Or, Final } from "../../schema/static.js";
import { onlyWhere } from "../aggregation.js";
import { aggregate, counting, invalid, whenValid } from "../build.js";
import type { PlainAggregate } from "../catalogue.js";
import type { BooleanColumn, Column, ListColumn, NumberColumn } from "../column-types.js";
import { condition, type ConditionProblem } from "../condition.js";
import { exprOf, type Expression, type LevelOf, type TypeOf } from "../expression.js";
import { byName, everyType, type Calls, type Family } from "../family.js";
import {
  isAggregated,
  isWindowOnly,
  levelsOf,
  rowLevelProblem,
  type Aggregated,
  type NullWithoutRows,
  type WindowOnly,
  type RowLevelProblem,
} from "../level.js";
import type { Expr } from "../node.js";
import type { NullIn, Operand } from "../operand.js";
import { ascending, type OrderProblem } from "../sort-order.js";

// A group has at least one row, so an aggregate of a non-null column is non-null. `agg` without groups adds the null.

const notAnAggregate = "where narrows an aggregate, as in c.price.sum().where(…): to keep rows, use filter";
const notAKey = "The key is a column, such as c.price";

type WhereProblem<L> = [L & ("aggregate" | "total"), L & WindowOnly] extends [infer Own, never]
  ? [Own] extends [never]
    ? typeof notAnAggregate
    : never
  : typeof notAnAggregate;

type ValueAt<T, L> = <K>(
  key: Operand<K, K extends Expression ? OrderProblem<TypeOf<K>> : typeof notAKey>,
) => Final<Column<T | NullIn<K>, Aggregated<L | LevelOf<K>>>>;

export interface AnyAggregates<T, L> {
  /** The number of values that are not null. */
  count(): NumberColumn<"int64", Aggregated<L, "total">>;
  /** All values as a list, nulls too, in the order of an earlier `orderBy`. */
  toList(): ListColumn<List<T>, Aggregated<L>>;
  /** The value in the first row, null or not, in the order of an earlier `orderBy`. */
  first(): Column<T, Aggregated<L>>;
  /** The value in the last row, null or not, in the order of an earlier `orderBy`. */
  last(): Column<T, Aggregated<L>>;
  /** The value in a row where `key` is least. Rows with a null key are skipped; among ties, any may win. */
  minBy: ValueAt<T, L>;
  /** The value in a row where `key` is greatest. Rows with a null key are skipped; among ties, any may win. */
  maxBy: ValueAt<T, L>;
  /** Of an aggregate: the same over only the rows where `condition` is true. If there are none, all but counts are null. */
  where<const C>(
    condition: Operand<C, Or<WhereProblem<L>, Or<ConditionProblem<C>, RowLevelProblem<LevelOf<C>>>>>,
  ): Column<T | NullWithoutRows<L>, L>;
}

export interface ScalarAggregates<T, L> {
  /** The least value. */
  min(): Column<T, Aggregated<L>>;
  /** The greatest value. NaN is above every number. */
  max(): Column<T, Aggregated<L>>;
  /** The number of different values, without null. */
  countDistinct(): NumberColumn<"int64", Aggregated<L, "total">>;
}

export interface BooleanAggregates<T, L> {
  /** Whether any value is true. Nulls are skipped. */
  any(): BooleanColumn<T, Aggregated<L>>;
  /** Whether all values are true. Nulls are skipped. */
  all(): BooleanColumn<T, Aggregated<L>>;
}

export type FloatAggregate<T, L> = Column<"float64" | NullOf<T>, Aggregated<L>>;

type Sum<T> = T extends Integer
  ? "int64"
  : T extends Float
    ? "float64"
    : T extends Decimal<number, infer Scale>
      ? Decimal<38, Scale>
      : T;

export interface NumberAggregates<T, L> {
  /** The sum: int64 for integers, float64 for floats, and 38 digits for decimals. Overflow is a `DataError`. */
  sum(): Column<Sum<T>, Aggregated<L>>;
  /** The mean. */
  avg(): FloatAggregate<T, L>;
  /** The middle value, or the mean of the middle two. */
  median(): FloatAggregate<T, L>;
  /** All values multiplied. */
  product(): FloatAggregate<T, L>;
}

type AggregateMethods<T, L> = AnyAggregates<T, L> &
  ScalarAggregates<T, L> &
  BooleanAggregates<T, L> &
  NumberAggregates<T, L>;
export type AggregateCalls = Calls<Exclude<keyof AggregateMethods<never, never>, "where">>;

const valueAt =
  (name: PlainAggregate) =>
  (self: Expr, value: unknown): Expr => {
    const given = exprOf(value);
    const key = given ? ascending(given).expr : invalid(notAKey);
    return whenValid([self, key], () => aggregate(name, orNull(self.type, key.type.nullable), [self, key]));
  };

function where(self: Expr, value: unknown): Expr {
  const test = condition(value);
  return whenValid([self, test], () => {
    const levels = levelsOf(self);
    const problem = levels.some(isAggregated) && !levels.some(isWindowOnly) ? rowLevelProblem(test) : notAnAggregate;
    return problem === undefined ? onlyWhere(self, test) : invalid(problem, [self, test]);
  });
}

const ofOwnType = (name: PlainAggregate) => (self: Expr) => aggregate(name, self.type, [self]);

export const anyAggregates: Family<AnyAggregates<unknown, never>> = {
  on: everyType,
  methods: {
    count: (self) => counting("count", self),
    toList: (self) => aggregate("toList", listOf(self.type), [self]),
    ...byName(["first", "last"], ofOwnType),
    ...byName(["minBy", "maxBy"], valueAt),
    where,
  },
};

export const scalarAggregates: Family<ScalarAggregates<unknown, never>> = {
  on: isScalar,
  methods: {
    ...byName(["min", "max"], ofOwnType),
    countDistinct: (self) => counting("countDistinct", self),
  },
};

export const booleanAggregates: Family<BooleanAggregates<unknown, never>> = {
  on: (type) => type.kind === "boolean",
  methods: { any: ofOwnType("any"), all: ofOwnType("all") },
};

function sumType(type: DataType): DataType {
  if (type.kind === "decimal") return { ...type, precision: maxPrecision };
  return primitive(isFloat(type) ? "float64" : "int64", type.nullable);
}

export const floatAggregate = (name: PlainAggregate) => (self: Expr) =>
  aggregate(name, primitive("float64", self.type.nullable), [self]);

export const numberAggregates: Family<NumberAggregates<unknown, never>> = {
  on: isNumeric,
  methods: {
    sum: (self) => aggregate("sum", sumType(self.type), [self]),
    ...byName(["avg", "median", "product"], floatAggregate),
  },
};
