import type { Named } from "../expr/build.js";
import type { Columns } from "../expr/column-types.js";
import { exprOf, type Expression } from "../expr/expression.js";
import type { HasDynamicKeys, HasDynamicLength, IsDynamicPath } from "../schema/dynamic.js";
import type { KeyName, SchemaOfPairs } from "../schema/pairs.js";
import type { Last, PathHint, PathProblem, Segments, TypeAt } from "../schema/path.js";
import type { Checked, IsAny, IsUnion, Unknown } from "../schema/static.js";
import { isRecord } from "../schema/value.js";
import {
  returned,
  rowArgument,
  type Argument,
  type ArgumentProblem,
  type ArgumentType,
  type Returned,
} from "./argument.js";
import type { Draft } from "./draft.js";
import type { CheckedEach } from "./each.js";
import { refuseRepeated, type ItemPair, type Repeated, type Twice } from "./repeated.js";

export interface Aliases<S> {
  readonly [alias: string]: Argument<S>;
}

/** What `select` and `groupBy` take. A lone `Expression` is allowed only so that its error can ask for a name. */
export type Item<S> =
  | PathHint<S>
  | readonly PathHint<S>[]
  | ReadonlySet<string>
  | Aliases<S>
  | Expression
  | ((c: Columns<S>) => Aliases<S> | Expression);

export const unnamed = "Give each column a name, in an object such as (c) => ({ total: c.price })";

type PathPair<S, P, At> =
  IsDynamicPath<S, P> extends true ? Unknown : ItemPair<P extends keyof S ? P : Last<Segments<S, P>>, TypeAt<S, P>, At>;

type AliasPairs<S, Map, At> =
  HasDynamicKeys<Map> extends true
    ? Unknown
    : { [K in keyof Map]: AliasPair<KeyName<K>, ArgumentType<S, Map[K]>, At> }[keyof Map];

type AliasPair<Name, Type, At> = Unknown extends Type ? Unknown : ItemPair<Name, Type, At>;

type ItemPairs<S, I, At> = true extends IsAny<I> | IsUnion<I>
  ? Unknown
  : I extends string
    ? PathPair<S, I, At>
    : I extends readonly unknown[]
      ? ListPairs<S, I, At>
      : I extends ReadonlySet<unknown>
        ? Unknown
        : AliasPairs<S, Returned<I>, At>;

type ListPairs<S, Paths extends readonly unknown[], At> =
  HasDynamicLength<Paths> extends true
    ? Unknown
    : { [I in keyof Paths]: PathPair<S, Paths[I], `${At & string}.${I & string}`> }[number];

type AllPairs<S, Items extends readonly unknown[]> =
  HasDynamicLength<Items> extends true ? Unknown : { [I in keyof Items]: ItemPairs<S, Items[I], I> }[number];

export type Selected<S, Items extends readonly unknown[]> = SchemaOfPairs<AllPairs<S, Items>>;

// The first test holds for `any`, and for an item that is not inferred yet.
type ItemProblem<S, I> = Expression | string extends I
  ? never
  : I extends string | ReadonlySet<unknown>
    ? PathProblem<S, I extends ReadonlySet<infer P> ? P : I>
    : ObjectProblem<S, I>;

type ObjectProblem<S, I> = I extends Expression | ((...args: never[]) => unknown)
  ? AliasesProblem<S, Returned<I>>
  : CheckedMembers<S, I, I extends readonly unknown[] ? PathProblem<S, I[number]> : AliasesProblem<S, I>>;

/** A list or a map with each sentence in the place of its member, so that the error underlines just that one. */
type CheckedMembers<S, I, Problem> = [Problem] extends [never]
  ? never
  : { [K in keyof I]: Checked<I[K], ArgumentProblem<S, I[K]>> };

type AliasesProblem<S, Map> =
  IsAny<Map> extends true
    ? never
    : Map extends Expression
      ? typeof unnamed
      : { [K in keyof Map]-?: ArgumentProblem<S, Map[K]> }[keyof Map];

/** `Items`, each checked. `Verb` is the problem that the verb has with them as a whole. */
export type CheckedItems<S, Items extends readonly unknown[], Verb> = CheckedEach<
  Item<S>,
  Items,
  { [I in keyof Items]: ItemProblem<S, Items[I]> },
  Twice<Repeated<Extract<AllPairs<S, Items>, ItemPair>>> | Verb,
  { [I in keyof Items]: Extract<ItemPairs<S, Items[I], I>, ItemPair>["name"] }
>;

export function itemAttributes(draft: Draft, items: readonly unknown[]): Named[] {
  const attributes = items.flatMap((item) => {
    if (typeof item === "string") return draft.attribute(item) ?? [];
    if (Array.isArray(item) || item instanceof Set) return [...item].flatMap((path) => draft.attribute(path) ?? []);
    return aliasesOf(draft, item).map(([name, value]) => ({ name, expr: rowArgument(draft, value) }));
  });
  refuseRepeated(draft, attributes);
  return attributes;
}

/** The entries of an object of aliases, or of the one that a callback returns. */
export function aliasesOf(draft: Draft, item: unknown): [string, unknown][] {
  const aliases = returned(item, draft.scope.columns());
  const lone = exprOf(aliases);
  if (!lone && isRecord(aliases)) return Object.entries(aliases);
  if (lone) draft.bind(lone);
  draft.refuse(unnamed);
  return [];
}
