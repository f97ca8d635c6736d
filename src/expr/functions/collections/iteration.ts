import { listOf, orNull, primitive, typeName } from "../../../schema/data-type.js";
import type { Final, List, NullOf, TypeName } from "../../../schema/static.js";
import { structDifference, type StructDifference } from "../../../schema/struct-difference.js";
import { fits, type Fits } from "../../../schema/unify.js";
import { invalid, retype, whenValid } from "../../build.js";
import type { BooleanColumn, Column, ListColumn, NumberColumn } from "../../column-types.js";
import { condition, type ConditionProblem } from "../../condition.js";
import type { Expression, LevelOf, TypeOf } from "../../expression.js";
import type { Calls, Family } from "../../family.js";
import type { Expr } from "../../node.js";
import { operandFor, type NullIn, type Operand, type PlainProblem } from "../../operand.js";
import { valueArgument, type ValueProblem } from "../arguments.js";
import { checkedCall, strict } from "../result.js";
import { isList, itemOf, type ItemOf } from "./items.js";
import { lambdaOf } from "./lambda.js";

const otherTotal = <Start extends string, Step extends string>(start: Start, step: Step) =>
  `reduce starts with ${start}, but its function gives ${step}: give the start that type with lit(value, type)` as const;

type Callback<T, L, R> = (item: Column<ItemOf<T>, L>, index: NumberColumn<"int32", L>) => R;

type Condition<R> = Operand<R, ConditionProblem<R>>;

type StepProblem<Total, R> = R extends Expression
  ? Fits<TypeOf<R>, Total> extends true
    ? never
    : StructDifference<Total, TypeOf<R>, ReturnType<typeof otherTotal<TypeName<Total>, TypeName<TypeOf<R>>>>>
  : PlainProblem<Total, R>;

type Quantifier<T, L> = <R>(
  condition: Callback<T, L, Condition<R>>,
) => Final<BooleanColumn<"boolean" | NullOf<T> | NullIn<R>, L | LevelOf<R>>>;

export interface Iteration<in out T, out L> {
  /** The list of what `change` gives for each item and its index. It may use other columns of the row too. */
  map<R>(
    change: Callback<T, L, Operand<R, ValueProblem<R>>>,
  ): Final<ListColumn<List<TypeOf<R>> | NullOf<T>, L | LevelOf<R>>>;
  /** The items for which `condition` is true. */
  filter<R>(condition: Callback<T, L, Condition<R>>): Final<ListColumn<T, L | LevelOf<R>>>;
  /** Whether `condition` is true for any item, as with `or`: null if it is true for none but null for some. */
  some: Quantifier<T, L>;
  /** Whether `condition` is true for all items, as with `and`: null if it is false for none but null for some. */
  every: Quantifier<T, L>;
  /** Folds the items from the first to the last into one value of the type of `start`, which an empty list gives. */
  reduce<S, const R>(
    start: Operand<S, ValueProblem<S>>,
    step: (
      total: Final<Column<TypeOf<S>, L | LevelOf<S>>>,
      item: Column<ItemOf<T>, L>,
    ) => Operand<R, StepProblem<TypeOf<S>, R>>,
  ): Final<Column<TypeOf<S> | NullOf<T>, L | LevelOf<S> | LevelOf<R>>>;
}

export type IterationCalls = Calls<"mapItems" | "filterItems" | "someItem" | "everyItem" | "reduce">;

const eachItem = (list: Expr, callback: unknown, toBody: (result: unknown) => Expr) =>
  lambdaOf(callback, [itemOf(list), primitive("int32")], toBody);

const quantifier = (name: keyof IterationCalls) => (self: Expr, callback: unknown) =>
  strict(name, "boolean", [self, eachItem(self, callback, condition)]);

function reduce(self: Expr, first: unknown, callback: unknown): Expr {
  const start = valueArgument(first);
  if (start.kind === "invalid") return invalid(undefined, [self, start]);
  const step = lambdaOf(callback, [start.type, itemOf(self)], (result) => {
    const next = operandFor(start.type, result);
    return whenValid([next], () =>
      fits(next.type, start.type)
        ? retype(next, start.type)
        : invalid(structDifference(start.type, next.type) ?? otherTotal(typeName(start.type), typeName(next.type)), [
            next,
          ]),
    );
  });
  return checkedCall("reduce", orNull(start.type, self.type.nullable), [self, start, step]);
}

export const iteration: Family<Iteration<unknown, never>> = {
  on: isList,
  callbackAt: { map: 0, filter: 0, some: 0, every: 0, reduce: 1 },
  methods: {
    map: (self, callback) => {
      const change = eachItem(self, callback, valueArgument);
      return checkedCall("mapItems", listOf(change.type, self.type.nullable), [self, change]);
    },
    filter: (self, callback) => checkedCall("filterItems", self.type, [self, eachItem(self, callback, condition)]),
    some: quantifier("someItem"),
    every: quantifier("everyItem"),
    reduce,
  },
};
