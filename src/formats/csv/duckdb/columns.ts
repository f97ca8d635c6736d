import { isInteger, isNumeric, typeText, type Field, type Fields } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import { ambiguousNumber, matcher, orderedDates, withTime, type Notation } from "../../../schema/spellings.js";
import { valueText } from "../../../schema/value.js";
import type { findColumns } from "../../common/match-columns.js";
import { markAmbiguity, orderAmbiguity } from "../ambiguity.js";
import { linesOf } from "../data-rows.js";
import type { Layout } from "../layout.js";
import { fastPath, isNullCell, slowValue } from "./cells.js";
import { queryTable, readCall, type TextTable } from "./table.js";

/** A declared column in one file. */
export interface CsvColumn extends Field {
  readonly position: number;
  readonly notation: Notation;
}

/** Finds `fields` in the file: by their names with `match`, or by position if it has no header. */
export function locate(fields: Fields, layout: Layout, match: typeof findColumns): Omit<CsvColumn, "notation">[] {
  const where = { source: layout.file.name, line: layout.firstLine };
  const columns = layout.names.map((name) => ({ name }));
  if (layout.header) return match(fields, columns, { ...where, loose: true });
  if (fields.length === columns.length) return fields.map((field, position) => ({ ...field, position }));
  const reason = `without a header each cell needs a column, but the schema has ${fields.length} and the row ${columns.length}`;
  throw new DataError(reason, where);
}

/** The cast of the fast path, for a query to compute once and pass to `valueSql`. */
export const castSql = ({ position, type, notation }: CsvColumn): string | undefined =>
  fastPath(`t${position}`, type, notation)?.cast;

/** The column's value. `otherwise` is the SQL for a cell that does not fit. */
export function valueSql(table: TextTable, column: CsvColumn, otherwise: string, cast = castSql(column)): string {
  const { position, type, notation } = column;
  const { options } = table.layout;
  const cell = `t${position}`;
  const slow = slowValue(cell, type, notation, table.session);
  if (type.kind === "string" && !type.nullable) return slow;
  if (type.kind === "string" && !options.nullValues) return cell;
  const proofs = cast ? (fastPath(cell, type, notation)?.proofs(cast) ?? []) : [];
  const fast = proofs.map((proof) => `WHEN ${proof} THEN ${cast}`);
  const absent = `WHEN ${isNullCell(cell, type.kind, options)} THEN ${type.nullable ? "NULL" : otherwise}`;
  // The user's words for null may look like values, as -999 does, so they are tried first.
  const branches = options.nullValues && cast ? [absent, ...fast] : [...fast, ...(type.nullable ? [absent] : [])];
  const rest = `coalesce(${slow}, ${otherwise})`;
  return branches.length > 0 ? `CASE ${branches.join(" ")} ELSE ${rest} END` : rest;
}

/** The condition that the column's cell does not fit. */
export function misfitSql(table: TextTable, column: CsvColumn): string {
  const { position, type } = column;
  const allowed = type.nullable ? ` AND NOT ${isNullCell(`t${position}`, type.kind, table.layout.options)}` : "";
  return `(${valueSql(table, column, "NULL")} IS NULL${allowed})`;
}

/** An error for each of the column's first `limit` cells that meet the SQL `condition`. */
export async function misfitsWhere(table: TextTable, column: CsvColumn, condition: string, limit: number) {
  const cell = `t${column.position}`;
  const numbered = `SELECT row_number() OVER () - 1 AS nth, ${cell} FROM ${readCall(table)}`;
  const rows = await queryTable(table, `SELECT * FROM (${numbered}) WHERE ${condition} LIMIT ${limit}`);
  const indexes = rows.map(({ nth }) => Number(nth));
  const lines = await linesOf(table.layout, indexes, table.session.signal);
  return rows.map((row) => misfitError(table.layout, lines.get(Number(row.nth)), column, row[cell]));
}

/** `cell` is as DuckDB gave it: text, or null if it is empty. */
export function misfitError({ file }: Layout, line: number | undefined, column: CsvColumn, cell: unknown): DataError {
  const expected = typeText(column.type);
  const [value, found] = typeof cell === "string" ? [cell, valueText(cell)] : ["", "an empty cell"];
  const reason = `expected ${expected}, found ${found}${repair(column, value.trim().toLowerCase())}`;
  return new DataError(reason, { source: file.name, line, column: column.name, value, expected });
}

const declareString = "Declare a string to clean such cells, then cast it";

/** Advice for the end of the message, if the cell shows a common mistake. */
function repair({ type, notation: { decimalMark, dateOrder } }: CsvColumn, cell: string): string {
  if (/^(?:|na|#?n\/a|null)$/.test(cell) && !type.nullable)
    return ": declare the column nullable if values may be missing";
  if (isNumeric(type)) {
    const [point, comma] = markAmbiguity.patterns.map((pattern) => matcher(pattern).test(cell));
    if (!decimalMark && comma && /[.,]/.test(cell)) {
      const ambiguous = point ? "nothing in the file shows whether its mark groups thousands or starts a fraction" : "";
      return `: ${ambiguous || "the file does not show that it has decimal commas"}. Pass { decimalMark: "." } or { decimalMark: "," }`;
    }
    if (point !== comma && decimalMark === (point ? "," : ".")) {
      return `: the column is read with { decimalMark: "${decimalMark}" }`;
    }
    if (isInteger(type) && /^-?[\d.]+e[+-]\d+$/.test(cell)) {
      return ": a number with an exponent may have lost digits. If it has not, declare a float64 and cast it";
    }
    if (/^\([\d.,]+\)$|^[\d.,]+-$/.test(cell)) return `: a negative number starts with a minus. ${declareString}`;
    if (/\d/.test(cell) && /[%\p{Sc}]/u.test(cell)) return `: a number has no unit or currency sign. ${declareString}`;
  }
  if (/^#[\w/]+[!?]$|^[-.?\u2013\u2014]+$|^(?:\\n|none|nan|nat)$/.test(cell)) {
    return ": if that marks a missing value, list it in the option 'nullValues' of a nullable column";
  }
  if (type.kind !== "date" && type.kind !== "timestamp") return "";
  if (/^\d{5}(?:[.,]\d+)?$/.test(cell)) return ": it may be a spreadsheet's count of days. Save the column as dates";
  const patterns = [...orderAmbiguity.patterns, withTime(orderedDates.ymd)];
  if (patterns.some((pattern) => matcher(pattern).test(cell))) {
    if (dateOrder) return `: the column is read with { dateOrder: "${dateOrder}" }`;
    const year = /^\d\d-\d\d?-\d\d?\b/.test(cell) ? ', or "ymd" for the year' : "";
    return `: nothing in the file shows whether the day or the month comes first. Pass { dateOrder: "dmy" } or { dateOrder: "mdy" }${year}`;
  }
  return type.kind === "date" && /\d:\d\d/.test(cell) ? ": declare a timestamp to keep the time" : "";
}

/** Whether the cell could be read in two ways, and nothing has decided between them. */
export function isAmbiguous({ type, notation }: CsvColumn, cell: string): boolean {
  const lowered = cell.trim().toLowerCase();
  if (isNumeric(type)) return !notation.decimalMark && matcher(ambiguousNumber(notation.ambiguousMarks)).test(lowered);
  return !notation.dateOrder && orderAmbiguity.patterns.some((pattern) => matcher(pattern).test(lowered));
}
