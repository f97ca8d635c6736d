import { withNullable, type DataType } from "../schema/data-type.js";
import type { NonNull } from "../schema/static.js";
import { unify, type Unify } from "../schema/unify.js";
import { invalid, isInvalid, nullOf, retype } from "./build.js";
import { exprOf, type Expression, type PlainType, type TypeOf } from "./expression.js";
import type { Expr } from "./node.js";
import {
  alikeOperand,
  mismatch,
  notAValue,
  operand,
  type OperandProblem,
  type OtherType,
  type PlainProblem,
} from "./operand.js";

// Values of which one is chosen, such as the branches of `when`, have one type. Plain values take that of the columns
// among them. These types fold over the values: `T` is the type of the columns so far, `Plain` the plain values.

export const onlyNulls = 'Only nulls have no type: give one, as in lit(null, nullable("int32"))';

/** Why `O` cannot join the values so far. */
export type AlternativeProblem<T, Plain, O> = O extends null
  ? never
  : [T] extends [never]
    ? O extends Expression
      ? OperandProblem<TypeOf<O>, Plain>
      : [PlainType<O>] extends [never]
        ? typeof notAValue
        : [PlainType<Plain>] extends [PlainType<O>]
          ? never
          : OtherType<PlainType<Plain>, PlainType<O>>
    : O extends Expression
      ? OperandProblem<T, O>
      : PlainProblem<T, O>;

export type WithColumn<T, O> = [O] extends [Expression]
  ? [T] extends [never]
    ? NonNull<TypeOf<O>>
    : Unify<T, NonNull<TypeOf<O>>>
  : T;

export type WithPlain<Plain, O> = Plain | Exclude<O, Expression | null>;

/** The one type, never nullable. */
export type Common<T, Plain> = [T] extends [never] ? PlainType<Plain> : T;

/** What gives the values their type: the first column, or else the first plain value. */
function modelOf(values: readonly unknown[]): Expr {
  let model: Expr | undefined;
  for (const value of values.filter((one) => one !== null)) {
    const expr = operand(value);
    if (exprOf(value) || isInvalid(expr)) return expr;
    if (model && model.type.kind !== expr.type.kind) return mismatch(model.type, expr);
    model ??= expr;
  }
  return model ?? invalid(onlyNulls);
}

/** `values` as nodes of one type, each nullable as it was. Any may be a mistake. */
export function alternatives(values: readonly unknown[]): Expr[] {
  const model = modelOf(values);
  if (isInvalid(model)) return values.map((value) => invalid(undefined, [model, exprOf(value) ?? model]));
  const exprs = values.map((value) => (value === null ? nullOf(model.type) : alikeOperand(model.type, value)));
  const type = exprs.reduce<DataType>((all, expr) => unify(all, expr.type) ?? all, model.type);
  return exprs.map((expr) => (isInvalid(expr) ? expr : retype(expr, withNullable(type, expr.type.nullable))));
}
