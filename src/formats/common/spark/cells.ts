import { matches, text, tryCast } from "../../../engine/spark/sql.js";
import { isFloat, isInteger, type DataType } from "../../../schema/data-type.js";
import { sparkDialect } from "../../../sql/spark/dialect.js";
import * as spellings from "../text/spellings.js";
import type { DateOrder, Notation } from "../text/spellings.js";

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
    case "timestamp": {
      const clock = "(?:[ T](?:[01]\\d|2[0-3]):\\d\\d:[0-5]\\d(?:[.]\\d{1,6})?Z?)?";
      const iso = matches(sql, `\\d{4}-\\d\\d-\\d\\d${type.kind === "date" ? "" : clock}`);
      return `CASE WHEN ${iso} THEN ${tryCast(sql, type)} ELSE ${timeValue(lowered, type, notation.dateOrder)} END`;
    }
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

/** From text such as `-12.50e3`. It is null where a cast would round to an integer or a scale, or overflow. */
export function exactNumber(number: string, type: DataType): string {
  if (isInteger(type)) {
    return `CASE WHEN ${matches(number, "[+-]?[0-9]+(?:[.]0+)?")} THEN ${tryCast(`split_part(${number}, '.', 1)`, type)} END`;
  }
  const value = tryCast(number, type);
  if (type.kind !== "decimal") return `CASE WHEN abs(${value}) < CAST('inf' AS DOUBLE) THEN ${value} END`;
  const mantissa = `split_part(lower(${number}), 'e', 1)`;
  const exponent = `coalesce(TRY_CAST(split_part(lower(${number}), 'e', 2) AS INT), 0)`;
  const digits = `length(rtrim('0', replace(${mantissa}, '.', '')))`;
  const places = `${digits} - length(split_part(${mantissa}, '.', 1)) - ${exponent}`;
  return `CASE WHEN ${places} <= ${type.scale} OR NOT ${mantissa} RLIKE '[1-9]' THEN ${value} END`;
}

const timeParts = ["y", "m", "d", "hour", "minute", "second", "fraction", "meridiem", "sign", "zoneHour", "zoneMinute"];

function timeValue(cell: string, type: DataType, order: DateOrder | undefined): string {
  // Every form is rewritten to the same list of `timeParts`: `31/01/2024 9:05` becomes `2024;01;31;9;05;;;;;;`.
  const branches = spellings.dateForms(order).map((form) => {
    const pattern = spellings.withTime(form);
    const groups = timeParts.map((name, index) => `$${1 + (index < 3 ? form.order.indexOf(name) : index)}`);
    return `WHEN ${matches(cell, pattern)} THEN regexp_replace(${cell}, ${text(`^${pattern}$`)}, ${text(groups.join(";"))})`;
  });
  const part = (name: string) => `_parts[${timeParts.indexOf(name)}]`;
  const number = (name: string) => `coalesce(TRY_CAST(${part(name)} AS INT), 0)`;
  const century = `CASE WHEN length(${part("y")}) > 2 THEN 0 WHEN ${number("y")} < ${spellings.centuryPivot} THEN 2000 ELSE 1900 END`;
  const months = text(spellings.monthNames.map((name) => name.slice(0, 3)).join());
  const month = `coalesce(TRY_CAST(${part("m")} AS INT), find_in_set(left(${part("m")}, 3), ${months}))`;
  const midnight = `try_make_timestamp(${number("y")} + ${century}, ${month}, ${number("d")}, 0, 0, 0)`;
  const halfDay = `${number("hour")} % 12 + IF(${part("meridiem")} = 'p', 12, 0)`;
  const hour = `CASE WHEN ${part("meridiem")} = '' THEN ${number("hour")} WHEN ${number("hour")} <= 12 THEN ${halfDay} END`;
  const offset = `IF(${part("sign")} = '-', -1, 1) * (${number("zoneHour")} * 60 + ${number("zoneMinute")})`;
  const seconds = `(${hour} * 60 + ${number("minute")} - ${offset}) * 60 + ${number("second")}`;
  const micros = `(${seconds}) * 1000000L + CAST(rpad(${part("fraction")}, 6, '0') AS BIGINT)`;
  // A date may have midnight after it. Any other time would be lost.
  const value =
    type.kind === "date"
      ? `CASE WHEN ${micros} = 0 AND ${offset} = 0 THEN CAST(${midnight} AS DATE) END`
      : `timestamp_micros(unix_micros(${midnight}) + ${micros})`;
  return sparkDialect.let("_parts", `split(CASE ${branches.join(" ")} END, ';')`, `IF(_parts IS NULL, NULL, ${value})`);
}
