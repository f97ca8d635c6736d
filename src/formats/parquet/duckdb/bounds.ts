import { DuckDBTypeId } from "@duckdb/node-api";
import { nodesIn, type Expr } from "../../../expr/node.js";
import { inputsOf, type Plan } from "../../../plan/node.js";
import type { Source } from "../../../plan/source.js";
import { inputsFirst } from "../../../plan/usage.js";
import { isInteger } from "../../../schema/data-type.js";
import type { StoredField } from "./footer.js";

// DuckDB skips row groups only for a filter on the bare stored column. A narrower integer, or a timestamp with a zone
// or in nanoseconds, has to be converted first. So the scan repeats such filters in the stored type.

/** Rows outside it are of no use to the plan. Both ends are included. */
export interface Bound {
  readonly column: string;
  readonly side: "from" | "to";
  readonly value: Date | bigint;
}

const sides: Readonly<Record<string, readonly Bound["side"][]>> = {
  gt: ["from"],
  gte: ["from"],
  lt: ["to"],
  lte: ["to"],
  eq: ["from", "to"],
};

/** What the filters that every row of `source` meets first require of its columns. */
export function boundsOf(plan: Plan, source: Source): Bound[] {
  const readers = new Map<Plan, Plan[]>();
  for (const node of inputsFirst(plan)) {
    for (const input of inputsOf(node)) readers.set(input, [...(readers.get(input) ?? []), node]);
  }
  const bounds: Bound[] = [];
  /** From a name at this step to the source's column. */
  let columns = new Map(source.fields.map(({ name }) => [name, name]));
  for (let node: Plan = source; ;) {
    const [reader, other]: readonly Plan[] = readers.get(node) ?? [];
    if (other || (reader?.kind !== "filter" && reader?.kind !== "project")) return bounds;
    const known = columns;
    const columnOf = (expr: Expr | undefined): string | undefined =>
      expr?.kind === "retype" ? columnOf(expr.args[0]) : expr?.kind === "column" ? known.get(expr.name) : undefined;
    // A window looks at the rows that a later filter drops.
    if ((reader.kind === "filter" ? [reader.condition] : reader.exprs).some(looksAround)) return bounds;
    if (reader.kind === "filter") bounds.push(...boundsIn(reader.condition, columnOf));
    else {
      columns = new Map();
      for (const [index, { name }] of reader.fields.entries()) {
        const column = columnOf(reader.exprs[index]);
        if (column !== undefined) columns.set(name, column);
      }
    }
    node = reader;
  }
}

function looksAround(root: Expr): boolean {
  for (const { kind } of nodesIn(root)) if (kind === "window" || kind === "sql") return true;
  return false;
}

function boundsIn(condition: Expr, columnOf: (expr: Expr | undefined) => string | undefined): Bound[] {
  if (condition.kind !== "call") return [];
  if (condition.name === "and") return condition.args.flatMap((part) => boundsIn(part, columnOf));
  const [left, right] = condition.args;
  const column = columnOf(left);
  const value = right && valueOf(right);
  if (column === undefined || value === undefined || !Object.hasOwn(sides, condition.name)) return [];
  return (sides[condition.name] ?? []).map((side) => ({ column, side, value }));
}

function valueOf(expr: Expr): Bound["value"] | undefined {
  const value = expr.kind === "literal" ? expr.value : undefined;
  if (value instanceof Date || typeof value === "bigint") return value;
  return typeof value === "number" && isInteger(expr.type) ? BigInt(value) : undefined;
}

/** The bound as a condition on the stored column, where the scan converts that. */
export function boundSql({ side, value }: Bound, { sqlName, type }: StoredField): string | undefined {
  if (type.misleading) return undefined;
  const test = `${sqlName} ${side === "from" ? ">=" : "<="}`;
  if (typeof value === "bigint") return type.kind.startsWith("int") ? `${test} ${value}` : undefined;
  if (type.kind !== "timestamp") return undefined;
  const microseconds = BigInt(value.getTime()) * 1000n;
  if (type.id === DuckDBTypeId.TIMESTAMP_TZ) return `${test} make_timestamptz(CAST(${microseconds} AS BIGINT))`;
  const nanoseconds = microseconds * 1000n + (side === "to" ? 999n : 0n);
  if (BigInt.asIntN(64, nanoseconds) !== nanoseconds) return undefined;
  const instant = `make_timestamp_ns(CAST(${nanoseconds} AS BIGINT))`;
  if (type.id === DuckDBTypeId.TIMESTAMP_TZ_NS) return `${test} CAST(${instant} AS TIMESTAMPTZ_NS)`;
  return type.id === DuckDBTypeId.TIMESTAMP_NS ? `${test} ${instant}` : undefined;
}
