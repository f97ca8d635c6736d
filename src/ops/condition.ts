import { invalid, test } from "../expr/build.js";
import { asCondition, plainBoolean, type ConditionTypeProblem } from "../expr/condition.js";
import { rowLevelProblem } from "../expr/level.js";
import type { Expr } from "../expr/node.js";
import { operand } from "../expr/operand.js";
import type { Scope } from "../expr/scope.js";
import type { IsAny, Or, Unknown } from "../schema/static.js";
import { balanced } from "../schema/utilities.js";
import type { ArgumentProblem, ArgumentType, IsUninferred, Returned } from "./argument.js";
import type { Draft } from "./draft.js";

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
