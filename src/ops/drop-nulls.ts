import type { Head as FirstItem } from "ts-toolbelt/out/List/Head.js";
import { call, retype } from "../expr/build.js";
import type { Frame } from "../plan/frame.js";
import { primitive, withNullable, type DataType } from "../schema/data-type.js";
import type { HasDynamicPath } from "../schema/dynamic.js";
import { ownFields } from "../schema/others.js";
import type { FromPairs, Pair, PairsWithout } from "../schema/pairs.js";
import type { NonNull, Unknown } from "../schema/static.js";
import { allOf } from "./argument.js";
import { columnsOf, Draft, project } from "./draft.js";
import type { EachSegments } from "./each.js";
import { below, type Below } from "./edit.js";
import { filtered } from "./filter.js";

type Head<Paths> = Paths extends unknown[] ? FirstItem<Paths> : never;

type NonNullAt<S, Paths> = [Paths] extends [never]
  ? S
  : FromPairs<PairsWithout<S, Head<Paths>> | PairsAt<S, Extract<Paths, [unknown, unknown, ...unknown[]]>, Head<Paths>>>;

/** Only the `Nested` paths are searched for each name, or 1,000 names would cost a million steps. */
type PairsAt<S, Nested, K> = K extends keyof S ? Pair<K, NonNullAt<NonNull<S[K]>, Below<Nested, K>>> : never;

type NonNullPairs<S, K extends keyof S = keyof S> = K extends unknown
  ? Pair<K, K extends string ? NonNull<S[K]> : S[K]>
  : never;

export type WithoutNulls<S, Paths extends readonly unknown[]> =
  HasDynamicPath<S, Paths> extends true
    ? Unknown
    : Paths extends readonly []
      ? FromPairs<NonNullPairs<S>>
      : NonNullAt<S, EachSegments<S, Paths>>;

export function dropNulls(frame: Frame, given: readonly unknown[]): Frame {
  const draft = new Draft("dropNulls", frame);
  const all = ownFields(frame.plan.fields).map(({ name }) => [name]);
  const paths = given.length === 0 ? all : draft.resolved(given).map((path) => draft.segments(path) ?? []);
  draft.stopIfRefused();
  const tests = paths
    .map((path) => draft.scope.at(path))
    .flatMap((expr) => (expr.type.nullable ? [call("isNotNull", primitive("boolean"), [expr])] : []));
  if (tests.length === 0) return draft.finish(frame.plan);
  const attributes = columnsOf(frame.plan).map(({ name, expr }) => ({
    name,
    expr: retype(expr, nonNullAt(name, expr.type, paths)),
  }));
  return draft.finish(project(filtered(frame.plan, allOf(tests)), attributes));
}

function nonNullAt(name: string, type: DataType, paths: readonly string[][]): DataType {
  if (!paths.some(([head]) => head === name)) return type;
  const inner = below(paths, name);
  if (type.kind !== "struct" || inner.length === 0) return withNullable(type, false);
  const fields = type.fields.map((field) => ({ name: field.name, type: nonNullAt(field.name, field.type, inner) }));
  return { ...type, fields, nullable: false };
}
