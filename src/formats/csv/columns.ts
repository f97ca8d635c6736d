import type { Fields, Kind } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { limits } from "../../schema/limits.js";
import { nullWords, withoutSpaces } from "../../schema/spellings.js";
import type { CsvOptions } from "./options.js";
import { cellsOf, widthOf, type CsvRow } from "./rows.js";

// The rules for a file's columns that both engines follow.

/** The names in the header. A column without one, or in a file without a header, is `column3` if it is the third. */
export function columnNames(first: CsvRow, wanted: readonly string[], header = true): string[] {
  const isName = (cell: string) => header && (withoutSpaces(cell) !== "" || wanted.includes(cell));
  return cellsOf(first).map((cell, index) => (isName(cell) ? cell : `column${index + 1}`));
}

export function checkWidth(first: CsvRow, where: { source: string; line?: number }): void {
  if (widthOf(first) <= limits.columns) return;
  throw new DataError(`${widthOf(first)} columns are past the limit of ${limits.columns}`, where);
}

/** A row of empty cells is a row of nulls if the schema allows one. Otherwise it is skipped. */
export const keepsEmptyRows = (fields: Fields): boolean =>
  fields.length > 0 && fields.every(({ type }) => type.nullable);

/** Semicolons separate cells in the countries that write 1.234,5. So between them, `1.234` is ambiguous too. */
export const ambiguousMarksFor = (delimiter: string, width: number): string =>
  delimiter === ";" && width > 1 ? ".," : ",";

/** An engine's SQL for text. */
interface TextSql {
  readonly isAmong: (sql: string, words: readonly string[]) => string;
  readonly trimmed: (sql: string) => string;
}

/** SQL for whether `cell` holds a word for null. Text has only the user's words, and they must match exactly. */
export function isNullWord(cell: string, kind: Kind, { nullValues }: CsvOptions, { isAmong, trimmed }: TextSql) {
  if (kind === "string" || kind === "binary") return isAmong(cell, nullValues ?? []);
  if (nullValues) return isAmong(trimmed(cell), ["", ...nullValues.map((word) => word.trim())]);
  return isAmong(`lower(${trimmed(cell)})`, ["", ...nullWords]);
}

export const emptyFile = "the file is empty: it has no header and no rows";
