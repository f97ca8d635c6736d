import { columnRef } from "../../expr/build.js";
import type { Expr } from "../../expr/node.js";
import type { Plan } from "../../plan/node.js";
import { namesOf, typeText, type DataType, type Field } from "../../schema/data-type.js";
import type { OthersKey } from "../../schema/others.js";
import type { FromPairs, Pair, PairsOrNull } from "../../schema/pairs.js";
import type { DeclaredAt } from "../../schema/path.js";
import type { List, MapOf, NonNull, NotStruct, NullOf, OtherColumns, Unknown } from "../../schema/static.js";
import { project, type Draft } from "../draft.js";
import type { emptied } from "../drop.js";
import type { Hiding } from "./hide.js";

const clash = <P extends string>(path: P) =>
  `The operator gives '${path}', which is there already: rename or drop it first` as const;

/** A body's result as an operator's type shows it. The symbol becomes "...", which declaration files can spell. */
export type Closed<T> =
  T extends List<infer Item>
    ? List<Closed<Item>>
    : T extends MapOf<infer Key, infer Value>
      ? MapOf<Key, Closed<Value>>
      : T extends NotStruct | Unknown
        ? T
        : FromPairs<ClosedPairs<T, keyof T>>;

type ClosedPairs<T, K> = K extends keyof T ? Pair<K extends OthersKey ? "..." : K, Closed<T[K]>> : never;

/** The operator's result `T`, with the attributes that the caller's schema `S` has beside `Needs` put back. */
export type Restored<T, S, Needs> =
  T extends List<infer Item>
    ? List<Restored<Item, S, Needs>>
    : T extends MapOf<infer Key, infer Value>
      ? MapOf<Key, Restored<Value, S, Needs>>
      : T extends NotStruct | Unknown
        ? T
        : FromPairs<RestoredPairs<T, S, Needs, keyof T>>;

type RestoredPairs<T, S, Needs, K> = K extends keyof T
  ? NonNull<T[K]> extends OtherColumns<infer Path>
    ? OtherPairs<NonNull<DeclaredAt<S, Path>>, NonNull<DeclaredAt<Needs, Path>>, NullOf<T[K]>>
    : Pair<K, Restored<T[K], S, Needs>>
  : never;

type OtherPairs<Given, Needed, Null> = PairsOrNull<Given, Null, Exclude<keyof Given, keyof Needed>>;

/** Where an attribute that the body made has the name of one that is put back. */
export type RestoreProblem<T, S, Needs, Prefix extends string = ""> = T extends
  List<infer Item> | MapOf<unknown, infer Item>
  ? RestoreProblem<Item, S, Needs, Prefix>
  : T extends NotStruct | Unknown
    ? never
    : EachProblem<T, S, Needs, Prefix, keyof T>;

type EachProblem<T, S, Needs, Prefix extends string, K> = K extends keyof T & string
  ? NonNull<T[K]> extends OtherColumns
    ? ReturnType<typeof clash<`${Prefix}${Extract<RestoredPairs<T, S, Needs, K>["name"], keyof T> & string}`>>
    : RestoreProblem<T[K], S, Needs, `${Prefix}${K}.`> | EmptyProblem<NonNull<T[K]>, S, Needs, `${Prefix}${K}`>
  : never;

/** A struct ends up empty if the body drops the attributes that it needs, and the caller's struct has no others. */
type EmptyProblem<T, S, Needs, P extends string> = keyof T extends "..."
  ? [keyof Restored<T, S, Needs>] extends [never]
    ? ReturnType<typeof emptied<P>>
    : never
  : never;

export function restore(draft: Draft, plan: Plan, { prefix, placeholder }: Hiding): Plan {
  const restoredField = (field: Field, siblings: ReadonlySet<string>, parent: string): Field => {
    const name = field.name.startsWith(prefix) ? field.name.slice(prefix.length) : field.name;
    const column = parent + name;
    if (name !== field.name && siblings.has(name)) draft.refuse({ message: clash(column), column });
    return { name, type: restoredType(field.type, `${column}.`) };
  };
  const restoredType = (type: DataType, parent: string): DataType => {
    if (type.kind === "list") return { ...type, item: restoredType(type.item, parent) };
    if (type.kind === "map") return { ...type, value: restoredType(type.value, parent) };
    if (type.kind !== "struct") return type;
    const names = new Set(namesOf(type.fields));
    return { ...type, fields: type.fields.map((field) => restoredField(field, names, parent)) };
  };
  const kept = plan.fields.filter(({ name }) => name !== placeholder);
  const names = new Set(namesOf(kept));
  const attributes = kept.map((field) => {
    const { name, type } = restoredField(field, names, "");
    return { name, expr: renamed(columnRef(field), type) };
  });
  return project(plan, attributes);
}

const renamed = (expr: Expr, type: DataType): Expr =>
  typeText(expr.type) === typeText(type) ? expr : { kind: "retype", type, args: [expr], byPosition: true };
