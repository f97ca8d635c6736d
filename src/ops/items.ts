import type { Named } from "../expr/build.js";
import { exprOf, type Expression } from "../expr/expression.js";
import { nameOfCol, type NameOfCol } from "../expr/functions/col.js";
import type { HasDynamicKeys, HasDynamicLength, IsDynamicPath, IsDynamicSelector } from "../schema/dynamic.js";
import type { KeyName, SchemaOfPairs } from "../schema/pairs.js";
import { segmentsOf, type Last, type PathHint, type PathProblem, type Segments, type TypeAt } from "../schema/path.js";
import type { Matched, Selector, SelectorProblem } from "../schema/selector.js";
import type { Checked, IsAny, IsUnion, Unknown } from "../schema/static.js";
import { isRecord } from "../schema/value.js";
import {
  returned,
  rowArgument,
  type Argument,
  type ArgumentProblem,
  type ArgumentType,
  type ColumnsFor,
  type Returned,
} from "./argument.js";
import type { Draft } from "./draft.js";
import type { CheckedEach } from "./each.js";
import { refuseRepeated, type ItemPair, type Repeated, type Twice } from "./repeated.js";

export interface Aliases<S> {
  readonly [alias: string]: Argument<S>;
}

/** Aliases, or a callback that gives them. A lone `Expression` is allowed so that its error can ask for a name. */
export type AliasesArgument<S> = Aliases<S> | Expression | ((c: ColumnsFor<S>) => Aliases<S> | Expression);

/** What `select` and `groupBy` take. */
export type Item<S> = PathHint<S> | Selector | readonly Item<S>[] | ReadonlySet<string> | AliasesArgument<S>;

export const unnamed = "Give each column a name, in an object such as (c) => ({ total: c.price })";

type LastName<S, P> = P extends keyof S ? P : Last<Segments<S, P>>;

type PathPair<S, P, At> = IsDynamicPath<S, P> extends true ? Unknown : ItemPair<LastName<S, P>, TypeAt<S, P>, At>;

/** A `col` states its type, so its pair is known even in an `Unknown` schema, unless its name may be a path. */
type ColPair<S, P, T, At> = [P] extends [never]
  ? never
  : IsDynamicPath<P extends `${string}.${string}` ? S : {}, P> extends true
    ? Unknown
    : AliasPair<S extends Unknown ? P : LastName<S, P>, T, At>;

/** All selectors have one `at`, so a column that two of them match is not there twice. */
type SelectorPairs<S, K> = K extends keyof S ? ItemPair<K, S[K], "selector"> : never;

/** The paths that items name themselves, in lists too. */
type OwnPaths<I> = I extends string ? I : I extends readonly unknown[] ? PathsInList<I> : NameOfCol<I>;

type PathsInList<List extends readonly unknown[]> = number extends List["length"] ? never : OwnPaths<List[number]>;

export type AliasPairs<S, Map, At = never> =
  HasDynamicKeys<Map> extends true
    ? Unknown
    : { [K in keyof Map]: AliasPair<KeyName<K>, ArgumentType<S, Map[K]>, At> }[keyof Map];

type AliasPair<Name, Type, At> = Unknown extends Type ? Unknown : ItemPair<Name, Type, At>;

/** The pairs of the item `I`, which stands at the place `At` among `All`. */
type ItemPairs<S, I, At, All> = true extends IsAny<I> | IsChoice<I>
  ? Unknown
  : I extends string
    ? PathPair<S, I, At>
    : I extends readonly unknown[]
      ? ListPairs<S, I, At, All>
      : ObjectPairs<S, I, At, All>;

/** `IsUnion` does not see `flag ? col("a", T) : col("b", T)`, since each of the two passes for the other. */
type IsChoice<I, Both = I> = I extends string
  ? IsUnion<I, Both>
  : [Both, OwnPaths<Both>] extends [I, OwnPaths<I>]
    ? false
    : true;

type ObjectPairs<S, I, At, All> =
  I extends ReadonlySet<unknown>
    ? Unknown
    : I extends Selector
      ? // After the error for a selector that matches nothing, later steps stay quiet.
        true extends IsDynamicSelector<S, I> | ([Matched<S, I>] extends [never] ? true : false)
        ? Unknown
        : SelectorPairs<S, Exclude<Matched<S, I>, OwnPaths<All>>>
      : I extends Expression
        ? ColPair<S, NameOfCol<I>, ArgumentType<S, I>, At>
        : AliasPairs<S, Returned<I>, At>;

