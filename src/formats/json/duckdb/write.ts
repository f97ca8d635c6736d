import type { Result } from "../../../engine/duckdb/adapter.js";
import { isFloat, isNumeric, type DataType, type Fields } from "../../../schema/data-type.js";
import { asText } from "../../../sql/duckdb/as-text.js";
import type { Output } from "../../common/duckdb/adapter.js";
import { copyLines, text } from "../../common/duckdb/sql.js";
import { isJsonLines } from "../open.js";

// DuckDB's own JSON writer rounds decimals, leaves NaN bare and drops the zone, so the text is put together here.

/** An array with a record on each line or, in JSON Lines, the records alone. */
export function writeJson(result: Result, output: Output): Promise<void> {
  const record = objectJson(result.fields, (index) => `c${index}`, 0);
  const frame = isJsonLines(output.name)
    ? { before: "", between: "\n", after: "\n", empty: "" }
    : { before: "[\n", between: ",\n", after: "\n]\n", empty: "[]\n" };
  return copyLines(result, [record], output, { ...frame, options: "QUOTE '', ESCAPE ''" });
}

function objectJson(fields: Fields, valueAt: (index: number) => string, depth: number): string {
  const members = fields.map(
    ({ name, type }, index) =>
      `${text(`${index > 0 ? "," : "{"}${JSON.stringify(name)}:`)}, ${json(valueAt(index), type, depth)}`,
  );
  return `concat(${members.join(", ")}, '}')`;
}

function json(sql: string, type: DataType, depth: number): string {
  const value = presentJson(sql, type, depth);
  return type.nullable ? `CASE WHEN ${sql} IS NULL THEN 'null' ELSE ${value} END` : value;
}

function presentJson(sql: string, type: DataType, depth: number): string {
  const item = `item${depth}`;
  const joined = (list: string, body: string, brackets: string) =>
    `concat('${brackets[0]}', array_to_string(list_transform(${list}, lambda ${item}: ${body}), ','), '${brackets[1]}')`;
  switch (type.kind) {
    case "struct":
      return objectJson(type.fields, (index) => `struct_extract(${sql}, 'f${index}')`, depth);
    case "list":
      return joined(sql, json(item, type.item, depth + 1), "[]");
    case "map": {
      const value = json(`struct_extract(${item}, 'value')`, type.value, depth + 1);
      const key = quoted(`struct_extract(${item}, 'key')`, type.key);
      return joined(`map_entries(${sql})`, `concat(${key}, ':', ${value})`, "{}");
    }
    default:
      if (isFloat(type)) return `CASE WHEN isfinite(${sql}) THEN CAST(${sql} AS VARCHAR) ELSE ${quoted(sql, type)} END`;
      return isNumeric(type) || type.kind === "boolean" ? asText(sql, type) : quoted(sql, type);
  }
}

const quoted = (sql: string, type: DataType) =>
  type.kind === "string" ? `CAST(to_json(${sql}) AS VARCHAR)` : `concat('"', ${asText(sql, type)}, '"')`;
