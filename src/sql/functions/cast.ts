import { wholeDigits } from "../../expr/decimal-digits.js";
import type { Call } from "../../expr/node.js";
import { isFloat, isInteger, isNumeric, isScalar, isTime, nonNullName, type DataType } from "../../schema/data-type.js";
import { EngineError } from "../../schema/errors.js";
import { castTo, convert, sameLayout, tryCastTo } from "../convert.js";
import { columnOf } from "../data-errors.js";
import type { Dialect } from "../dialect.js";
import { functionTable, withTraits } from "../function-table.js";
import { asDecimal, float64 } from "./numbers.js";

/** Whether every value of `from` has an answer. */
function alwaysCasts(from: DataType, to: DataType): boolean {
  if (sameLayout(from, to) || !isScalar(from)) return true;
  if (from.kind === "string" || from.kind === "binary") return to.kind === "binary";
  if (!isNumeric(to)) return true;
  if (isFloat(to)) return from.kind !== "float64";
  if (from.kind === "boolean") return wholeDigits(to) > 0;
  if (isFloat(from)) return false;
  const mayRoundUp = asDecimal(from).scale > asDecimal(to).scale;
  return wholeDigits(from) + (mayRoundUp ? 1 : 0) <= wholeDigits(to) - (isInteger(to) && !isInteger(from) ? 1 : 0);
}

/** The value as `to`, or null where it has no answer. */
function attemptCast(dialect: Dialect, sql: string, from: DataType, to: DataType): string {
  const { casts } = dialect;
  const attempt = (value: string) => tryCastTo(dialect, value, to);
  if (sameLayout(from, to) || !isScalar(from)) return convert(dialect, sql, from, to);
  if (to.kind === "string") return toText(dialect, sql, from);
  if (from.kind === "string") return fromText(dialect, sql, to);
  if (isNumeric(from) && to.kind === "boolean") return `(${sql} <> 0)`;
  if (from.kind === "boolean" && isNumeric(to)) return attempt(`CAST(${sql} AS INTEGER)`);
  if (isTime(from) && isTime(to)) return castTo(dialect, sql, to);
  if (!isNumeric(from) || !isNumeric(to)) throw new EngineError(`No cast from ${from.kind} to ${to.kind}`);
  if (isInteger(to) && !isInteger(from)) return casts.truncate(sql, from, to);
  if (isFloat(from) && to.kind === "decimal") return casts.floatToDecimal(sql, to);
  if (alwaysCasts(from, to)) return convert(dialect, sql, from, to);
  if (!isFloat(to)) return attempt(sql);
  // A finite float64 of this size or more would round to an infinite float32.
  const tooLarge = `abs(${sql}) BETWEEN 3.4028235677973366e38 AND ${dialect.literal(Number.MAX_VALUE, float64)}`;
  return `CASE WHEN NOT (${tooLarge}) THEN ${attempt(sql)} END`;
}

function toText({ casts }: Dialect, sql: string, from: DataType): string {
  if (isFloat(from)) return casts.floatToText(sql, from);
  if (from.kind === "decimal") return casts.decimalToText(sql, from);
  if (from.kind === "date") return casts.dateToText(sql);
  if (from.kind === "timestamp") return casts.timestampToText(sql);
  return from.kind === "binary" ? casts.binaryToText(sql) : `CAST(${sql} AS STRING)`;
}

const day = "[0-9]{4}-[0-9]{2}-[0-9]{2}";
const minute = "[T ]([01][0-9]|2[0-3]):[0-5][0-9]";
const second = ":[0-5][0-9]([.][0-9]{1,9})?";
const offset = "(Z|[+-](0[0-9]|1[0-7])(:?[0-5][0-9])?)";

/** Each engine accepts odd spellings of its own, and rounds, so a pattern decides what is valid. */
function fromText(dialect: Dialect, sql: string, to: DataType): string {
  const { casts } = dialect;
  if (to.kind === "binary") return casts.textToBinary(sql);
  const matches = (pattern: string) => casts.matches(sql, ` *(${pattern}) *`);
  const text = `trim(${sql})`;
  const parsed = tryCastTo(dialect, text, to);
  const when = (pattern: string, value = parsed) => `WHEN ${matches(pattern)} THEN ${value}`;
  switch (to.kind) {
    case "boolean":
      return `CASE ${when("(?i:true)|1", "true")} ${when("(?i:false)|0", "false")} END`;
    case "float32":
    case "float64": {
      const finite = `CASE WHEN abs(${parsed}) < ${dialect.literal(Infinity, to)} THEN ${parsed} END`;
      const number = "[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?";
      return `CASE ${when(number, finite)} ${when("(?i:nan|[+-]?inf(inity)?)")} END`;
    }
    case "decimal": {
      const fraction = to.scale > 0 ? `[0-9]{1,${to.scale}}0*` : "0+";
      return `CASE ${when(`[+-]?([0-9]+[.]?|[0-9]*[.]${fraction})`)} END`;
    }
    case "date":
      return `CASE ${when(day)} END`;
    case "timestamp": {
      const withSeconds = `concat(substr(${text}, 1, 16), ':00', substr(${text}, 17))`;
      const branches = [
        when(day + minute + second + offset, text),
        when(day + minute + second, `${text} || 'Z'`),
        when(day + minute + offset, withSeconds),
        when(day + minute, `${text} || ':00Z'`),
        when(day, `${text} || 'T00:00:00Z'`),
      ];
      return casts.textToTimestamp(`CASE ${branches.join(" ")} END`);
    }
    default:
      return `CASE ${when("[+-]?[0-9]+")} END`;
  }
}

const castMayFail = ({ args: [value], type }: Call): boolean => !value || !alwaysCasts(value.type, type);

export const cast = functionTable({
  tryCast: withTraits({ mayFail: false, makesNulls: true }, ({ dialect, type, argType }, value) => {
    const attempt = attemptCast(dialect, value, argType(0), type);
    // DuckDB takes a bare TRY_CAST out of a comparison with a constant, and so loses its nulls.
    return attempt.startsWith("TRY_CAST") ? `coalesce(${attempt}, NULL)` : attempt;
  }),
  cast: withTraits({ mayFail: castMayFail }, ({ dialect, type, node, argType }, value) => {
    const from = argType(0);
    const attempt = attemptCast(dialect, value, from, type);
    if (alwaysCasts(from, type)) return attempt;
    const expected = nonNullName(type);
    const reason = `cannot cast ${from.kind === "binary" ? "the bytes " : ""}{} to ${expected}: tryCast gives null instead`;
    const shown = from.kind === "binary" ? `hex(${value})` : isFloat(from) ? toText(dialect, value, from) : value;
    const failure = dialect.raise({ reason, column: columnOf(node), expected, kind: from.kind }, shown);
    return `coalesce(${attempt}, CASE WHEN ${value} IS NOT NULL THEN ${failure} END)`;
  }),
});
