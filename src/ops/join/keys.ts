import { unwatchedColumn } from "../../expr/column.js";
import type { Expression } from "../../expr/expression.js";
import { compare } from "../../expr/functions/comparison.js";
import type { Expr } from "../../expr/node.js";
import type { Scope } from "../../expr/scope.js";
import { equalityProblems, type EqualityProblem } from "../../schema/comparable.js";
import { fieldNamed, type DataType } from "../../schema/data-type.js";
import type { HasDynamicKeys, HasDynamicPath, IsDynamic, IsWideString } from "../../schema/dynamic.js";
import type { DidYouMean, Nearest } from "../../schema/nearest.js";
import type { KeyName } from "../../schema/pairs.js";
import { missingPath, segmentsOf, type ExactSegments, type noSuchColumn } from "../../schema/path.js";
import type { Resolved, Selector, SelectorProblem } from "../../schema/selector.js";
import type { IsAny, IsUnion, Or, Unknown } from "../../schema/static.js";
import { unify, type Alike } from "../../schema/unify.js";
import { isOptions } from "../../schema/value.js";
import type { AsList, ByName, ColumnList, NameHint } from "../columns.js";
import type { Draft } from "../draft.js";
import { differing, sides, type Differs } from "../match.js";

/** Keys whose names differ: `{ left: "right" }`. */
export type KeyMap<S, R> = ByName<S, NameHint<R>>;

export type JoinKeys<S, R> = NameHint<S> | ColumnList<S> | KeyMap<S, R>;

type SameNames = readonly unknown[] | Selector;

/** What joins by a condition, or by nothing. */
export type NoKeys = Expression | CallableFunction | undefined;

/** The keys' names on the left side. */
export type LeftKeys<S, On> = On extends string
  ? On
  : On extends SameNames
    ? Resolved<S, AsList<On>[number]>
    : On extends NoKeys
      ? never
      : KeyName<keyof On>;

/** The right side's name for the left key `K`. */
export type RightKey<On, K extends string> = On extends string | SameNames
  ? K
  : On extends { readonly [Left in K]: infer Name extends string }
    ? Name
    : never;

export type RightKeys<S, On> = On extends string | SameNames | NoKeys ? LeftKeys<S, On> : On[keyof On];

export type AreDynamicKeys<On> = true extends IsAny<On> | IsUnion<On>
  ? true
  : On extends string
    ? IsDynamic<On>
    : On extends SameNames
      ? HasDynamicPath<{}, AsList<On>>
      : On extends NoKeys
        ? false
        : IsDynamicMap<On>;

type IsDynamicMap<On> = true extends HasDynamicKeys<On> | { [K in keyof On]: IsDynamic<On[K]> }[keyof On]
  ? true
  : false;

const nestedKey = <P extends string>(path: P) =>
  `'${path}' is nested, and only top-level keys join by name: use (l, r) => a condition` as const;

/** Why `K` is no column of one side. At run time `SchemaError` adds the side. For "" the names are completions. */
export type SideProblem<S, K extends string, Side extends string> = K extends keyof S
  ? never
  : S extends Unknown
    ? never
    : K extends ""
      ? Or<keyof S & string, ReturnType<typeof noSuchColumn<K>>>
      : `${MissingKey<S, K>} (on the ${Side} side)${DidYouMean<Nearest<K, keyof S>>}`;

type MissingKey<S, K extends string> = [ExactSegments<S, K>] extends [never]
  ? ReturnType<typeof noSuchColumn<K>>
  : ReturnType<typeof nestedKey<K>>;

export type KeysProblem<S, R, On> =
  | EachKeyProblem<S, R, On, LeftKeys<S, On>>
  | (On extends SameNames ? EachSelectorProblem<S, AsList<On>[number]> : never);

type EachSelectorProblem<S, I> = I extends Selector ? SelectorProblem<S, I> : never;

type EachKeyProblem<S, R, On, K> = K extends string ? KeyProblem<S, R, K, RightKey<On, K>> : never;

type KeyProblem<S, R, Left extends string, Right extends string> =
  IsWideString<Left | Right> extends true
    ? never
    : [Left, Right] extends [keyof S, keyof R]
      ? KeyTypeProblem<Left, S[Left & keyof S], R[Right & keyof R]>
      : Or<SideProblem<S, Left, "left">, SideProblem<R, Right, "right">>;

type KeyTypeProblem<K extends string, A, B> =
  Alike<A, B> extends true ? EqualityProblem<Record<K, A>> : Differs<K, A, B, typeof sides>;

/** A key's column on each side. */
export type Key = Readonly<Record<"left" | "right", { readonly name: string; readonly expr: Expr }>>;

/** The keys that a name, a list or a `KeyMap` gives. It stops the `draft` if one of them has a problem. */
export function keysOf(draft: Draft, left: Scope, right: Scope, on: unknown): Key[] {
  const sameNames = () => [...new Set(draft.resolved([on].flat()))].map((name) => [name, name]);
  const pairs = isOptions(on) ? Object.entries(on).filter(([, name]) => name !== undefined) : sameNames();
  const keys = pairs.flatMap(([a, b]) => keyOf(draft, left, right, draft.name(a), draft.name(b)) ?? []);
  return keys.length < pairs.length ? draft.stop() : keys;
}

function keyOf(draft: Draft, left: Scope, right: Scope, name: string, rightName: string): Key | undefined {
  const a = keyType(draft, left, name);
  const b = keyType(draft, right, rightName);
  if (!a || !b) return undefined;
  const problems = unify(a, b) ? equalityProblems([{ name, type: a }]) : [differing(name, a, b, sides)];
  draft.refuse(...problems);
  if (problems.length > 0) return undefined;
  return { left: { name, expr: left.at([name]) }, right: { name: rightName, expr: right.at([rightName]) } };
}

export const compareKey = (how: "eq" | "gte" | "lte", { left, right }: Key): Expr =>
  compare(how)(left.expr, unwatchedColumn(right.expr));

export function keyType(draft: Draft, { input, side }: Scope, name: string): DataType | undefined {
  const type = fieldNamed(input.fields, name)?.type;
  if (type) return type;
  const isNested = segmentsOf(input.fields, name) !== undefined;
  draft.refuse({ ...(isNested ? { message: nestedKey(name), column: name } : missingPath(input.fields, name)), side });
  return undefined;
}
