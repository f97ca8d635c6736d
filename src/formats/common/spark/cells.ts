import { matches, text, tryCast } from "../../../engine/spark/sql.js";
import { isFloat, isInteger, type DataType } from "../../../schema/data-type.js";
import * as spellings from "../../../schema/spellings.js";
import type { Notation } from "../../../schema/spellings.js";
import { exactNumber, timeFromText } from "../../../sql/spark/from-text.js";

// Spark's own casts round decimals and take "1f" for a number, so text is matched before it is cast. Each conversion
// is null for text that does not fit.

export const trimmed = (sql: string): string => `btrim(${sql}, ${text(spellings.spaces)})`;
export const isAmong = (sql: string, words: readonly string[]): string =>
  words.length > 0 ? `${sql} IN (${words.map(text).join(", ")})` : "false";

/** SQL for the value of the text `sql`. Unlike the embedded engine, Spark does not search the file for its notation. */
export function fromText(sql: string, type: DataType, notation: Notation): string {
  const lowered = `lower(${trimmed(sql)})`;
  switch (type.kind) {
    case "string":
      return sql;
    case "binary":
      // Java's regular expressions use stack for each repetition of a greedy group, but not of a possessive one.
      return `CASE WHEN ${matches(sql, spellings.base64Pattern.replace(")*", ")*+"))} THEN unbase64(${sql}) END`;
    case "boolean":
      return `CASE WHEN ${isAmong(lowered, spellings.trueWords)} THEN true WHEN ${isAmong(lowered, spellings.falseWords)} THEN false END`;
    case "date":
    case "timestamp":
      return timeFromText(sql, lowered, type, notation.dateOrder);
    default:
      return `CASE WHEN ${matches(sql, "-?[0-9]{1,18}")} THEN ${tryCast(sql, type)} ELSE ${numberValue(trimmed(sql), type, notation)} END`;
  }
}

function numberValue(cell: string, type: DataType, { decimalMark, ambiguousMarks }: Notation): string {
  const mark = decimalMark ?? ".";
  const pattern = isInteger(type) ? spellings.integerPattern(mark) : spellings.numberPattern(mark);
  const unambiguous = decimalMark ? "" : ` AND NOT ${matches(cell, spellings.ambiguousNumber(ambiguousMarks))}`;
  // translate() drops the characters for which it is given no replacement.
  const plain = `translate(${cell}, ${text(`${mark}\u2212${spellings.groupMarks(mark)}`)}, '.-')`;
  const special = isFloat(type) ? ` ${nonFiniteBranch(cell, type)}` : "";
  return `CASE WHEN ${matches(cell, pattern)}${unambiguous} THEN ${exactNumber(plain, type)}${special} END`;
}

function nonFiniteBranch(sql: string, type: DataType): string {
  const word = `regexp_replace(lower(${sql}), '^[+-](?=n)', '')`;
  return `WHEN ${matches(`lower(${sql})`, spellings.nonFinite)} THEN ${tryCast(word, type)}`;
}
