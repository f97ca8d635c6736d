import { isFloat, isInteger, isNumeric, type DataType, type Fields } from "../../schema/data-type.js";
import { fieldAt, unlessNull } from "../convert.js";
import type { Dialect } from "../dialect.js";
import { neverFailing } from "../function-table.js";

// The engines' own JSON writers round decimals, leave NaN bare, drop the zone and know only generated field names. So
// they write strings and plain lists, and the rest of the text is put together here.

/** The parts of writing JSON that engines spell differently. No value is null. */
export interface JsonSyntax {
  /** The JSON of a string, or of a list of any depth of strings, integers or booleans. */
  readonly write: (value: string) => string;
  /** A scalar as files hold it, without quotes. */
  readonly asText: (value: string, type: DataType) => string;
  /** A list of texts as one, with commas between them. */
  readonly withCommas: (texts: string) => string;
}

export const toJson = neverFailing({
  toJson: ({ dialect, argType }, value) => unlessNull(value, presentJson(dialect, value, argType(0), 0)),
});

export function objectJson(dialect: Dialect, fields: Fields, valueAt: (index: number) => string, depth = 0): string {
  const members = fields.flatMap(({ name, type }, index) => [
    dialect.text(`${index > 0 ? "," : "{"}${JSON.stringify(name)}:`),
    json(dialect, valueAt(index), type, depth),
  ]);
  return `concat(${members.join(", ")}, '}')`;
}

function json(dialect: Dialect, sql: string, type: DataType, depth: number): string {
  const value = presentJson(dialect, sql, type, depth);
  return type.nullable ? `CASE WHEN ${sql} IS NULL THEN 'null' ELSE ${value} END` : value;
}

const isPlain = (type: DataType): boolean =>
  type.kind === "list" ? isPlain(type.item) : type.kind === "string" || type.kind === "boolean" || isInteger(type);

function presentJson(dialect: Dialect, sql: string, type: DataType, depth: number): string {
  const { write, asText, withCommas } = dialect.json;
  const item = `item${depth}`;
  const each = (list: string, body: string) => withCommas(dialect.mapItems(list, item, body));
  switch (type.kind) {
    case "struct":
      return objectJson(dialect, type.fields, (index) => fieldAt(sql, index), depth);
    case "list":
      return isPlain(type) ? write(sql) : `concat('[', ${each(sql, json(dialect, item, type.item, depth + 1))}, ']')`;
    case "map": {
      const key = quoted(dialect, `${item}.key`, type.key);
      const value = json(dialect, `${item}.value`, type.value, depth + 1);
      return `concat('{', ${each(`map_entries(${sql})`, `concat(${key}, ':', ${value})`)}, '}')`;
    }
    default: {
      if (!isNumeric(type) && type.kind !== "boolean") return quoted(dialect, sql, type);
      if (!isFloat(type)) return asText(sql, type);
      const infinity = dialect.literal(Infinity, type);
      const word = `CASE WHEN isnan(${sql}) THEN '"NaN"' WHEN ${sql} > 0 THEN '"Infinity"' ELSE '"-Infinity"' END`;
      return `CASE WHEN abs(${sql}) < ${infinity} THEN ${asText(sql, type)} ELSE ${word} END`;
    }
  }
}

const quoted = ({ json: { write, asText } }: Dialect, sql: string, type: DataType): string =>
  type.kind === "string" ? write(sql) : `concat('"', ${asText(sql, type)}, '"')`;
