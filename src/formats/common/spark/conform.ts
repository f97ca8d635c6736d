import type { SparkField, SparkType } from "../../../engine/spark/messages.js";
import { cast, identifier, structSql, tryCast, usedFields } from "../../../engine/spark/sql.js";
import type { Usage } from "../../../plan/usage.js";
import { floats, integers, isFloat, isScalar, typeText, type DataType } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import { matchColumns } from "../match-columns.js";
import { inside, misfit, nullOr, type Place } from "./misfit.js";

/** A value in a source that has types of its own. */
export interface Typed {
  readonly sql: string;
  readonly found: SparkType;
  readonly place: Place;
  /** What errors call the source when the type is wrong, whatever the rows hold. */
  readonly label: string;
  /** The plan may compare it with a constant between two milliseconds. */
  readonly fineTimes: boolean;
}

const sameAs: Readonly<Record<string, string>> = {
  char: "string",
  varchar: "string",
  timestampNtz: "timestamp",
  timestampNanos: "timestamp",
  timestampNtzNanos: "timestamp",
};

export function kindOf(type: SparkType): string {
  const [key = "a type that has no place here"] = Object.keys(type);
  return sameAs[key] ?? key;
}

export function sparkTypeText(type: SparkType): string {
  const { decimal, list, map, struct } = type;
  if (decimal) return `decimal(${decimal.precision}, ${decimal.scale ?? 0})`;
  if (list) return `list<${sparkTypeText(list.item)}>`;
  if (map) return `map<${sparkTypeText(map.key)}, ${sparkTypeText(map.value)}>`;
  if (!struct) return kindOf(type);
  return `{ ${struct.fields.map((field) => `${field.name}: ${sparkTypeText(field.type)}`).join(", ")} }`;
}

interface Scalar {
  readonly kind: string;
  readonly precision?: number;
  readonly scale?: number;
}

export const scalarOf = (type: SparkType): Scalar => ({ kind: kindOf(type), ...type.decimal });

/** Every value of the one scalar type is a value of the other. */
export function widens(from: Scalar, to: Scalar): boolean {
  if (from.kind === "decimal" && to.kind === "decimal") {
    const whole = ({ precision = 0, scale = 0 }: Scalar) => precision - scale;
    return (from.scale ?? 0) <= (to.scale ?? 0) && whole(from) <= whole(to);
  }
  const ladders: (readonly string[])[] = [integers, floats, [from.kind]];
  return ladders.some((kinds) => kinds.includes(from.kind) && kinds.indexOf(from.kind) <= kinds.indexOf(to.kind));
}

/** The found field for each wanted name. All missing ones are one error. */
export function fieldsNamed(names: readonly string[], found: readonly SparkField[], source: string, prefix = "") {
  const foundNames = found.map(({ name = "" }) => name);
  const positions = matchColumns(names, foundNames, { source, prefix });
  return new Map(names.map((name, index) => [name, found[positions[index] ?? -1]?.type ?? {}]));
}

/** SQL for the value in its declared type. A type that does not widen to it is refused here, a null by that SQL. */
export function conform(value: Typed, type: DataType, usage: Usage): string {
  const present = unchecked(value, type, usage);
  if (type.nullable && isScalar(type)) return present;
  return `CASE WHEN ${value.sql} IS NULL THEN ${nullOr(value.place, type)} ELSE ${present} END`;
}

/** Like `conform`, but it does not look whether the value itself is null. */
export function unchecked(value: Typed, type: DataType, usage: Usage): string {
  const { sql, found, place, label, fineTimes } = value;
  const child = (childSql: string, childType: SparkType, step: string): Typed => ({
    sql: childSql,
    found: childType,
    place: inside(place, step),
    label,
    fineTimes,
  });
  // The path grows with the depth, so nested lambdas get different names.
  const item = `_item${place.column?.length}`;

  if (kindOf(found) === "void") return cast("NULL", type);
  if (type.kind === "struct" && found.struct) {
    const names = usedFields(type.fields, usage).map(({ name }) => name);
    const types = fieldsNamed(names, found.struct.fields, label, `${place.column}.`);
    return structSql(type, usage, ({ name, ...field }) =>
      conform(child(`${sql}.${identifier(name)}`, types.get(name) ?? {}, `.${name}`), field.type, field.usage),
    );
  }
  if (type.kind === "list" && found.list) {
    return `transform(${sql}, ${item} -> ${conform(child(item, found.list.item, "[]"), type.item, "all")})`;
  }
  if (type.kind === "map" && found.map) {
    const key = unchecked(child(`${item}.key`, found.map.key, "[]"), type.key, "all");
    const entry = conform(child(`${item}.value`, found.map.value, "[]"), type.value, "all");
    return `map_from_entries(transform(map_entries(${sql}), ${item} -> struct(${key}, ${entry})))`;
  }
  if (isScalar(type) && widens(scalarOf(found), type)) return withoutPushdown(cast(sql, type), type, fineTimes);
  if (type.kind === "int64" && found.decimal?.precision === 20 && !found.decimal.scale) {
    // This is how Spark reads an unsigned 64-bit integer.
    const tooLarge = misfit(place, type, `CAST(${sql} AS STRING)`);
    return `CASE WHEN ${sql} IS NOT NULL THEN coalesce(${tryCast(sql, type)}, ${tooLarge}) END`;
  }
  const expected = typeText(type);
  const reason = `expected ${expected}, found ${sparkTypeText(found)}`;
  throw new DataError(reason, { source: label, column: place.column, expected });
}

/**
 * The same value, in a form that keeps Spark from skipping rows by Parquet's statistics, dictionaries and bloom filters
 * where that is unsound: they leave out NaN and tell 0 from -0, and Spark rounds a constant to a column's milliseconds.
 */
function withoutPushdown(sql: string, type: DataType, fineTimes: boolean): string {
  if (isFloat(type)) return `(${sql} * ${cast("1", type)})`;
  return type.kind === "timestamp" && fineTimes ? `timestamp_micros(unix_micros(${sql}))` : sql;
}
