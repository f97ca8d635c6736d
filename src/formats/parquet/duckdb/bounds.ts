import { DuckDBTypeId } from "@duckdb/node-api";
import type { FunctionName } from "../../../expr/catalogue.js";
import { conjuncts, copiedColumn, holds, type Expr } from "../../../expr/node.js";
import { exprEntries, exprsOf, readersIn, type Plan } from "../../../plan/node.js";
import type { Source } from "../../../plan/source.js";
import { isInteger } from "../../../schema/data-type.js";
import { microsecondsOf } from "../../../schema/value.js";
import type { StoredField } from "./footer.js";

// DuckDB skips row groups only for a filter on the bare stored column. A narrower integer, or a timestamp with a zone
// or in nanoseconds, has to be converted first. So the scan repeats such filters in the stored type.

/** The plan drops the rows whose `column` is below (`from`) or above (`to`) the `value`. */
export interface Bound {
  readonly column: string;
  readonly side: "from" | "to";
  readonly value: bigint | { readonly microseconds: bigint };
}

const sides: Partial<Record<FunctionName, readonly Bound["side"][]>> = {
  gt: ["from"],
  gte: ["from"],
  lt: ["to"],
  lte: ["to"],
  eq: ["from", "to"],
};

/** The bounds of the filters that every row of `source` goes through before any step but a projection. */
export function boundsOf(plan: Plan, source: Source): Bound[] {
  const readersOf = readersIn(plan);
  const bounds: Bound[] = [];
  /** From a name at this step to the source's column. */
  let columns = new Map<string | undefined, string | undefined>(source.fields.map(({ name }) => [name, name]));
  const columnOf = (expr: Expr) => {
    const column = copiedColumn(expr);
    return column && columns.get(column.name);
  };
  for (let [node, other] = readersOf(source); node && !other; [node, other] = readersOf(node)) {
    // A window, which the user's SQL may hold too, looks at the rows that a later filter drops.
    if (holds(exprsOf(node), "window", "sql")) break;
    if (node.kind === "filter") bounds.push(...conjuncts(node.condition).flatMap((part) => boundsIn(part, columnOf)));
    else if (node.kind !== "project") break;
    else columns = new Map(exprEntries(node).map(([expr, output]) => [output, columnOf(expr)]));
  }
  return bounds;
}

function boundsIn(condition: Expr, columnOf: (expr: Expr) => string | undefined): Bound[] {
  const [left, right] = condition.args;
  if (condition.kind !== "call" || !left || !right) return [];
  const [column, value] = [columnOf(left), valueOf(right)];
  if (column === undefined || value === undefined) return [];
  return (sides[condition.name] ?? []).map((side) => ({ column, side, value }));
}

function valueOf(expr: Expr): Bound["value"] | undefined {
  const value = expr.kind === "literal" ? expr.value : undefined;
  if (value === undefined || value === null) return undefined;
  if (expr.type.kind === "timestamp") return { microseconds: microsecondsOf(value) };
  if (typeof value === "bigint") return value;
  return typeof value === "number" && isInteger(expr.type) ? BigInt(value) : undefined;
}

/** The bound as a condition on the stored column, where the scan converts that. */
export function boundSql({ side, value }: Bound, { sqlName, type }: StoredField): string | undefined {
  if (type.misleadingStatistics) return undefined;
  const test = `${sqlName} ${side === "from" ? ">=" : "<="}`;
  if (typeof value === "bigint") return type.kind.startsWith("int") ? `${test} ${value}` : undefined;
  if (type.kind !== "timestamp") return undefined;
  const { microseconds } = value;
  if (type.id === DuckDBTypeId.TIMESTAMP_TZ) return `${test} make_timestamptz(CAST(${microseconds} AS BIGINT))`;
  const nanoseconds = microseconds * 1000n + (side === "to" ? 999n : 0n);
  if (BigInt.asIntN(64, nanoseconds) !== nanoseconds) return undefined;
  const instant = `make_timestamp_ns(CAST(${nanoseconds} AS BIGINT))`;
  if (type.id === DuckDBTypeId.TIMESTAMP_TZ_NS) return `${test} CAST(${instant} AS TIMESTAMPTZ_NS)`;
  return type.id === DuckDBTypeId.TIMESTAMP_NS ? `${test} ${instant}` : undefined;
}
