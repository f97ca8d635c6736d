import type { DataType } from "../schema/data-type.js";
import { hexOf } from "../schema/utilities.js";
import {
  decimalText,
  fieldValue,
  isRecord,
  microsecondsOf,
  millisecondsOf,
  millisecondsPerDay,
  unscaledDecimal,
} from "../schema/value.js";
import { castTo } from "./convert.js";
import type { Syntax } from "./dialect.js";

/** The types that every engine spells alike. */
export const commonTypeNames = {
  boolean: "BOOLEAN",
  int8: "TINYINT",
  int16: "SMALLINT",
  int64: "BIGINT",
  float32: "FLOAT",
  float64: "DOUBLE",
  date: "DATE",
  // It holds UTC. DuckDB's TIMESTAMPTZ would depend on the session's time zone.
  timestamp: "TIMESTAMP",
};

/** SQL that has exactly this value and type. */
export function literal(syntax: Syntax, value: unknown, type: DataType): string {
  const typed = (sql: string) => castTo(syntax, sql, type);
  const listOf = (items: Iterable<unknown>, item: DataType) => {
    const sql = Array.from(items, (one) => literal(syntax, one, item));
    const list = syntax.list(sql);
    return sql.length > 0 ? list : castTo(syntax, list, { kind: "list", item, nullable: false });
  };
  if (value === null || value === undefined) return typed("NULL");
  if (typeof value === "boolean") return String(value);
  if (type.kind === "date") return syntax.date(millisecondsOf(value, "date") / millisecondsPerDay);
  if (type.kind === "timestamp") return syntax.timestamp(microsecondsOf(value));
  if (typeof value === "string") {
    if (type.kind !== "decimal") return syntax.text(value);
    const unscaled = unscaledDecimal(value, type);
    return typed(syntax.text(unscaled === undefined ? value : decimalText(unscaled, type.scale)));
  }
  if (typeof value === "number" && type.kind === "float64") return double(value) ?? typed(`'${numberText(value)}'`);
  if (typeof value === "number" && type.kind === "float32") return typed(`'${numberText(Math.fround(value))}'`);
  if (typeof value === "number" || typeof value === "bigint") {
    if (type.kind !== "int32" || value === -(2 ** 31)) return typed(String(value));
    return value < 0 ? `(${value})` : String(value);
  }
  if (value instanceof Uint8Array) return syntax.binary(hexOf(value));
  if (type.kind === "list" && Array.isArray(value)) return listOf(value, type.item);
  if (type.kind === "map" && value instanceof Map) {
    return syntax.map(listOf(value.keys(), type.key), listOf(value.values(), type.value));
  }
  if (type.kind === "struct" && isRecord(value)) {
    return syntax.struct(type.fields.map((field) => literal(syntax, fieldValue(value, field.name), field.type)));
  }
  throw new TypeError(`A literal does not fit its type, ${type.kind}`);
}

const numberText = (value: number): string => (Object.is(value, -0) ? "-0.0" : String(value));

/** With an exponent, a number is a double on every engine. */
function double(value: number): string | undefined {
  if (!Number.isFinite(value) || Object.is(value, -0)) return undefined;
  const text = String(value).includes("e") ? String(value) : `${value}e0`;
  return value < 0 ? `(${text})` : text;
}
