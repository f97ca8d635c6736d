import { DuckDBTypeId } from "@duckdb/node-api";
import type { Usage } from "../../../plan/usage.js";
import { integers, listOf, namesOf, typeText, type DataType } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import { duckdbDialect } from "../../../sql/duckdb/dialect.js";
import { text, typeName, usedFields } from "../../common/duckdb/sql.js";
import { matchColumns } from "../../common/match-columns.js";
import type { Stored } from "./footer.js";
import { checkNesting } from "./nesting.js";

/** A way in which values of the right type may still not fit. */
export interface Check {
  readonly column: string;
  readonly expected: string;
  /** SQL for the first such value in a row, as text: 'null' for a null. It is NULL for a row that has none. */
  readonly found: string;
}

export interface Conformed {
  /** The value in the declared type. It is no more than casts, so filters on it still reach the row groups. */
  readonly sql: string;
  readonly checks: readonly Check[];
}

export interface Place {
  readonly source: string;
  readonly column: string;
  readonly sql: string;
  /** The struct that it is a field of. Where that is null, so is the field, by right. */
  readonly parent?: string;
}

const cast = (sql: string, type: DataType): string => `CAST(${sql} AS ${typeName(type)})`;

/** Throws if the stored type does not widen to the declared one. */
export function conform(stored: Stored, type: DataType, usage: Usage, place: Place): Conformed {
  checkNesting(stored, place.source, place.column);
  const { sql, checks } = conformContent(stored, type, usage, place);
  if (type.nullable || stored.complete) return { sql, checks };
  const found = `CASE WHEN ${place.sql} IS NULL${place.parent ? ` AND ${place.parent} IS NOT NULL` : ""} THEN 'null' END`;
  return { sql, checks: [{ column: place.column, expected: typeText(type), found }, ...checks] };
}

function conformContent(stored: Stored, type: DataType, usage: Usage, place: Place): Conformed {
  const { source, column, sql } = place;
  const nothing = (of: DataType) => cast("NULL", of);
  if (stored.kind === "null") return { sql: nothing(type), checks: [] };
  if (stored.kind === "struct" && type.kind === "struct") {
    const names = stored.fields.map(({ name }) => name);
    const positions = matchColumns(namesOf(type.fields), names, { source, prefix: `${column}.` });
    const values = type.fields.map((field) => nothing(field.type));
    const checks = usedFields(type.fields, usage).flatMap((field) => {
      const inner = stored.fields[positions[field.index] ?? -1];
      if (!inner) return [];
      const access = inner.sqlName
        ? `struct_extract(${sql}, ${text(inner.sqlName)})`
        : `struct_extract_at(${sql}, ${stored.fields.indexOf(inner) + 1})`;
      const part = conform(inner.type, field.type, field.usage, {
        source,
        column: `${column}.${field.name}`,
        sql: access,
        parent: sql,
      });
      values[field.index] = part.sql;
      return part.checks;
    });
    const packed = `struct_pack(${values.map((value, index) => `f${index} := ${value}`).join(", ")})`;
    return {
      sql: type.nullable && !stored.complete ? `CASE WHEN ${sql} IS NOT NULL THEN ${packed} END` : packed,
      checks,
    };
  }
  // The column's path grows with each level, so its length gives every nested lambda a name of its own.
  const item = `item${column.length}`;
  const each = (list: string, body: string) => `list_transform(${list}, lambda ${item}: ${body})`;
  const inside = (list: string, from: Stored, to: DataType, suffix: string): Conformed => {
    const part = conform(from, to, "all", { source, column: column + suffix, sql: item });
    const checks = part.checks.map((check) => ({ ...check, found: `list_any_value(${each(list, check.found)})` }));
    // One cast of the whole is quicker than a lambda, whose planning takes twice as long with each level.
    return { sql: part.sql === cast(item, to) ? cast(list, listOf(to)) : each(list, part.sql), checks };
  };
  if (stored.kind === "list" && type.kind === "list") return inside(sql, stored.item, type.item, "[]");
  if (stored.kind === "map" && type.kind === "map") {
    const keys = inside(`map_keys(${sql})`, { ...stored.key, complete: true }, type.key, "[key]");
    const values = inside(`map_values(${sql})`, stored.value, type.value, "[]");
    const checks = [...keys.checks, ...values.checks];
    const onlyCasts = [keys, values].every((part) => part.sql.startsWith("CAST("));
    return { sql: onlyCasts ? cast(sql, type) : `map(${keys.sql}, ${values.sql})`, checks };
  }
  return conformScalar(stored, type, place);
}

function conformScalar(stored: Stored, type: DataType, { source, column, sql: bare }: Place): Conformed {
  const expected = typeText(type);
  if (!widens(stored, type)) {
    throw new DataError(`expected ${expected}, but the file stores ${stored.text}`, { source, column, expected });
  }
  // DuckDB knows nothing of what a lambda gives, so it reads every row.
  const sql = stored.misleading ? duckdbDialect.let("unknown", bare, "unknown") : bare;
  const id = "id" in stored ? stored.id : undefined;
  const infinite = `CASE WHEN ends_with(CAST(${sql} AS VARCHAR), 'infinity') THEN CAST(${sql} AS VARCHAR) END`;
  const isTime = type.kind === "date" || type.kind === "timestamp";
  const checks = isTime && stored.endless ? [{ column, expected, found: infinite }] : [];
  switch (id) {
    case DuckDBTypeId.UBIGINT: {
      const found = `CASE WHEN ${sql} > 9223372036854775807 THEN CAST(${sql} AS VARCHAR) END`;
      return { sql: cast(sql, type), checks: type.kind === "int64" ? [{ column, expected, found }] : [] };
    }
    // The cast would round to the nearest microsecond.
    case DuckDBTypeId.TIMESTAMP_NS:
    case DuckDBTypeId.TIMESTAMP_TZ_NS:
      return { sql: `make_timestamp(epoch_ns(${sql}) // 1000 - CAST(epoch_ns(${sql}) % 1000 < 0 AS INTEGER))`, checks };
    case DuckDBTypeId.TIMESTAMP_TZ:
      return { sql: `make_timestamp(epoch_us(${sql}))`, checks };
    default:
      return { sql: cast(sql, type), checks };
  }
}

function widens(stored: Stored, type: DataType): boolean {
  if (type.kind === "decimal") {
    const digits = type.precision - type.scale;
    if (stored.kind === "decimal") return type.scale >= stored.scale && digits >= stored.precision - stored.scale;
    return "id" in stored && stored.id === DuckDBTypeId.UBIGINT && digits >= 20;
  }
  const rank = (kind: string) => integers.findIndex((integer) => integer === kind);
  if (rank(stored.kind) >= 0) return rank(type.kind) >= rank(stored.kind);
  return stored.kind === type.kind || (stored.kind === "float32" && type.kind === "float64");
}
