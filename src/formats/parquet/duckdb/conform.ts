import { DuckDBTypeId } from "@duckdb/node-api";
import type { InputFile } from "../../../places/paths.js";
import { usedFields, type Usage } from "../../../plan/usage.js";
import { isTime, listOf, typeText, type DataType, type Field } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import { limits, nestedTooDeeply } from "../../../schema/limits.js";
import { widens } from "../../../schema/widens.js";
import { duckdbDialect } from "../../../sql/duckdb/dialect.js";
import { fromCanonical } from "../../common/duckdb/from-text.js";
import { cast, text } from "../../common/duckdb/sql.js";
import { requireColumns } from "../../common/match-columns.js";
import { partitionsOf, partitionValue, type Partition } from "../partitions.js";
import type { ParquetFile, StoredField, StoredType } from "./footer.js";

/** A way in which values of the right type may still not fit. */
export interface Check {
  readonly column: string;
  readonly expected: string;
  /** SQL for the first such value in a row, as text: 'null' for a null. It is NULL for a row that has none. */
  readonly found: string;
}

interface Conformed {
  /** The value in the declared type. It is no more than casts, so filters on it still reach the row groups. */
  readonly sql: string;
  readonly checks: readonly Check[];
}

/** A column, or a value nested in one. */
interface StoredValue {
  readonly source: string;
  readonly column: string;
  readonly sql: string;
  /** SQL for the struct that it is a field of. Where that is null, a null in the field is no error. */
  readonly parent?: string;
}

/** A declared field with the file's column for it: a stored one, or that of a partition folder. */
type MatchedField = Field & { readonly found: StoredField | Partition };

/** The file's own columns, and then those of its folders. A stored column wins over a folder of the same name. */
export function columnsOf(file: ParquetFile): (StoredField | Partition)[] {
  const isStored = (name: string) => file.columns.some((column) => column.name === name);
  return [...file.columns, ...partitionsOf(file).filter(({ name }) => !isStored(name))];
}

/** Throws if the stored type does not widen to the declared one, or if a folder's name does not fit it. */
export function conformColumn(file: InputFile, { name, type, found }: MatchedField, usage: Usage = "all"): Conformed {
  const source = file.name;
  if ("sqlName" in found) {
    checkNesting(found.type, source, name);
    return conform(found.type, type, usage, { source, column: name, sql: found.sqlName });
  }
  const value = partitionValue(source, found, type);
  return { sql: fromCanonical(value === null ? "NULL" : text(value), type), checks: [] };
}

/** DuckDB's time to read a Parquet column doubles with each level of lists or maps, and it cannot be interrupted. */
const maxListLevels = 16;

function checkNesting(type: StoredType, source: string, column: string, levels = 0, listLevels = 0): void {
  if (levels > limits.nesting) throw new DataError(nestedTooDeeply, { source, column });
  if (listLevels > maxListLevels) {
    throw new DataError(`nesting is past the limit of ${maxListLevels} levels of lists and maps`, { source, column });
  }
  const lists = type.kind === "list" ? [type.item] : type.kind === "map" ? [type.key, type.value] : [];
  for (const inner of lists) checkNesting(inner, source, column, levels + 1, listLevels + 1);
  if (type.kind !== "struct") return;
  for (const field of type.fields) checkNesting(field.type, source, column, levels + 1, listLevels);
}

function conform(stored: StoredType, type: DataType, usage: Usage, value: StoredValue): Conformed {
  const { sql, checks } = conformContent(stored, type, usage, value);
  if (type.nullable || stored.neverNull) return { sql, checks };
  const found = `CASE WHEN ${value.sql} IS NULL${value.parent ? ` AND ${value.parent} IS NOT NULL` : ""} THEN 'null' END`;
  return { sql, checks: [{ column: value.column, expected: typeText(type), found }, ...checks] };
}

function conformContent(stored: StoredType, type: DataType, usage: Usage, value: StoredValue): Conformed {
  const { source, column, sql } = value;
  if (stored.kind === "null") return { sql: cast("NULL", type), checks: [] };
  if (stored.kind === "struct" && type.kind === "struct") {
    const values = type.fields.map((field) => cast("NULL", field.type));
    const declared = requireColumns(type.fields, stored.fields, { source, prefix: `${column}.` });
    const checks = usedFields(declared, usage).flatMap(({ found, position, ...field }) => {
      const access = found.sqlName
        ? `struct_extract(${sql}, ${text(found.sqlName)})`
        : `struct_extract_at(${sql}, ${position + 1})`;
      const inner = { source, column: `${column}.${field.name}`, sql: access, parent: sql };
      const part = conform(found.type, field.type, field.usage, inner);
      values[field.index] = part.sql;
      return part.checks;
    });
    const struct = `struct_pack(${values.map((value, index) => `f${index} := ${value}`).join(", ")})`;
    const mayBeNull = type.nullable && !stored.neverNull;
    return { sql: mayBeNull ? `CASE WHEN ${sql} IS NOT NULL THEN ${struct} END` : struct, checks };
  }
  // The column's path grows with each level, so its length gives every nested lambda a name of its own.
  const item = `item${column.length}`;
  const each = (list: string, body: string) => `list_transform(${list}, lambda ${item}: ${body})`;
  const inside = (list: string, from: StoredType, to: DataType, suffix: string): Conformed => {
    const part = conform(from, to, "all", { source, column: column + suffix, sql: item });
    const checks = part.checks.map((check) => ({ ...check, found: `list_any_value(${each(list, check.found)})` }));
    // One cast of the whole is quicker than a lambda, whose planning takes twice as long with each level.
    return { sql: part.sql === cast(item, to) ? cast(list, listOf(to)) : each(list, part.sql), checks };
  };
  if (stored.kind === "list" && type.kind === "list") return inside(sql, stored.item, type.item, "[]");
  if (stored.kind === "map" && type.kind === "map") {
    const keys = inside(`map_keys(${sql})`, { ...stored.key, neverNull: true }, type.key, "[key]");
    const values = inside(`map_values(${sql})`, stored.value, type.value, "[]");
    const checks = [...keys.checks, ...values.checks];
    const onlyCasts = [keys, values].every((part) => part.sql.startsWith("CAST("));
    return { sql: onlyCasts ? cast(sql, type) : `map(${keys.sql}, ${values.sql})`, checks };
  }
  return conformScalar(stored, type, value);
}

function conformScalar(stored: StoredType, type: DataType, { source, column, sql: bare }: StoredValue): Conformed {
  const expected = typeText(type);
  const id = "id" in stored ? stored.id : undefined;
  const fitsDecimal = type.kind === "decimal" && id === DuckDBTypeId.UBIGINT && type.precision - type.scale >= 20;
  if (!widens(stored, type) && !fitsDecimal) {
    throw new DataError(`expected ${expected}, but the file stores ${stored.text}`, { source, column, expected });
  }
  // DuckDB cannot see through a lambda, so this keeps it from skipping rows by statistics that would mislead it.
  const sql = stored.misleadingStatistics ? duckdbDialect.let("unknown", bare, "unknown") : bare;
  const infinite = `CASE WHEN ends_with(CAST(${sql} AS VARCHAR), 'infinity') THEN CAST(${sql} AS VARCHAR) END`;
  const checks = isTime(type) && stored.hasInfinity ? [{ column, expected, found: infinite }] : [];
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
