import { withNullable } from "../../schema/data-type.js";
import type { IsUnion, Or, Final } from "../../schema/static.js";
import {
  alternatives,
  type AlternativeProblem,
  type Common,
  type onlyNulls,
  type WithColumn,
  type WithPlain,
} from "../alternatives.js";
import { call, invalid, whenValid } from "../build.js";
import type { Column } from "../column-types.js";
import { column } from "../column.js";
import type { Expression, LevelOf, TypeOf } from "../expression.js";
import type { Calls } from "../family.js";
import type { NullReplaced } from "../level.js";
import type { Expr } from "../node.js";
import type { ChoiceProblem, NullIn, OrMissing } from "../operand.js";
import { ascending, type OrderProblem } from "../sort-order.js";

const noValues = "There is nothing to choose from: give at least one value";
type VagueSpread = "The type of the result depends on what is spread: spread a tuple, or only an array of one type";

type Values = readonly unknown[];

/** An array of one type gives what one of its items would. */
export type Listed<V extends Values> = number extends V["length"] ? [V[number]] : V;

/** The problem of each value, given those before it. */
type Problems<V, Ordered, T = never, Plain = never> = V extends readonly [infer O, ...infer Rest]
  ? [
      Or<
        Or<OrMissing<O, AlternativeProblem<T, Plain, O>>, ChoiceProblem<O>>,
        [Ordered, O] extends [true, Expression] ? OrderProblem<TypeOf<O>> : never
      >,
      ...Problems<Rest, Ordered, WithColumn<T, O>, WithPlain<Plain, O>>,
    ]
  : [];

type Marked<Found extends Values> = { [I in keyof Found]: [Found[I]] extends [never] ? unknown : Found[I] };

/** Parameters with a sentence in the place of each value that is wrong; `never` if none is. */
type Refusal<V extends Values, Ordered> = V extends readonly []
  ? [typeof noValues]
  : [V[number]] extends [null]
    ? (typeof onlyNulls)[]
    : [number, true] extends [V["length"], IsUnion<V[number]>]
      ? VagueSpread[]
      : [Problems<Listed<V>, Ordered>[number]] extends [never]
        ? never
        : Marked<Problems<Listed<V>, Ordered>>;

// With `V` in a deeper branch, the compiler would widen 0.5 to number.
export type CheckedValues<V extends Values, Ordered> = [Refusal<V, Ordered>] extends [never] ? V : Refusal<V, Ordered>;

type IsCertain<O> = [O extends null ? null : NullIn<O>] extends [never] ? true : false;

/** Null only where every value is. With `Fills`, a non-null value replaces the null of the aggregates before it. */
type Chosen<V, Fills, T = never, Plain = never, Null = null, L = never> = V extends readonly [infer O, ...infer Rest]
  ? Chosen<
      Rest,
      Fills,
      WithColumn<T, O>,
      WithPlain<Plain, O>,
      IsCertain<O> extends true ? never : Null,
      ([Fills, IsCertain<O>] extends [true, true] ? NullReplaced<L> : L) | LevelOf<O>
    >
  : Column<Common<T, Plain> | Null, L>;

export type ChoiceCalls = Calls<"coalesce" | "least" | "greatest">;

function choose(name: keyof ChoiceCalls, args: readonly Expr[]): Expr {
  const [first] = args;
  if (!first) return invalid(noValues);
  const nullable = args.every(({ type }) => type.nullable);
  return args.length === 1 ? first : whenValid(args, () => call(name, withNullable(first.type, nullable), args));
}

const ordered = (values: Values): Expr[] => alternatives(values).map((expr) => ascending(expr).expr);

/** The first of `values` that is not null. They have one type, and the result is non-null if any of them is. */
export function coalesce<const V extends Values>(...values: CheckedValues<V, false>): Final<Chosen<Listed<V>, true>> {
  return column(choose("coalesce", alternatives(values)));
}

/** The least of `values` in each row. They have one type, and nulls are skipped. */
export function least<const V extends Values>(...values: CheckedValues<V, true>): Final<Chosen<Listed<V>, false>> {
  return column(choose("least", ordered(values)));
}

/** The greatest of `values` in each row. They have one type, nulls are skipped, and NaN is above every number. */
export function greatest<const V extends Values>(...values: CheckedValues<V, true>): Final<Chosen<Listed<V>, false>> {
  return column(choose("greatest", ordered(values)));
}
