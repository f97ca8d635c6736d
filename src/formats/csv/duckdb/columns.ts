import type { Session } from "../../../engine/duckdb/session.js";
import { isInteger, isNumeric, namesOf, typeText, type DataType, type Fields } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import { valueText } from "../../../schema/value.js";
import { missingColumns, positionsOf } from "../../common/match-columns.js";
import type { Convention } from "../../common/text/plain-cell.js";
import { matcher, orderedDates, timePattern, twoWayNumber } from "../../common/text/spellings.js";
import { markQuestion, orderQuestion } from "../evidence.js";
import type { Layout } from "../layout.js";
import type { CsvOptions } from "../options.js";
import { fullValue, isNullCell, quickValue } from "./cells.js";

/** A declared column in one file. */
export interface CsvColumn {
  readonly name: string;
  readonly type: DataType;
  readonly position: number;
  readonly convention: Convention;
}

/** The place in a row of each field, or -1. */
export function placesOf(fields: Fields, { file, firstLine: line, names, header }: Layout): number[] {
  if (header) return positionsOf(namesOf(fields), names, { source: file.name, line, loose: true });
  if (fields.length === names.length) return fields.map((_, index) => index);
  const reason = `without a header each cell needs a column, but the schema has ${fields.length} and the row ${names.length}`;
  throw new DataError(reason, { source: file.name, line });
}

export function requirePlaces(fields: Fields, layout: Layout): number[] {
  const places = placesOf(fields, layout);
  const missing = namesOf(fields).filter((_, index) => places[index] === -1);
  if (missing.length > 0)
    throw missingColumns(missing, layout.names, { source: layout.file.name, line: layout.firstLine });
  return places;
}

/** DuckDB's own reading of the column, for a query to compute once and pass to `valueSql`. */
export const castSql = ({ position, type, convention }: CsvColumn): string | undefined =>
  quickValue(`t${position}`, type, convention)?.cast;

/** The column's value. `otherwise` is the SQL for a cell that does not fit. */
export function valueSql(
  column: CsvColumn,
  options: CsvOptions,
  otherwise: string,
  session: Session,
  cast = castSql(column),
): string {
  const { position, type, convention } = column;
  const cell = `t${position}`;
  const full = fullValue(cell, type, convention, session);
  if (type.kind === "string" && !type.nullable) return full;
  if (type.kind === "string" && !options.nullValues) return cell;
  const proofs = cast ? (quickValue(cell, type, convention)?.proofs(cast) ?? []) : [];
  const quick = proofs.map((proof) => `WHEN ${proof} THEN ${cast}`);
  const absent = `WHEN ${isNullCell(cell, type.kind, options)} THEN ${type.nullable ? "NULL" : otherwise}`;
  // The user's words for null may look like values, as -999 does, so they are tried first.
  const branches = options.nullValues && cast ? [absent, ...quick] : [...quick, ...(type.nullable ? [absent] : [])];
  const rest = `coalesce(${full}, ${otherwise})`;
  return branches.length > 0 ? `CASE ${branches.join(" ")} ELSE ${rest} END` : rest;
}

export function misfitSql(column: CsvColumn, options: CsvOptions, session: Session): string {
  const { position, type } = column;
  const allowed = type.nullable ? ` AND NOT ${isNullCell(`t${position}`, type.kind, options)}` : "";
  return `(${valueSql(column, options, "NULL", session)} IS NULL${allowed})`;
}

export function misfitError(
  source: string,
  line: number | undefined,
  column: CsvColumn,
  cell: string | null,
): DataError {
  const expected = typeText(column.type);
  const found = cell === null ? "an empty cell" : valueText(cell);
  const reason = `expected ${expected}, found ${found}${repair(column, cell?.trim().toLowerCase() ?? "")}`;
  return new DataError(reason, { source, line, column: column.name, value: cell ?? "", expected });
}

const asText = "Declare a string to clean such cells, then cast it";

function repair({ type, convention: { decimalMark, dateOrder } }: CsvColumn, cell: string): string {
  if (/^(?:|na|#?n\/a|null)$/.test(cell) && !type.nullable)
    return ": declare the column nullable if values may be missing";
  if (isNumeric(type)) {
    const [point, comma] = markQuestion.patterns.map((pattern) => matcher(pattern).test(cell));
    if (!decimalMark && comma && /[.,]/.test(cell)) {
      const doubt = point ? "nothing in the file shows whether its mark groups thousands or starts a fraction" : "";
      return `: ${doubt || "the file does not show that it has decimal commas"}. Pass { decimalMark: "." } or { decimalMark: "," }`;
    }
    if (point !== comma && decimalMark === (point ? "," : ".")) {
      return `: the column is read with { decimalMark: "${decimalMark}" }`;
    }
    if (isInteger(type) && /^-?[\d.]+e[+-]\d+$/.test(cell)) {
      return ": a number with an exponent may have lost digits. If it has not, declare a float64 and cast it";
    }
    if (/^\([\d.,]+\)$|^[\d.,]+-$/.test(cell)) return `: a negative number starts with a minus. ${asText}`;
    if (/\d/.test(cell) && /[%\p{Sc}]/u.test(cell)) return `: a number has no unit or currency sign. ${asText}`;
  }
  if (/^#[\w/]+[!?]$|^[-.?\u2013\u2014]+$|^(?:\\n|none|nan|nat)$/.test(cell)) {
    return ": if that marks a missing value, list it in the option 'nullValues' of a nullable column";
  }
  if (type.kind !== "date" && type.kind !== "timestamp") return "";
  if (/^\d{5}(?:[.,]\d+)?$/.test(cell)) return ": it may be a spreadsheet's count of days. Save the column as dates";
  const patterns = [...orderQuestion.patterns, `${orderedDates.ymd.pattern}${timePattern}?`];
  if (patterns.some((pattern) => matcher(pattern).test(cell))) {
    if (dateOrder) return `: the column is read with { dateOrder: "${dateOrder}" }`;
    const year = /^\d\d-\d\d?-\d\d?\b/.test(cell) ? ', or "ymd" for the year' : "";
    return `: nothing in the file shows whether the day or the month comes first. Pass { dateOrder: "dmy" } or { dateOrder: "mdy" }${year}`;
  }
  return type.kind === "date" && /\d:\d\d/.test(cell) ? ": declare a timestamp to keep the time" : "";
}

/** Whether the cell could be read in two ways, and nothing has decided between them. */
export function isInDoubt({ type, convention }: CsvColumn, cell: string): boolean {
  const tidy = cell.trim().toLowerCase();
  if (isNumeric(type)) return !convention.decimalMark && matcher(twoWayNumber(convention.doubtfulMarks)).test(tidy);
  return !convention.dateOrder && orderQuestion.patterns.some((pattern) => matcher(pattern).test(tidy));
}
