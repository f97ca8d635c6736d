import { isScalar, type DataType } from "../schema/data-type.js";
import type { Dialect, Syntax } from "./dialect.js";

export const fieldAt = (struct: string, index: number): string => `(${struct}).f${index}`;

export const castTo = ({ typeName }: Syntax, sql: string, type: DataType): string =>
  `CAST(${sql} AS ${typeName(type)})`;

export const tryCastTo = (syntax: Syntax, sql: string, type: DataType): string => `TRY_${castTo(syntax, sql, type)}`;

/** The same value as a type that can hold it: a wider number, or structs with their fields in another order. */
export function convert(dialect: Dialect, sql: string, from: DataType, to: DataType, depth = 0): string {
  if (sameLayout(from, to)) return sql;
  const item = `item${depth}`;
  const inner = (value: string, a: DataType, b: DataType) => convert(dialect, value, a, b, depth + 1);
  const items = (list: string, a: DataType, b: DataType) =>
    sameLayout(a, b) ? list : dialect.mapItems(list, item, inner(item, a, b));
  if (from.kind === "list" && to.kind === "list") return items(sql, from.item, to.item);
  if (from.kind === "map" && to.kind === "map") {
    const keys = items(`map_keys(${sql})`, from.key, to.key);
    return unlessNull(sql, dialect.map(keys, items(`map_values(${sql})`, from.value, to.value)));
  }
  if (from.kind === "struct" && to.kind === "struct") {
    const fields = to.fields.map(({ name, type }) => {
      const index = from.fields.findIndex((field) => field.name === name);
      return inner(fieldAt(sql, index), from.fields[index]?.type ?? type, type);
    });
    return unlessNull(sql, dialect.struct(fields));
  }
  if (from.kind === "decimal" && to.kind.startsWith("float")) return dialect.casts.decimalToFloat(sql, from, to);
  return castTo(dialect, sql, to);
}

export const unlessNull = (tested: string, sql: string): string => `CASE WHEN ${tested} IS NOT NULL THEN ${sql} END`;

/** Whether the engine holds both types alike. */
export function sameLayout(a: DataType, b: DataType): boolean {
  if (a === b) return true;
  if (a.kind === "decimal" && b.kind === "decimal") return a.precision === b.precision && a.scale === b.scale;
  if (a.kind === "list" && b.kind === "list") return sameLayout(a.item, b.item);
  if (a.kind === "map" && b.kind === "map") return sameLayout(a.key, b.key) && sameLayout(a.value, b.value);
  if (a.kind === "struct" && b.kind === "struct") {
    return (
      a.fields.length === b.fields.length &&
      a.fields.every(
        ({ name, type }, index) => b.fields[index]?.name === name && sameLayout(type, b.fields[index].type),
      )
    );
  }
  return isScalar(a) && a.kind === b.kind;
}
