import { invalid, test } from "../expr/build.js";
import type { Columns } from "../expr/column-types.js";
import { asCondition, plainBoolean, type ConditionTypeProblem } from "../expr/condition.js";
import { exprOf, type Expression, type LevelOf, type PlainValue, type TypeOf } from "../expr/expression.js";
import { rowLevelProblem, type RowLevelProblem } from "../expr/level.js";
import type { Expr } from "../expr/node.js";
import { operand } from "../expr/operand.js";
import type { Scope } from "../expr/scope.js";
import { callWithColumns } from "../expr/truthiness/callback.js";
import type { IsDynamicPath } from "../schema/dynamic.js";
import type { IsDeclared, NotStatic } from "../schema/not-static.js";
import type { PathHint, PathProblem, TypeAt } from "../schema/path.js";
import type { IsAny, IsUnion, Or, Unknown } from "../schema/static.js";
import { balanced } from "../schema/utilities.js";
import type { Draft } from "./draft.js";

/** What a verb takes for a value: a string names a column, and any other plain value is a literal. */
export type Argument<S> = PathHint<S> | Expression | Exclude<PlainValue, string>;

/** What a verb's callback gets. */
export type ColumnsFor<S> = IsDeclared<S> extends true ? NotStatic : Columns<S>;

export type OrCallback<S, Given> = Given | ((c: ColumnsFor<S>) => Given);

export type Returned<V> = V extends (...args: never[]) => infer Result ? Result : V;

/**
 * Whether `V` is still its constraint. The compiler checks a call once before it looks into callbacks, and again
 * after an error; there is nothing to say about `V` then.
 */
export type IsUninferred<V> = IsAny<V> extends true ? false : Expression | boolean extends V ? true : false;

/** The type of an argument; `Unknown` if only the running program knows it, as for a union of two types. */
export type ArgumentType<S, V> =
  IsAny<V> extends true ? Unknown : IsUnion<V> extends false ? OneType<S, V> : CommonType<S, V>;

/** The type of `flag ? a : b`, if both have the same. */
type CommonType<S, V> =
  IsUninferred<V> extends true ? never : IsUnion<EachType<S, V>> extends false ? OneType<S, V> : Unknown;

type OneType<S, V> = V extends string ? (IsDynamicPath<S, V> extends true ? Unknown : PathType<S, V>) : ComputedType<V>;

/** After the error for `add("source", "web")`, later steps see the text that was meant. */
type PathType<S, P> = P extends keyof S ? S[P] : Or<TypeAt<S, P>, "string">;

// An operand of type `any` makes the level of every expression computed from it `any`.
type ComputedType<V> = IsAny<LevelOf<V>> extends true ? Unknown : TypeOf<V>;

type EachType<S, V> = V extends unknown ? [OneType<S, V>] : never;

export type ArgumentLevel<V> = V extends string ? "row" : LevelOf<V>;

/** Why `V` has no value for each row of `S`. `AsValue` is true where a literal would make sense. */
export type ArgumentProblem<S, V, AsValue = false> = true extends IsAny<V> | IsUninferred<V>
  ? never
  : V extends string
    ? PathProblem<S, V, AsValue>
    : RowLevelProblem<LevelOf<V>>;

/** What a callback returns, or else `value` itself. An invalid column is callable too, but is no callback. */
export function returned(value: unknown, ...parameters: unknown[]): unknown {
  return isCallback(value) ? callWithColumns(value, parameters) : value;
}

export const isCallback = (value: unknown): value is (...parameters: unknown[]) => unknown =>
  typeof value === "function" && !exprOf(value);

export function argument(draft: Draft, value: unknown, asValue = false): Expr {
  return draft.bind(typeof value === "string" ? draft.scope.find(value, asValue) : operand(value));
}

export function rowArgument(draft: Draft, value: unknown): Expr {
  const expr = argument(draft, value, true);
  draft.refuse(rowLevelProblem(expr));
  return expr;
}

export type ConditionProblem<S, V> = IsUninferred<V> extends true ? never : ValueProblem<S, Returned<V>>;

type ValueProblem<S, V> =
  IsAny<V> extends true
    ? never
    : V extends boolean
      ? typeof plainBoolean
      : Or<ArgumentProblem<S, V>, TypeProblem<ArgumentType<S, V>>>;

type TypeProblem<T> = Unknown extends T ? never : ConditionTypeProblem<T>;

/** A verb's argument as a boolean for each row. */
export function rowCondition(draft: Draft, given: unknown, scopes?: readonly Scope[]): Expr {
  const value = typeof given === "string" && !scopes ? draft.scope.find(given) : operand(given);
  const expr = draft.bind(typeof given === "boolean" ? invalid(plainBoolean) : asCondition(value), scopes);
  draft.refuse(rowLevelProblem(expr));
  return expr;
}

/** One or more conditions joined by `and`. */
export const allOf = (conditions: readonly Expr[]): Expr => balanced(conditions, (a, b) => test("and", a, b));
