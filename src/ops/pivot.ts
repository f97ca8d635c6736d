import { onlyWhere } from "../expr/aggregation.js";
import { compare, type CompareProblem } from "../expr/functions/comparison.js";
import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import type { HasDynamicPath, IsDynamicPath } from "../schema/dynamic.js";
import type { PairOrUnknown, PairsOrUnknown, SchemaOfPairs } from "../schema/pairs.js";
import type { TypeAt } from "../schema/path.js";
import type { Or, Unknown } from "../schema/static.js";
import { valueText } from "../schema/value.js";
import { aggregateArgument, group, type AggregateProblem, type AggregateType, type Grouping } from "./aggregate.js";
import { returned } from "./argument.js";
import { Draft } from "./draft.js";
import { refuseRepeated, type RepeatedIn, type Twice } from "./repeated.js";

/** A value that can name a column. */
export type PivotValue = string | number | bigint | boolean;

const noValues = "pivot needs the values that become columns: list at least one";

type NamesOf<Values extends readonly PivotValue[]> = { [I in keyof Values]: `${Values[I]}` };

export type Pivoted<S, Keys, Values extends readonly PivotValue[], Cell> =
  HasDynamicPath<{}, NamesOf<Values>> extends true
    ? Unknown
    : SchemaOfPairs<PairsOrUnknown<Keys> | CellPairs<`${Values[number]}`, AggregateType<S, Cell, true>>>;

type CellPairs<Name, T> = Name extends string ? PairOrUnknown<Name, T> : never;

export type ValuesProblem<S, Keys, P, Values extends readonly PivotValue[]> = Values extends readonly []
  ? typeof noValues
  : PivotValue extends Values[number]
    ? never
    : Or<ValueTypeProblem<S, P, Values[number]>, ClashProblem<Keys, NamesOf<Values>>>;

type ValueTypeProblem<S, P, Value> = IsDynamicPath<S, P> extends true ? never : CompareProblem<TypeAt<S, P>, Value>;

type ClashProblem<Keys, Names extends readonly string[]> =
  HasDynamicPath<{}, Names> extends true ? never : Twice<Extract<Names[number], keyof Keys> | RepeatedIn<Names>>;

export type CellProblem<M extends Model, S, Keys, Values extends readonly PivotValue[], Cell> = Or<
  AggregateProblem<"cell", Cell>,
  ModelProblem<M, Pivoted<S, Keys, Values, Cell>>
>;

export function pivot({ frame, keys }: Grouping, path: unknown, values: unknown, callback: unknown): Frame {
  const draft: Draft = new Draft("pivot", frame);
  const { expr: by } = draft.attribute(path) ?? draft.stop();
  if (!Array.isArray(values) || values.length === 0) draft.stop(noValues);
  const cell = aggregateArgument(draft, "cell", returned(callback, draft.scope.columns()));
  const columns = values.map((value: unknown) => {
    if (!isPivotValue(value)) draft.stop(`A value of pivot names a column, and ${valueText(value)} cannot`);
    return { name: String(value), matches: draft.bind(compare("eq")(by, value)) };
  });
  refuseRepeated(draft, [...keys, ...columns]);
  draft.stopIfRefused();
  const cells = columns.map(({ name, matches }) => ({ name, expr: onlyWhere(cell, matches) }));
  return draft.finish(group(frame.plan, keys, cells));
}

const isPivotValue = (value: unknown): value is PivotValue =>
  ["string", "number", "bigint", "boolean"].includes(typeof value);
