import { overNoRows } from "../expr/aggregation.js";
import { fieldsOf, rowCount, type Named } from "../expr/build.js";
import type { Expression } from "../expr/expression.js";
import { groupLevelProblem, type GroupLevelProblem } from "../expr/level.js";
import type { Expr } from "../expr/node.js";
import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import type { Group, Plan } from "../plan/node.js";
import { equalityProblems } from "../schema/comparable.js";
import type { HasDynamicKeys } from "../schema/dynamic.js";
import type { KeyName, Pair, PairOrUnknown, PairsOrUnknown, SchemaOfPairs } from "../schema/pairs.js";
import type { IsAny, IsUnion, Or, Unknown } from "../schema/static.js";
import { argument, type ArgumentLevel, type ArgumentType, type IsUninferred } from "./argument.js";
import type { DistinctProblem } from "./distinct.js";
import { Draft } from "./draft.js";
import { aliasesOf, itemAttributes, type CheckedItems, type Selected, type unnamed } from "./items.js";
import { refuseRepeated, type Twice } from "./repeated.js";

/** A dataset and the keys that `groupBy` was given. */
export interface Grouping {
  readonly frame: Frame;
  readonly keys: readonly Named[];
}

export type GroupItems<S, Items extends readonly unknown[]> = CheckedItems<
  S,
  Items,
  DistinctProblem<Selected<S, Items>>
>;

/** The type of the aggregate `V`. With `MayBeEmpty` it is null where there are no rows, unless it is a count. */
export type AggregateType<S, V, MayBeEmpty> =
  IsUnion<V> extends false
    ? OrNullIfEmpty<ArgumentType<S, V>, MayBeEmpty, ArgumentLevel<V>>
    : [MayBeEmpty, Extract<V, Expression>] extends [true, never] | [false, unknown]
      ? ArgumentType<S, V>
      : Unknown;

type OrNullIfEmpty<T, MayBeEmpty, L> = Unknown extends T
  ? Unknown
  : [true, "aggregate"] extends [MayBeEmpty, L]
    ? T | null
    : T;

export type AggregatePairs<S, Map, MayBeEmpty> =
  HasDynamicKeys<Map> extends true
    ? Unknown
    : { [K in keyof Map]: PairOrUnknown<KeyName<K>, AggregateType<S, Map[K], MayBeEmpty>> }[keyof Map];

export type Aggregation<S, Keys, Map> = SchemaOfPairs<
  PairsOrUnknown<Keys> | AggregatePairs<S, Map, [keyof Keys] extends [never] ? true : false>
>;

export type AggregateProblem<Name extends string, V> = true extends IsAny<V> | IsUninferred<V>
  ? never
  : GroupLevelProblem<Name, ArgumentLevel<V>>;

/** Why `Map` is not an object of aggregates whose names differ from those that are `Taken`. */
export type AggregatesProblem<Map, Taken> =
  IsAny<Map> extends true
    ? never
    : [Map] extends [Expression]
      ? typeof unnamed
      : | Twice<Extract<KeyName<keyof Map>, Taken>>
        | { [K in keyof Map]-?: AggregateProblem<KeyName<K>, Map[K]> }[keyof Map];

export type AggProblem<M extends Model, S, Keys, Map> = S | Keys extends unknown
  ? Or<AggregatesProblem<Map, keyof Keys>, ModelProblem<M, Aggregation<S, Keys, Map>>>
  : never;

export function groupBy(frame: Frame, items: readonly unknown[]): Grouping {
  const draft = new Draft("groupBy", frame);
  const keys = itemAttributes(draft, items);
  draft.refuse(...equalityProblems(fieldsOf(keys)));
  draft.stopIfRefused();
  return { frame, keys };
}

export function agg({ frame, keys }: Grouping, callback: unknown): Frame {
  const draft = new Draft("agg", frame);
  const aggregates = aggregatesOf(draft, callback);
  refuseRepeated(draft, [...keys, ...aggregates]);
  draft.stopIfRefused();
  const results = keys.length > 0 ? aggregates : aggregates.map(({ name, expr }) => ({ name, expr: overNoRows(expr) }));
  return draft.finish(group(frame.plan, keys, results));
}

export type Counted<Keys> = SchemaOfPairs<PairsOrUnknown<Keys> | Pair<"count", "int64">>;

export type CountProblem<M extends Model, Keys> = Or<
  Twice<Extract<keyof Keys, "count">>,
  ModelProblem<M, Counted<Keys>>
>;

export function countGroups({ frame, keys }: Grouping): Frame {
  const draft = new Draft("count", frame);
  const counted = { name: "count", expr: rowCount() };
  refuseRepeated(draft, [...keys, counted]);
  return draft.finish(group(frame.plan, keys, [counted]));
}

export function aggregatesOf(draft: Draft, callback: unknown): Named[] {
  return aliasesOf(draft, callback).map(([name, value]) => ({ name, expr: aggregateArgument(draft, name, value) }));
}

export function aggregateArgument(draft: Draft, name: string, value: unknown): Expr {
  const expr = argument(draft, value);
  const message = groupLevelProblem(name, expr);
  if (message !== undefined) draft.refuse({ message, column: name });
  return expr;
}

export function group(input: Plan, keys: readonly Named[], aggregates: readonly Named[]): Group {
  return {
    kind: "group",
    input,
    fields: fieldsOf([...keys, ...aggregates]),
    keys: keys.map(({ expr }) => expr),
    aggregates: aggregates.map(({ expr }) => expr),
  };
}
