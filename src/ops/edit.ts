import { attributesOf, makeStruct, type Named } from "../expr/build.js";
import type { Plan } from "../plan/node.js";
import type { FromPairs, Pair, PairsWithout } from "../schema/pairs.js";
import type { DeclaredAt, Last, Parent } from "../schema/path.js";
import type { NonNull, NullOf } from "../schema/static.js";
import { columnsOf, project } from "./draft.js";

/** `S` with the attributes `Gone` of its struct at the path `Struct` replaced by the pairs `New`. `[]` is `S` itself. */
export type Edited<S, Struct, Gone, New extends Pair> = Struct extends [infer Head extends keyof S, ...infer Rest]
  ? FromPairs<PairsWithout<S, Head> | Pair<Head, Edited<NonNull<S[Head]>, Rest, Gone, New> | NullOf<S[Head]>>>
  : FromPairs<PairsWithout<S, Gone> | New>;

/** `S` with the pairs `New` in the place of the attribute at `Path`, if there is one. */
export type Replaced<S, Path, New extends Pair> = [Path] extends [never] ? S : Edited<S, Parent<Path>, Last<Path>, New>;

/** `S` with the attribute at `Path` of type `T`. */
export type Retyped<S, Path, T> = Replaced<S, Path, Pair<Last<Path>, T>>;

/** The names beside the attribute at `Path`. */
export type Siblings<S, Path> = Exclude<keyof NonNull<DeclaredAt<S, Parent<Path>>>, Last<Path>>;

/** The paths inside the struct `Name`: `Below<["a", "b"] | ["a"] | ["c", "d"], "a">` is `["b"]`. */
export type Below<Paths, Name> = Paths extends [Name, infer Next, ...infer Rest] ? [Next, ...Rest] : never;

export const below = (paths: readonly (readonly string[])[], name: string): string[][] =>
  paths.flatMap(([head, ...rest]) => (head === name && rest.length > 0 ? [rest] : []));

type Change = (attributes: readonly Named[]) => readonly Named[];

/** Changes the attributes of the struct at `parent`. A null struct stays null. */
export function edited(
  attributes: readonly Named[],
  [head, ...rest]: readonly string[],
  change: Change,
): readonly Named[] {
  if (head === undefined) return change(attributes);
  return attributes.map(({ name, expr }) => ({
    name,
    expr: name === head ? makeStruct(edited(attributesOf(expr), rest, change), expr) : expr,
  }));
}

type Replace = (old: Named, siblings: readonly Named[]) => Named | readonly Named[];

/** Puts what `change` gives in the place of the attribute at `path`. */
export const replaced = (attributes: readonly Named[], path: readonly string[], change: Replace): readonly Named[] =>
  edited(attributes, path.slice(0, -1), (siblings) =>
    siblings.flatMap((one) => (one.name === path.at(-1) ? change(one, siblings) : one)),
  );

export const replace = (plan: Plan, path: readonly string[], change: Replace): Plan =>
  project(plan, replaced(columnsOf(plan), path, change));

export const hasName = (attributes: readonly Named[], name: string): boolean =>
  attributes.some((one) => one.name === name);

export const taken = <Name extends string>(name: Name) =>
  `'${name}' is there already: choose another name, or drop it first` as const;

export type Taken<Name> = ReturnType<typeof taken<Name & string>>;
