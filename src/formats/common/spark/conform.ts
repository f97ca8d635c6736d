import type { SparkField, SparkType } from "../../../engine/spark/messages.js";
import { cast, identifier, tryCast } from "../../../engine/spark/sql.js";
import { usedFields, type Usage, type UsedField } from "../../../plan/usage.js";
import { isFloat, isScalar, typeText, type DataType, type StructType } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import { widens, type ScalarType } from "../../../schema/widens.js";
import { requireColumns } from "../match-columns.js";
import { inside, itemName, misfit, nullOr, type Location } from "./misfit.js";

/** A value in a source that has types of its own, as Parquet files and tables do. */
interface StoredValue {
  readonly sql: string;
  readonly found: SparkType;
  readonly at: Location;
  /** What errors call the source when a type is wrong. */
  readonly label: string;
  /** The plan may compare it with an instant that is not a whole millisecond. */
  readonly comparesMicroseconds: boolean;
}

const kindAliases: Readonly<Record<string, string>> = {
  char: "string",
  varchar: "string",
  timestampNtz: "timestamp",
  timestampNanos: "timestamp",
  timestampNtzNanos: "timestamp",
};

function kindOf(type: SparkType): string {
  const [key = "a type that has no place here"] = Object.keys(type);
  return kindAliases[key] ?? key;
}

export const scalarOf = (type: SparkType): ScalarType => ({ kind: kindOf(type), ...type.decimal });

export function sparkTypeText(type: SparkType): string {
  const { decimal, list, map, struct } = type;
  if (decimal) return `decimal(${decimal.precision}, ${decimal.scale ?? 0})`;
  if (list) return `list<${sparkTypeText(list.item)}>`;
  if (map) return `map<${sparkTypeText(map.key)}, ${sparkTypeText(map.value)}>`;
  if (!struct) return kindOf(type);
  return `{ ${struct.fields.map((field) => `${field.name}: ${sparkTypeText(field.type)}`).join(", ")} }`;
}

/** Each of `fields` with Spark's field of that name. On the wire, an empty name is left out. */
export function requireFields(fields: readonly UsedField[], found: readonly SparkField[], source: string, prefix = "") {
  const named = found.map(({ name = "", type }) => ({ name, type }));
  return requireColumns(fields, named, { source, prefix });
}

/** A struct as compiled SQL expects it: fields named by position, and null where nothing reads them. */
export function structSql<F extends UsedField>(type: StructType, used: readonly F[], valueOf: (field: F) => string) {
  const values = type.fields.map((field) => cast("NULL", field.type));
  for (const field of used) values[field.index] = valueOf(field);
  return `named_struct(${values.map((value, index) => `'f${index}', ${value}`).join(", ")})`;
}

/** SQL for the value in its declared type. It throws for a type that does not widen; the SQL fails on a wrong null. */
export function conform(value: StoredValue, type: DataType, usage: Usage): string {
  const present = conformPresent(value, type, usage);
  if (type.nullable && isScalar(type)) return present;
  return `CASE WHEN ${value.sql} IS NULL THEN ${nullOr(value.at, type)} ELSE ${present} END`;
}

/** Like `conform`, but it does not check whether the value itself is null. */
export function conformPresent(value: StoredValue, type: DataType, usage: Usage): string {
  const { sql, found, at, label } = value;
  const child = (sql: string, found: SparkType, step: string) => ({ ...value, sql, found, at: inside(at, step) });
  const item = itemName(at);

  if (kindOf(found) === "void") return cast("NULL", type);
  if (type.kind === "struct" && found.struct) {
    const used = requireFields(usedFields(type.fields, usage), found.struct.fields, label, `${at.column}.`);
    return structSql(type, used, ({ name, ...field }) =>
      conform(child(`${sql}.${identifier(name)}`, field.found.type, `.${name}`), field.type, field.usage),
    );
  }
  if (type.kind === "list" && found.list) {
    return `transform(${sql}, ${item} -> ${conform(child(item, found.list.item, "[]"), type.item, "all")})`;
  }
  if (type.kind === "map" && found.map) {
    const key = conformPresent(child(`${item}.key`, found.map.key, "[]"), type.key, "all");
    const entry = conform(child(`${item}.value`, found.map.value, "[]"), type.value, "all");
    return `map_from_entries(transform(map_entries(${sql}), ${item} -> struct(${key}, ${entry})))`;
  }
  if (isScalar(type) && widens(scalarOf(found), type)) return castWithSoundPushdown(value, type);
  if (type.kind === "int64" && found.decimal?.precision === 20 && !found.decimal.scale) {
    // This is how Spark reads an unsigned 64-bit integer.
    const tooLarge = misfit(at, type, `CAST(${sql} AS STRING)`);
    return `CASE WHEN ${sql} IS NOT NULL THEN coalesce(${tryCast(sql, type)}, ${tooLarge}) END`;
  }
  const expected = typeText(type);
  const reason = `expected ${expected}, found ${sparkTypeText(found)}`;
  throw new DataError(reason, { source: label, column: at.column, expected });
}

/**
 * A cast, wrapped in a no-op where Spark must not skip rows by Parquet's statistics, dictionaries and bloom filters:
 * those leave out NaN and tell 0 from -0, and Spark rounds a constant to a column's milliseconds.
 */
function castWithSoundPushdown({ sql, comparesMicroseconds }: StoredValue, type: DataType): string {
  const value = cast(sql, type);
  if (isFloat(type)) return `(${value} * ${cast("1", type)})`;
  return type.kind === "timestamp" && comparesMicroseconds ? `timestamp_micros(unix_micros(${value}))` : value;
}
