import { columnRef, strictCall, type Named } from "../expr/build.js";
import type { Expr } from "../expr/node.js";
import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import type { Plan } from "../plan/node.js";
import { entryOf, listOf, nonNullName, orNull, typeText, type DataType } from "../schema/data-type.js";
import type { IsDynamic, IsDynamicPath } from "../schema/dynamic.js";
import type { Attribute, PathProblem, Segments } from "../schema/path.js";
import type { List, MapOf, NonNullName, Or, Unknown } from "../schema/static.js";
import { columnsOf, Draft, project, unusedName } from "./draft.js";
import { replaced, type Retyped } from "./edit.js";
import { readOptions, type Option } from "./options.js";

export interface ExplodeOptions {
  /** An empty or null list gives one row with null, instead of none. */
  readonly keepEmpty?: boolean | undefined;
}

const noList = <P extends string, T extends string>(path: P, type: T) =>
  `'${path}' is ${type}, and explode takes a list or a map: use flatten for a struct` as const;

type ItemOf<T> = T extends List<infer Item> ? Item : T extends MapOf<infer K, infer V> ? { key: K; value: V } : never;

type KeepEmpty<Options> = Option<Options, "keepEmpty", false>;

export type Exploded<S, P, Options> = true extends IsDynamicPath<S, P> | IsDynamic<KeepEmpty<Options>>
  ? Unknown
  : Retyped<S, Segments<S, P>, ItemOf<Attribute<S, P>> | (KeepEmpty<Options> extends true ? null : never)>;

export type ExplodeProblem<M extends Model, S, P extends string, Options> =
  IsDynamicPath<S, P> extends true ? never : Or<PathProblem<S, P>, ListProblem<M, S, P, Options>>;

type ListProblem<M extends Model, S, P extends string, Options> = [Attribute<S, P>] extends [List | MapOf | null]
  ? ModelProblem<M, Exploded<S, P, Options>>
  : ReturnType<typeof noList<P, NonNullName<Attribute<S, P>>>>;

export function explode(frame: Frame, path: unknown, options: unknown): Frame {
  const draft: Draft = new Draft("explode", frame);
  const { keepEmpty = false } = readOptions(draft, options, { keepEmpty: "boolean" });
  const segments = draft.segments(path) ?? draft.stop();
  const list = asList(draft.scope.at(segments));
  const { type } = list;
  if (type.kind !== "list") {
    const column = segments.join(".");
    draft.stop({ message: noList(column, nonNullName(type)), column, expected: "a list", found: typeText(type) });
  }
  const columns = columnsOf(frame.plan);
  const { rows, item } = eachItem(frame.plan, columns, list, orNull(type.item, keepEmpty), keepEmpty);
  const attributes = replaced(columns, segments, ({ name }) => ({ name, expr: item }));
  return draft.finish(project(rows, attributes));
}

const asList = (expr: Expr): Expr =>
  expr.type.kind === "map" ? strictCall("entries", listOf(entryOf(expr.type)), [expr]) : expr;

/** One row of the columns `kept` for each item of `list`, and the column that holds the item. */
export function eachItem(
  input: Plan,
  kept: readonly Named[],
  list: Expr,
  type: DataType,
  keepEmpty: boolean,
): { rows: Plan; item: Expr } {
  const name = unusedName(kept, "item");
  const lists = project(input, [...kept, { name, expr: list }]);
  const fields = [...lists.fields.slice(0, -1), { name, type }];
  return { rows: { kind: "explode", input: lists, fields, column: name, keepEmpty }, item: columnRef({ name, type }) };
}
