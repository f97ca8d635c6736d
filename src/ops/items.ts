import type { Named } from "../expr/build.js";
import type { Columns } from "../expr/column-types.js";
import { exprOf, type Expression } from "../expr/expression.js";
import type { HasDynamicKeys, HasDynamicLength, IsDynamicPath } from "../schema/dynamic.js";
import type { FromPairs, Pair } from "../schema/pairs.js";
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

export interface Aliases<S> {
  readonly [alias: string]: Argument<S>;
}

/** What `select` and `groupBy` take. A lone `Expression` is let in only to be told that it needs a name. */
export type Item<S> =
  | PathHint<S>
  | readonly PathHint<S>[]
  | ReadonlySet<string>
  | Aliases<S>
  | Expression
  | ((c: Columns<S>) => Aliases<S> | Expression);

export const unnamed = "Give each column a name, in an object such as (c) => ({ total: c.price })";

const twice = <Name extends string>(name: Name) =>
  `'${name}' would be there twice: give one of them another name` as const;

/** A pair that knows which item gave it, so that two of one name stay apart. */
interface Picked<Name = string, Type = unknown, At = unknown> extends Pair<Name, Type> {
  at: At;
}

type PathPair<S, P, At> =
  IsDynamicPath<S, P> extends true ? Unknown : Picked<P extends keyof S ? P : Last<Segments<S, P>>, TypeAt<S, P>, At>;

export type KeyName<K> = K extends string | number ? `${K}` : never;

type AliasPairs<S, Map, At> =
  HasDynamicKeys<Map> extends true
    ? Unknown
    : { [K in keyof Map]: AliasPair<KeyName<K>, ArgumentType<S, Map[K]>, At> }[keyof Map];

type AliasPair<Name, Type, At> = Unknown extends Type ? Unknown : Picked<Name, Type, At>;

type ItemPairs<S, I, At> = true extends IsAny<I> | IsUnion<I>
  ? Unknown
  : I extends string
    ? PathPair<S, I, At>
    : I extends readonly unknown[]
      ? HasDynamicLength<I> extends true
        ? Unknown
        : { [J in keyof I]: PathPair<S, I[J], `${At & string}.${J & string}`> }[number]
      : I extends ReadonlySet<unknown>
        ? Unknown
        : AliasPairs<S, Returned<I>, At>;

type AllPairs<S, Items extends readonly unknown[]> =
  HasDynamicLength<Items> extends true ? Unknown : { [I in keyof Items]: ItemPairs<S, Items[I], I> }[number];

/** The schema of pairs, unless one of them is `Unknown`. Unlike `[P]`, `P | 0` hands on the error type of a typo. */
export type SchemaOfPairs<P> = P | 0 extends Pair | 0 ? FromPairs<Extract<P, Pair>> : Unknown;

export type Selected<S, Items extends readonly unknown[]> = SchemaOfPairs<AllPairs<S, Items>>;

export type Twice<Name> = ReturnType<typeof twice<Name & string>>;

/** The names that more than one of `P` has. */
export type Repeated<P extends { name: PropertyKey; at: unknown }> = [P] extends [never]
  ? never
  : RepeatedKeys<{
      [Each in P as Each["name"]]: Each["at"];
    }>;

type RepeatedKeys<Places, K extends keyof Places = keyof Places> = K extends unknown
  ? IsUnion<Places[K]> extends false
    ? never
    : K
  : never;

type ItemProblem<S, I> =
  IsAny<I> extends true
    ? never
    : Expression | string extends I
      ? never
      : I extends string
        ? PathProblem<S, I>
        : I extends ReadonlySet<infer P>
          ? PathProblem<S, P>
          : I extends Expression | ((...args: never[]) => unknown)
            ? AliasesProblem<S, Returned<I>>
            : [I extends readonly unknown[] ? PathProblem<S, I[number]> : AliasesProblem<S, I>] extends [never]
              ? never
              : { [K in keyof I]: Checked<I[K], ArgumentProblem<S, I[K]>> };

type AliasesProblem<S, Map> =
  IsAny<Map> extends true
    ? never
    : Map extends Expression
      ? typeof unnamed
      : { [K in keyof Map]-?: ArgumentProblem<S, Map[K]> }[keyof Map];

/** `Items`, each checked, with the verb's own problem `Whole`. */
export type CheckedItems<S, Items extends readonly unknown[], Whole> = CheckedEach<
  Item<S>,
  Items,
  { [I in keyof Items]: ItemProblem<S, Items[I]> },
  Twice<Repeated<Extract<AllPairs<S, Items>, Picked>>> | Whole,
  { [I in keyof Items]: Extract<ItemPairs<S, Items[I], I>, Picked>["name"] }
>;

export function itemAttributes(draft: Draft, items: readonly unknown[]): Named[] {
  const attributes = items.flatMap((item) => {
    if (typeof item === "string") return pathAttributes(draft, [item]);
    if (Array.isArray(item) || item instanceof Set) return pathAttributes(draft, [...item]);
    return aliasesOf(draft, item).map(([name, value]) => ({ name, expr: rowArgument(draft, value) }));
  });
  refuseRepeated(draft, attributes);
  return attributes;
}

function pathAttributes(draft: Draft, paths: readonly unknown[]): Named[] {
  return paths.flatMap((path) => {
    const segments = draft.segments(path);
    return segments ? [{ name: segments.at(-1) ?? "", expr: draft.scope.at(segments) }] : [];
  });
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

export function refuseRepeated(draft: Draft, attributes: readonly { readonly name: string }[]): void {
  const seen = new Set<string>();
  for (const { name } of attributes) {
    if (seen.has(name)) draft.refuse({ message: twice(name), column: name });
    seen.add(name);
  }
}
