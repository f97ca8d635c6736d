import { isInteger, type DataType } from "../../schema/data-type.js";
import * as spellings from "../../schema/spellings.js";
import type { DateOrder } from "../../schema/spellings.js";
import { tryCastTo } from "../convert.js";
import { casts } from "./casts.js";
import { syntax } from "./syntax.js";

const { text } = syntax;
const { matches } = casts;
const tryCast = (sql: string, type: DataType) => tryCastTo(syntax, sql, type);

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

/** A date or a timestamp in any spelling that files may have. `lowered` is `sql` trimmed and in lower case. */
export function timeFromText(sql: string, lowered: string, type: DataType, order?: DateOrder): string {
  const clock = "(?:[ T](?:[01]\\d|2[0-3]):\\d\\d:[0-5]\\d(?:[.]\\d{1,6})?Z?)?";
  const iso = matches(sql, `\\d{4}-\\d\\d-\\d\\d${type.kind === "date" ? "" : clock}`);
  return `CASE WHEN ${iso} THEN ${tryCast(sql, type)} ELSE ${timeValue(lowered, type, order)} END`;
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
  // A `Date` holds 100 million days on either side of 1970.
  const checked = `CASE WHEN _parts IS NOT NULL AND abs(unix_seconds(${midnight})) <= 8640000000000 THEN ${value} END`;
  return syntax.let("_parts", `split(CASE ${branches.join(" ")} END, ';')`, checked);
}
