import type { Result } from "../../../engine/duckdb/adapter.js";
import { isInteger, isNumeric, type DataType } from "../../../schema/data-type.js";
import { ambiguousNumber } from "../../../schema/spellings.js";
import { asText } from "../../../sql/duckdb/as-text.js";
import type { Output } from "../../common/duckdb/adapter.js";
import { copyLines, text } from "../../common/duckdb/sql.js";
import type { WriteCsvOptions } from "../options.js";
import { matches } from "./cells.js";

type Options = Required<WriteCsvOptions>;

const formulaStart = "[=+@\uff1d\uff0b\uff20\uff0d-]";

/** Text that a spreadsheet would run. Some skip white space first. */
const formula = `^(?:\\s*${formulaStart}|[\\t\\r])`;

/** Text in which a formula would start a cell, if a spreadsheet split the line at another delimiter than ours. */
const laterFormula = `(?:[,;|\\t]|[^'\\s] )\\s*${formulaStart}`;

/** Null is an empty cell, and empty text is `""`. */
export function writeCsv(result: Result, output: Output, given: WriteCsvOptions): Promise<void> {
  const { delimiter = /\.(?:tsv|tab)$/i.test(output.name) ? "\t" : ",", spreadsheetSafe = false } = given;
  const options = { delimiter, spreadsheetSafe };
  const names = result.fields.map(({ name }) => headerCell(name, options));
  const header = `${spreadsheetSafe ? "\ufeff" : ""}${names.join(delimiter)}\n`;
  const cells = result.fields.map(({ type }, index) => {
    const value = cell(`c${index}`, type, options);
    return `${spreadsheetSafe ? quotedIfNeeded(value, delimiter) : value} AS t${index}`;
  });
  const dialect = `DELIMITER ${text(delimiter)}${spreadsheetSafe ? ", QUOTE '', ESCAPE ''" : ""}`;
  const lines = { before: header, between: "\n", after: "\n", empty: header, options: dialect };
  return copyLines(result, cells, output, lines);
}

function headerCell(name: string, { delimiter, spreadsheetSafe }: Options): string {
  const safe = spreadsheetSafe && new RegExp(formula).test(name) ? `'${name}` : name;
  const plain = !/^$|^\s|\s$|["\r\n,;|\t]/.test(safe) && !safe.includes(delimiter);
  return plain && !(spreadsheetSafe && new RegExp(laterFormula).test(safe)) ? safe : `"${safe.replaceAll('"', '""')}"`;
}

/** DuckDB can be told to quote whole columns only. */
function quotedIfNeeded(value: string, delimiter: string): string {
  const needed = `contains(${value}, ${text(delimiter)}) OR regexp_matches(${value}, ${text(`^$|["\\r\\n]|${laterFormula}`)})`;
  return `CASE WHEN ${needed} THEN '"' || replace(${value}, '"', '""') || '"' ELSE ${value} END`;
}

function cell(sql: string, type: DataType, { delimiter, spreadsheetSafe }: Options): string {
  const value = asText(sql, type);
  if (spreadsheetSafe && (type.kind === "string" || type.kind === "binary")) {
    return `CASE WHEN regexp_matches(${value}, ${text(formula)}) THEN '''' || ${value} ELSE ${value} END`;
  }
  if (delimiter !== ";" || !isNumeric(type) || isInteger(type)) return value;
  // Between semicolons a reader may take 1.234 for 1234. With a zero added, 1.2340 is unambiguous.
  return `CASE WHEN ${matches(value, ambiguousNumber("."))} THEN ${value} || '0' ELSE ${value} END`;
}
