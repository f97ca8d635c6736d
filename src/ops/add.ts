import type { Pop } from "ts-toolbelt/out/List/Pop.js";
import type { Join } from "ts-toolbelt/out/String/Join.js";
import type { Split } from "ts-toolbelt/out/String/Split.js";
import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import { fieldNamed } from "../schema/data-type.js";
import type { IsDynamicPath } from "../schema/dynamic.js";
import type { FromPairs, KeyName, Pair, Pairs, PairsOrUnknown, SchemaOfPairs } from "../schema/pairs.js";
import {
  declaredAt,
  segmentsOf,
  type DeclaredAt,
  type ExactSegments,
  type Last,
  type PathProblem,
  type Segments,
  type TypeAt,
} from "../schema/path.js";
import type { NonNull, NotStruct, Or, Unknown } from "../schema/static.js";
import {
  returned,
  rowArgument,
  type ArgumentProblem,
  type ArgumentType,
  type IsUninferred,
  type Returned,
} from "./argument.js";
import { columnsOf, Draft, project } from "./draft.js";
import { edited, type Edited } from "./edit.js";
import type { AliasPairs } from "./items.js";
import { nestedKey, severalAttributes, type AreUninferred, type CheckedAliases } from "./several.js";

const exists = <P extends string>(path: P) => `'${path}' is there already: use update to change it` as const;

const noStruct = <P extends string>(path: P) =>
  `'${path}' is no struct, so it cannot take an attribute: choose a name without a dot` as const;

/** "a.b.c" gives `["a.b", "c"]`, and "a" undefined. */
type SplitLast<P> = P extends `${string}.${string}` ? [Join<Pop<Split<P, ".">>, ".">, Last<Split<P, ".">>] : undefined;

export type Added<S, P, V> = WithAttribute<S, P, ArgumentType<S, Returned<V>>>;

type WithAttribute<S, P, T> =
  IsDynamicPath<S, P> extends true ? Unknown : Unknown extends T ? Unknown : Inserted<S, P, T>;

type Inserted<S, P, T> =
  SplitLast<P> extends [infer Parent, infer Name extends string]
    ? Edited<S, Or<Segments<S, Parent>, []>, never, Pair<Name, T>>
    : FromPairs<Pairs<S> | Pair<P & string, T>>;

export type NewPathProblem<S, P> =
  IsDynamicPath<S, P> extends true
    ? never
    : [ExactSegments<S, P>] extends [never]
      ? ParentProblem<S, SplitLast<P>>
      : ReturnType<typeof exists<P & string>>;

type ParentProblem<S, Split> = Split extends [infer Parent extends string, string]
  ? Or<
      PathProblem<S, Parent>,
      NonNull<TypeAt<S, Parent>> extends NotStruct ? ReturnType<typeof noStruct<Parent>> : never
    >
  : never;

export type AddProblem<M extends Model, S, P, V> =
  IsUninferred<V> extends true ? never : Or<ArgumentProblem<S, Returned<V>, true>, ModelProblem<M, Added<S, P, V>>>;

export function add(frame: Frame, givenPath: unknown, value: unknown): Frame {
  const draft = new Draft("add", frame);
  const path = draft.name(givenPath);
  const dot = path.lastIndexOf(".");
  const isThere = segmentsOf(frame.plan.fields, path) !== undefined;
  if (isThere) draft.refuse({ message: exists(path), column: path });
  const parent = dot < 0 || isThere ? [] : parentOf(draft, path.slice(0, dot));
  const expr = rowArgument(draft, returned(value, draft.scope.columns()));
  draft.stopIfRefused();
  const attributes = edited(columnsOf(frame.plan), parent, (old) => [...old, { name: path.slice(dot + 1), expr }]);
  return draft.finish(project(frame.plan, attributes));
}

function parentOf(draft: Draft, path: string): string[] {
  const segments = draft.segments(path);
  if (segments && declaredAt(draft.frame.plan.fields, segments)?.kind !== "struct") {
    draft.refuse({ message: noStruct(path), column: path });
  }
  return segments ?? [];
}

export type AddedAll<S, V> =
  AreUninferred<V> extends true ? Unknown : SchemaOfPairs<PairsOrUnknown<S> | AliasPairs<S, Returned<V>>>;

/** A dot is part of a top-level name, unless it could be taken for a path into a struct. */
type NewNameProblem<S, Name extends string> = S extends Unknown
  ? never
  : Name extends keyof S
    ? ReturnType<typeof exists<Name>>
    : SplitLast<Name> extends [infer Parent, string]
      ? [NonNull<DeclaredAt<S, ExactSegments<S, Parent>>>] extends [NotStruct]
        ? never
        : ReturnType<typeof nestedKey<Name>>
      : never;

type KeyProblems<S, Map> = { [K in keyof Map]-?: NewNameProblem<S, KeyName<K>> };

export type NewColumns<M extends Model, S, V> = CheckedAliases<
  S,
  V,
  KeyProblems<S, Returned<V>>,
  ModelProblem<M, AddedAll<S, V>>
>;

export function addAll(frame: Frame, columns: unknown): Frame {
  const draft = new Draft("add", frame);
  const { fields } = frame.plan;
  const added = severalAttributes(draft, columns);
  for (const { name } of added) {
    const parent = name.includes(".") ? segmentsOf(fields, name.slice(0, name.lastIndexOf("."))) : undefined;
    const isPath = parent && declaredAt(fields, parent)?.kind === "struct";
    if (fieldNamed(fields, name)) draft.refuse({ message: exists(name), column: name });
    else if (isPath) draft.refuse({ message: nestedKey(name), column: name });
  }
  return draft.finish(project(frame.plan, [...columnsOf(frame.plan), ...added]));
}
