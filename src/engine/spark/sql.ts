import type { Usage } from "../../plan/usage.js";
import type { DataType, Field, Fields, StructType } from "../../schema/data-type.js";
import { sparkDialect } from "../../sql/spark/dialect.js";

export type Columns = ReadonlyMap<string, Usage>;

export interface UsedField extends Field {
  /** The name by which compiled SQL knows it. */
  readonly alias: string;
  readonly usage: Usage;
}

export const text = (value: string): string => sparkDialect.text(value);
export const identifier = (name: string): string => sparkDialect.identifier(name);
export const cast = (sql: string, type: DataType): string => `CAST(${sql} AS ${sparkDialect.typeName(type)})`;
export const tryCast = (sql: string, type: DataType): string => `TRY_CAST(${sql} AS ${sparkDialect.typeName(type)})`;
export const matches = (sql: string, pattern: string): string => `(${sql} RLIKE ${text(`^(?:${pattern})\\z`)})`;

export function usedFields(fields: Fields, usage: Usage): UsedField[] {
  return fields.flatMap((field, index) => {
    const used = usage === "all" ? usage : usage.get(field.name);
    return used ? [{ ...field, alias: `c${index}`, usage: used }] : [];
  });
}

/** A struct as compiled SQL expects it: fields named by position, and null where nothing reads them. */
export function structSql({ fields }: StructType, usage: Usage, valueOf: (field: UsedField) => string): string {
  const used = new Map(usedFields(fields, usage).map((field) => [field.name, valueOf(field)]));
  const pairs = fields.map(({ name, type }, index) => `'f${index}', ${used.get(name) ?? cast("NULL", type)}`);
  return `named_struct(${pairs.join(", ")})`;
}

/** A select list needs an item even when only the rows are counted. */
export const selectList = (items: readonly string[]): string => (items.length > 0 ? items.join(", ") : "true AS c0");

/** The parts in order, as a balanced tree: Spark recurses along a chain of unions. */
export function unionAll(selects: readonly string[]): string {
  if (selects.length <= 1) return selects.join("");
  const half = selects.length >> 1;
  return `SELECT * FROM ((${unionAll(selects.slice(0, half))}) UNION ALL (${unionAll(selects.slice(half))}))`;
}

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}
