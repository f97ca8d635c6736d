import { matches, text, tryCast } from "../../../engine/spark/sql.js";
import { isInteger, type DataType } from "../../../schema/data-type.js";
import { sparkDialect } from "../../../sql/spark/dialect.js";
import type { DateOrder, DecimalMark } from "../options.js";
import * as spelt from "../text/spellings.js";

// Spark's own casts round decimals and take "1f" for a number, so text is matched before it is cast. Each conversion
// is null for text that does not fit.

/** How a file spells its values. Unlike the embedded engine, Spark does not search the file to find that out. */
export interface Spelling {
  readonly decimalMark?: DecimalMark | undefined;
  readonly dateOrder?: DateOrder | undefined;
  /** Without `decimalMark`, the marks that could as well group thousands as start a fraction. */
  readonly doubtfulMarks?: string;
}

export const trimmed = (sql: string): string => `btrim(${sql}, ${text(spelt.spaces)})`;
export const isAmong = (sql: string, words: readonly string[]): string =>
  words.length > 0 ? `${sql} IN (${words.map(text).join(", ")})` : "false";

/** The scalar of `type` that the text `sql` spells. */
export function spelledValue(sql: string, type: DataType, spelling: Spelling): string {
  const lowered = `lower(${trimmed(sql)})`;
  switch (type.kind) {
    case "string":
      return sql;
    case "binary":
      // Java recurses on each round of a greedy group, but not of a possessive one.
      return `CASE WHEN ${matches(sql, spelt.base64Pattern.replace(")*", ")*+"))} THEN unbase64(${sql}) END`;
    case "boolean":
      return `CASE WHEN ${isAmong(lowered, spelt.trueWords)} THEN true WHEN ${isAmong(lowered, spelt.falseWords)} THEN false END`;
    case "date":
    case "timestamp": {
      const clock = "(?:[ T](?:[01]\\d|2[0-3]):\\d\\d:[0-5]\\d(?:[.]\\d{1,6})?Z?)?";
      const iso = matches(sql, `\\d{4}-\\d\\d-\\d\\d${type.kind === "date" ? "" : clock}`);
      return `CASE WHEN ${iso} THEN ${tryCast(sql, type)} ELSE ${timeValue(lowered, type, spelling.dateOrder)} END`;
    }
    default:
      return `CASE WHEN ${matches(sql, "-?[0-9]{1,18}")} THEN ${tryCast(sql, type)} ELSE ${numberValue(trimmed(sql), type, spelling)} END`;
  }
}

function numberValue(cell: string, type: DataType, { decimalMark, doubtfulMarks = "," }: Spelling): string {
  const mark = decimalMark ?? ".";
  const pattern = isInteger(type) ? spelt.integerPattern(mark) : spelt.numberPattern(mark);
  const decided = decimalMark ? "" : ` AND NOT ${matches(cell, spelt.twoWayNumber(doubtfulMarks))}`;
  // translate() drops the characters for which it is given no replacement.
  const plain = `translate(${cell}, ${text(`${mark}\u2212${spelt.groupMarks(mark)}`)}, '.-')`;
  const special = type.kind === "float32" || type.kind === "float64" ? ` ${nonFiniteBranch(cell, type)}` : "";
  return `CASE WHEN ${matches(cell, pattern)}${decided} THEN ${exactNumber(plain, type)}${special} END`;
}

function nonFiniteBranch(sql: string, type: DataType): string {
  const word = `regexp_replace(lower(${sql}), '^[+-](?=n)', '')`;
  return `WHEN ${matches(`lower(${sql})`, spelt.nonFinite)} THEN ${tryCast(word, type)}`;
}

/** From text such as `-12.50e3`. It is null rather than rounded to an integer or a scale, or grown to infinity. */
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

const timeParts = ["y", "m", "d", "hour", "minute", "second", "fraction", "half", "sign", "zoneHour", "zoneMinute"];

function timeValue(cell: string, type: DataType, order: DateOrder | undefined): string {
  const forms = [...spelt.clearDates, spelt.compactDate, ...(order ? [spelt.orderedDates[order]] : [])];
  // One replacement lines up the groups of any form in the order of `timeParts`.
  const branches = forms.map((form) => {
    const pattern = `${form.pattern}${spelt.timePattern}?`;
    const groups = timeParts.map((name, index) => `$${1 + (index < 3 ? form.order.indexOf(name) : index)}`);
    return `WHEN ${matches(cell, pattern)} THEN regexp_replace(${cell}, ${text(`^${pattern}$`)}, ${text(groups.join(";"))})`;
  });
  const part = (name: string) => `_parts[${timeParts.indexOf(name)}]`;
  const number = (name: string) => `coalesce(TRY_CAST(${part(name)} AS INT), 0)`;
  const century = `CASE WHEN length(${part("y")}) > 2 THEN 0 WHEN ${number("y")} < ${spelt.centuryPivot} THEN 2000 ELSE 1900 END`;
  const months = text(spelt.monthNames.map((name) => name.slice(0, 3)).join());
  const month = `coalesce(TRY_CAST(${part("m")} AS INT), find_in_set(left(${part("m")}, 3), ${months}))`;
  const midnight = `try_make_timestamp(${number("y")} + ${century}, ${month}, ${number("d")}, 0, 0, 0)`;
  const halfDay = `${number("hour")} % 12 + IF(${part("half")} = 'p', 12, 0)`;
  const hour = `CASE WHEN ${part("half")} = '' THEN ${number("hour")} WHEN ${number("hour")} <= 12 THEN ${halfDay} END`;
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
