import type { Session } from "../../../engine/duckdb/session.js";
import { isFloat, isInteger, isNumeric, type DataType } from "../../../schema/data-type.js";
import { spelledValue } from "../../common/duckdb/from-text.js";
import { text, textList, typeName } from "../../common/duckdb/sql.js";
import type { Convention } from "../../common/text/plain-cell.js";
import * as spelt from "../../common/text/spellings.js";
import type { CsvOptions } from "../options.js";

// DuckDB's own casts round `1.5` to an integer and take `0x10` for 16, so cells are read as text and converted here.
// DuckDB's cast stands where a cheap test proves it exact. The full conversion runs only on the cells that are left.

export const matches = (sql: string, pattern: string): string => `regexp_full_match(${sql}, ${text(pattern)})`;
export const trimmed = (cell: string): string => `trim(${cell}, ${text(spelt.spaces)})`;
export const lowered = (cell: string): string => `lower(${trimmed(cell)})`;

/** DuckDB would turn `IN` or `list_contains` into a join, which loses the order of rows. */
export const isAmong = (sql: string, words: readonly string[]): string =>
  words.length > 0 ? `(list_position(${textList(words)}, ${sql}) IS NOT NULL)` : "false";

/** Whether the cell stands for null in a column of this kind. An empty cell without quotes arrives as NULL. */
export function isNullCell(cell: string, kind: DataType["kind"], { nullValues }: CsvOptions): string {
  if (kind === "string" || kind === "binary") return `(${cell} IS NULL OR ${isAmong(cell, nullValues ?? [])})`;
  const words = nullValues
    ? isAmong(trimmed(cell), ["", ...nullValues.map((value) => value.trim())])
    : isAmong(lowered(cell), ["", ...spelt.nullWords]);
  return `(${cell} IS NULL OR ${words})`;
}

/** DuckDB's own reading of a cell. */
export interface QuickValue {
  readonly cast: string;
  /** Conditions, cheapest first, each of which proves that `value`, the result of `cast`, is exactly the cell's. */
  readonly proofs: (value: string) => readonly string[];
}

export function quickValue(cell: string, type: DataType, convention: Convention): QuickValue | undefined {
  const mark = convention.decimalMark ?? (convention.doubtfulMarks.includes(".") ? "" : ".");
  const digits = mark === "," && isNumeric(type) && !isInteger(type) ? `replace(${cell}, ',', '.')` : cell;
  const cast = `TRY_CAST(${digits} AS ${typeName(type)})`;
  const lacks = (character: string) => `NOT contains(${cell}, '${character}')`;
  // Printing the value again costs less than any pattern does.
  const printsBack = (value: string) => `CAST(${value} AS VARCHAR) = ${cell}`;
  const fourDigitYear = (value: string) => `${value} >= DATE '1000-01-01'`;
  if (isInteger(type)) {
    return { cast, proofs: (value) => [printsBack(value), `${value} IS NOT NULL AND NOT ${cell} GLOB '*[!-0-9]*'`] };
  }
  if (isFloat(type)) {
    // The cast takes 1e999, +-1 and 1_0.
    const tests = [`${cell} >= '-'`, lacks("_"), ...(mark === "." ? [] : [lacks(".")])];
    return { cast, proofs: (value) => [`isfinite(${value}) AND ${tests.join(" AND ")}`] };
  }
  switch (type.kind) {
    case "decimal": {
      const plain = matches(cell, `-?[0-9]+${mark && `(?:[${mark}][0-9]{0,${type.scale}})?`}`);
      return {
        cast,
        proofs: (value) => [...(mark === "." ? [printsBack(value)] : []), `${value} IS NOT NULL AND ${plain}`],
      };
    }
    case "boolean":
      // The cast takes the words that are booleans here, and no others.
      return { cast, proofs: (value) => [`${value} IS NOT NULL`] };
    case "date":
      return { cast, proofs: (value) => [`${fourDigitYear(value)} AND ${cell} GLOB '[0-9]???-??-?[0-9]'`] };
    case "timestamp": {
      const seconds = ["____-__-_____:__:__", "____-__-__T__:__:__Z"].map((shape) => `${cell} LIKE '${shape}'`);
      const iso = matches(
        cell,
        "[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[ T][0-9]{2}:[0-9]{2}(?::[0-9]{2}(?:[.][0-9]{1,6})?(?:Z|[+-]00(?::00)?)?)?)?",
      );
      return { cast, proofs: (value) => [...seconds, iso].map((shape) => `${fourDigitYear(value)} AND ${shape}`) };
    }
    default:
      return undefined;
  }
}

/** It is null for a cell that does not fit. */
export function fullValue(cell: string, type: DataType, convention: Convention, session: Session): string {
  if (type.kind === "string") return `coalesce(${cell}, '')`;
  if (type.kind !== "binary") return spelledValue(cell, type, convention, session);
  return `CASE WHEN ${cell} IS NULL THEN ''::BLOB WHEN ${matches(cell, spelt.base64Pattern)} THEN from_base64(${cell}) END`;
}
