import type { Aggregate, Call, Expr } from "../expr/node.js";
import type { Dialect } from "./dialect.js";
import type { AggregateSql, FunctionSql } from "./function-table.js";

// A node's builder gave it the settings of its name, which the type of a node does not keep.
export const functionOf = ({ functions }: Dialect, { name }: Call) => functions[name] as FunctionSql;
export const aggregateOf = ({ aggregates }: Dialect, { name }: Aggregate) => aggregates[name] as AggregateSql;

/** Whether this node itself, whatever its arguments do, can fail for some row. */
export function mayFail(dialect: Dialect, expr: Expr): boolean {
  if (expr.kind !== "call") return expr.kind === "udf" || expr.kind === "sql";
  const trait = functionOf(dialect, expr).mayFail ?? true;
  return typeof trait === "function" ? trait(expr, expr.settings) : trait;
}

/** Whether this node's own SQL must not be repeated. */
export function isVolatile(dialect: Dialect, expr: Expr): boolean {
  if (expr.kind !== "call") return expr.kind === "udf" || expr.kind === "sql";
  return functionOf(dialect, expr).isVolatile ?? false;
}

/** Whether this node may be null though no argument is. By default a boolean function may not. */
export function mayMakeNulls(dialect: Dialect, expr: Expr): boolean {
  if (!expr.type.nullable || expr.kind === "retype") return false;
  return expr.kind !== "call" || expr.type.kind !== "boolean" || (functionOf(dialect, expr).makesNulls ?? false);
}

/** Whether the argument is computed only for some rows, or once for each item of a list. */
export function isConditional(dialect: Dialect, expr: Expr, index: number): boolean {
  if (expr.kind === "struct") return expr.nullWith && index < expr.args.length - 1;
  if (expr.kind !== "call") return expr.kind === "lambda";
  return index > 0 && (functionOf(dialect, expr).shortCircuits ?? false);
}

/** Whether computing the node can shuffle the rows. */
export const losesOrder = (dialect: Dialect, expr: Expr): boolean =>
  expr.kind === "window" || (expr.kind === "call" && (functionOf(dialect, expr).losesOrder?.(expr) ?? false));
