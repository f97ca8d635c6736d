import type { DataType } from "../../schema/data-type.js";
import { sparkDialect } from "../../sql/spark/dialect.js";

export const text = (value: string): string => sparkDialect.text(value);
export const identifier = (name: string): string => sparkDialect.identifier(name);
export const cast = (sql: string, type: DataType): string => `CAST(${sql} AS ${sparkDialect.typeName(type)})`;
export const tryCast = (sql: string, type: DataType): string => `TRY_CAST(${sql} AS ${sparkDialect.typeName(type)})`;
export const matches = (sql: string, pattern: string): string => `(${sql} RLIKE ${text(`^(?:${pattern})\\z`)})`;

/** Joins the items in order, as a balanced tree: Spark recurses along a chain, and a long one overflows its stack. */
export function balanced(items: readonly string[], join: (left: string, right: string) => string): string {
  if (items.length <= 1) return items.join("");
  const half = items.length >> 1;
  return join(balanced(items.slice(0, half), join), balanced(items.slice(half), join));
}

export const unionAll = (selects: readonly string[]): string =>
  balanced(selects, (left, right) => `SELECT * FROM ((${left}) UNION ALL (${right}))`);