type ListPairs<S, Items extends readonly unknown[], At, All> =
  HasDynamicLength<Items> extends true
    ? Unknown
    : { [I in keyof Items]: ItemPairs<S, Items[I], `${At & string}.${I & string}`, All> }[number];

type AllPairs<S, Items extends readonly unknown[]> =
  HasDynamicLength<Items> extends true ? Unknown : { [I in keyof Items]: ItemPairs<S, Items[I], I, Items> }[number];

export type Selected<S, Items extends readonly unknown[]> = SchemaOfPairs<AllPairs<S, Items>>;

// The first test holds for `any`, and for an item that is not inferred yet.
type ItemProblem<S, I> = Expression | string extends I
  ? never
  : I extends string | ReadonlySet<unknown>
    ? PathProblem<S, I extends ReadonlySet<infer P> ? P : I>
    : ObjectProblem<S, I>;

type ObjectProblem<S, I> = I extends readonly unknown[]
  ? CheckedList<I, { [K in keyof I]: ItemProblem<S, I[K]> }>
  : I extends Selector
    ? SelectorProblem<S, I>
    : I extends Expression
      ? ColProblem<S, NameOfCol<I>>
      : I extends (...args: never[]) => infer Map
        ? AliasesProblem<S, Map>
        : CheckedValues<S, I>;

type ColProblem<S, P> = [P] extends [never] ? typeof unnamed : PathProblem<S, P>;

// These two put each sentence in the place of its member, so that the error underlines just that one.

type CheckedList<List, Own extends readonly unknown[]> = [Own[number]] extends [never]
  ? never
  : {
      [K in keyof List]: [Own[K & keyof Own]] extends [string]
        ? Checked<List[K], Own[K & keyof Own]>
        : Own[K & keyof Own];
    };

type CheckedValues<S, Map> = [AliasesProblem<S, Map>] extends [never]
  ? never
  : { [K in keyof Map]: Checked<Map[K], ArgumentProblem<S, Map[K], true>> };

export type AliasesProblem<S, Map> =
  IsAny<Map> extends true
    ? never
    : Map extends Expression
      ? typeof unnamed
      : { [K in keyof Map]-?: ArgumentProblem<S, Map[K], true> }[keyof Map];

/** `Items`, each checked. `Verb` is the problem that the verb has with them as a whole. */
export type CheckedItems<S, Items extends readonly unknown[], Verb> = CheckedEach<
  Item<S>,
  Items,
  { [I in keyof Items]: ItemProblem<S, Items[I]> },
  Twice<Repeated<Extract<AllPairs<S, Items>, ItemPair>>> | Verb,
  { [I in keyof Items]: Extract<ItemPairs<S, Items[I], I, Items>, ItemPair>["name"] }
>;

const flattened = (item: unknown): unknown[] =>
  Array.isArray(item) || item instanceof Set ? [...item].flatMap(flattened) : [item];

export function itemAttributes(draft: Draft, items: readonly unknown[]): Named[] {
  const attributes = draft
    .resolved(flattened(items), (item) => nameOfCol(item) ?? item)
    .flatMap((item) => {
      if (typeof item === "string") return draft.attribute(item) ?? [];
      const path = nameOfCol(item);
      if (path === undefined) return aliasAttributes(draft, item);
      return { name: segmentsOf(draft.frame.plan.fields, path)?.at(-1) ?? path, expr: rowArgument(draft, item) };
    });
  refuseRepeated(draft, attributes);
  return attributes;
}

export const aliasAttributes = (draft: Draft, item: unknown): Named[] =>
  aliasesOf(draft, item).map(([name, value]) => ({ name, expr: rowArgument(draft, value) }));

/** The entries of an object of aliases, or of the one that a callback returns. */
export function aliasesOf(draft: Draft, item: unknown): [string, unknown][] {
  const aliases = returned(item, draft.scope.columns());
  const lone = exprOf(aliases);
  if (!lone && isRecord(aliases) && !isOpaque(aliases)) return Object.entries(aliases);
  if (lone) draft.bind(lone);
  draft.refuse(unnamed);
  return [];
}

/** A selector, a sort key or a dataset has only symbols as keys, and would pass for `{}`. */
const isOpaque = (record: object): boolean => Object.keys(record).length === 0 && Reflect.ownKeys(record).length > 0;
