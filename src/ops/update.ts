import { windowsWithin } from "../expr/aggregation.js";
import { call, invalid, retype } from "../expr/build.js";
import type { Column } from "../expr/column-types.js";
import { unwatchedColumn } from "../expr/column.js";
import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import { primitive } from "../schema/data-type.js";
import type { IsDynamicPath } from "../schema/dynamic.js";
import type { KeyName, Pair, PairsWithout, SchemaOfPairs } from "../schema/pairs.js";
import { declaredAt, type Attribute, type Segments } from "../schema/path.js";
import type { Or, Unknown } from "../schema/static.js";
import {
  returned,
  rowArgument,
  type ArgumentProblem,
  type ArgumentType,
  type IsUninferred,
  type Returned,
} from "./argument.js";
import { columnsOf, Draft, project } from "./draft.js";
import { replace, type Retyped } from "./edit.js";
import type { AliasPairs } from "./items.js";
import {
  columnKeyProblem,
  severalAttributes,
  type AreUninferred,
  type CheckedAliases,
  type ColumnKeyProblem,
} from "./several.js";

/** The old value has its declared type even inside a nullable struct, because a null struct is not updated. */
export type OldValue<S, P> = Column<IsDynamicPath<S, P> extends true ? unknown : Attribute<S, P>>;

export type Updated<S, P, V> = WithType<S, P, ArgumentType<S, V>>;

type WithType<S, P, T> =
  IsDynamicPath<S, P> extends true ? Unknown : Unknown extends T ? Unknown : Retyped<S, Segments<S, P>, T>;

export type UpdateProblem<M extends Model, S, P, V> =
  IsUninferred<V> extends true ? never : Or<ArgumentProblem<S, V, true>, ModelProblem<M, Updated<S, P, V>>>;

export function update(frame: Frame, path: unknown, change: unknown): Frame {
  const draft: Draft = new Draft("update", frame);
  const segments = draft.segments(path) ?? [];
  const declared = declaredAt(frame.plan.fields, segments);
  const old = declared ? retype(draft.scope.at(segments), declared) : invalid(undefined);
  const expr = rowArgument(draft, returned(change, unwatchedColumn(old), draft.scope.columns()));
  draft.stopIfRefused();
  // In a null struct the old value is null even if its type is not nullable, so windows must skip those rows.
  const parent = segments.length > 1 ? draft.scope.at(segments.slice(0, -1)) : undefined;
  const value = parent?.type.nullable ? windowsWithin(expr, call("isNotNull", primitive("boolean"), [parent])) : expr;
  return draft.finish(replace(frame.plan, segments, ({ name }) => ({ name, expr: value })));
}

export type UpdatedAll<S, V> = S extends Unknown
  ? Unknown
  : AreUninferred<V> extends true
    ? S
    : SchemaOfPairs<PairsWithout<S, KeyName<keyof Returned<V>>> | OfColumns<S, AliasPairs<S, Returned<V>>>>;

/** Leaves out the pair of a misspelt name. */
type OfColumns<S, P> = Extract<P, Unknown | Pair<keyof S>>;

type KeyProblems<S, Map> = { [K in keyof Map]-?: ColumnKeyProblem<S, KeyName<K>> };

export type ChangedColumns<M extends Model, S, V> = CheckedAliases<
  S,
  V,
  KeyProblems<S, Returned<V>>,
  ModelProblem<M, UpdatedAll<S, V>>
>;

export function updateAll(frame: Frame, columns: unknown): Frame {
  const draft = new Draft("update", frame);
  const changed = new Map(severalAttributes(draft, columns).map((one) => [one.name, one]));
  for (const name of changed.keys()) draft.refuse(columnKeyProblem(frame.plan.fields, name));
  return draft.finish(
    project(
      frame.plan,
      columnsOf(frame.plan).map((old) => changed.get(old.name) ?? old),
    ),
  );
}
