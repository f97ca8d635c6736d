import type { Level } from "./expression.js";
import type { Expr } from "./node.js";

/** The level of an aggregate over level `L`. */
export type Aggregated<L, Own extends Level = "aggregate"> = [L] extends ["row"] ? Own : "nested";

/** The level of `x.fillNull(0)` for an `x` at level `L`: an aggregate then has a value even without rows. */
export type NullReplaced<L> = L extends "aggregate" ? "total" : L;

/** The levels of functions that have a value only in a window. */
export type WindowOnly = "sequence" | "rank";

/** `null` if a value at level `L` is null when there are no rows to aggregate. */
export type NullWithoutRows<L> = L extends "aggregate" ? null : never;

const insideRow = "An aggregate has no value for a single row: use groupBy(…).agg(…), or .over(…) for a window";
const noWindow = "A rank, a row number, lag, lead and a fill need a window: add .over({ partitionBy, orderBy })";
export const insideAggregate = "An aggregate cannot hold another: aggregate in two steps";
const bareColumn = <Name extends string>(name: Name) =>
  `'${name}' is no aggregate: use one such as .sum() or .max(), or group by the column` as const;

export type RowLevelProblem<L> = [L] extends ["row"]
  ? never
  : "nested" extends L
    ? typeof insideAggregate
    : [L & WindowOnly] extends [never]
      ? typeof insideRow
      : typeof noWindow;

export type GroupLevelProblem<Name extends string, L> = "nested" extends L
  ? typeof insideAggregate
  : [L] extends ["aggregate" | "total"]
    ? never
    : ReturnType<typeof bareColumn<Name>>;

export function rowLevelProblem(expr: Expr): string | undefined {
  const levels = levelsOf(expr);
  if (levels.every((level) => level === "row")) return undefined;
  if (levels.includes("nested")) return insideAggregate;
  return levels.some(isWindowOnly) ? noWindow : insideRow;
}

export function groupLevelProblem(name: string, expr: Expr): string | undefined {
  const levels = levelsOf(expr);
  if (levels.includes("nested")) return insideAggregate;
  return levels.every(isAggregated) ? undefined : bareColumn(name);
}

export const isAggregated = (level: Level): boolean => level === "aggregate" || level === "total";
export const isWindowOnly = (level: Level): boolean => level === "sequence" || level === "rank";

// Sub-expressions may be shared, and then a plain walk takes exponential time.
const known = new WeakMap<Expr, readonly Level[]>();

export function levelsOf(expr: Expr): readonly Level[] {
  const levels = known.get(expr) ?? [...new Set(findLevels(expr))];
  known.set(expr, levels);
  return levels;
}

function findLevels(expr: Expr): readonly Level[] {
  if (expr.kind === "column" || expr.kind === "window") return ["row"];
  if (expr.kind === "invalid") return [];
  if (expr.kind === "call" && expr.name === "coalesce") {
    return expr.args.reduce<readonly Level[]>(
      (earlier, arg) => [...(arg.type.nullable ? earlier : earlier.map(nullReplaced)), ...levelsOf(arg)],
      [],
    );
  }
  const inner = expr.args.flatMap(levelsOf);
  if (expr.kind === "call" && expr.acceptsNulls) return inner.map(nullReplaced);
  if (expr.kind !== "aggregate") return inner;
  if (inner.some((level) => level !== "row")) return ["nested"];
  return [expr.level ?? "aggregate"];
}

const nullReplaced = (level: Level): Level => (level === "aggregate" ? "total" : level);
