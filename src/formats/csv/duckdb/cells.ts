import type { Session } from "../../../engine/duckdb/session.js";
import { isFloat, isInteger, isNumeric, type DataType, type Kind } from "../../../schema/data-type.js";
import * as spellings from "../../../schema/spellings.js";
import type { Notation } from "../../../schema/spellings.js";
import { fromText } from "../../common/duckdb/from-text.js";
import { text, textList, typeName } from "../../common/duckdb/sql.js";
import { isNullWord } from "../columns.js";
import type { CsvOptions } from "../options.js";

// DuckDB's own casts round `1.5` to an integer and take `0x10` for 16, so cells are read as text and converted here.
// The fast path is DuckDB's cast, where a cheap test proves it exact. Only the other cells get the slow conversion.

export const matches = (sql: string, pattern: string): string => `regexp_full_match(${sql}, ${text(pattern)})`;
export const trimmed = (cell: string): string => `trim(${cell}, ${text(spellings.spaces)})`;
export const lowered = (cell: string): string => `lower(${trimmed(cell)})`;

/** DuckDB would turn `IN` or `list_contains` into a join, which loses the order of rows. */
export const isAmong = (sql: string, words: readonly string[]): string =>
  words.length > 0 ? `(list_position(${textList(words)}, ${sql}) IS NOT NULL)` : "false";

/** Whether the cell stands for null in a column of this kind. An empty cell without quotes arrives as NULL. */
export const isNullCell = (cell: string, kind: Kind, options: CsvOptions): string =>
  `(${cell} IS NULL OR ${isNullWord(cell, kind, options, { isAmong, trimmed })})`;

interface FastPath {
  readonly cast: string;
  /** Conditions, cheapest first, each of which proves that `value`, the result of `cast`, is exactly the cell's. */
  readonly proofs: (value: string) => readonly string[];
}

export function fastPath(cell: string, type: DataType, notation: Notation): FastPath | undefined {
  const mark = notation.decimalMark ?? (notation.ambiguousMarks?.includes(".") ? "" : ".");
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
    // The cast also accepts 1e999, +-1 and 1_0, which these tests rule out.
    const tests = [`${cell} >= '-'`, lacks("_"), ...(mark === "." ? [] : [lacks(".")])];
    return { cast, proofs: (value) => [`isfinite(${value}) AND ${tests.join(" AND ")}`] };
  }
  switch (type.kind) {
    case "decimal": {
      const plain = matches(cell, `-?[0-9]+${mark && `(?:[${mark}][0-9]{0,${type.scale}})?`}`);
      const cheapest = (value: string) => (mark === "." ? [printsBack(value)] : []);
      return { cast, proofs: (value) => [...cheapest(value), `${value} IS NOT NULL AND ${plain}`] };
    }
    case "boolean":
      // The cast takes the words that are booleans here, and no others.
      return { cast, proofs: (value) => [`${value} IS NOT NULL`] };
    case "date":
      return { cast, proofs: (value) => [`${fourDigitYear(value)} AND ${cell} GLOB '[0-9]???-??-?[0-9]'`] };
    case "timestamp": {
      const seconds = ["____-__-_____:__:__", "____-__-__T__:__:__Z"].map((shape) => `${cell} LIKE '${shape}'`);
      const clock = "[ T][0-9]{2}:[0-9]{2}(?::[0-9]{2}(?:[.][0-9]{1,6})?(?:Z|[+-]00(?::00)?)?)?";
      const iso = matches(cell, `[0-9]{4}-[0-9]{2}-[0-9]{2}(?:${clock})?`);
      return { cast, proofs: (value) => [...seconds, iso].map((shape) => `${fourDigitYear(value)} AND ${shape}`) };
    }
    default:
      return undefined;
  }
}

/** SQL for the cell's value in any accepted spelling. It is null for a cell that does not fit. */
export function slowValue(cell: string, type: DataType, notation: Notation, session: Session): string {
  if (type.kind === "string") return `coalesce(${cell}, '')`;
  if (type.kind !== "binary") return fromText(cell, type, notation, session);
  return `CASE WHEN ${cell} IS NULL THEN ''::BLOB WHEN ${matches(cell, spellings.base64Pattern)} THEN from_base64(${cell}) END`;
}
