import { decimalOf, isFloat, type DecimalType } from "../../schema/data-type.js";
import { maxPrecision } from "../../schema/declare.js";
import { castTo, convert, fieldAt } from "../convert.js";
import { aggregateTable, withAggregateTraits, type AggregateContext, type AggregateSql } from "../function-table.js";
import { asDecimal, asFloat, exactLiteral, float64, int64, overflow, rangeOf } from "./numbers.js";

export const inOrder = (sql: AggregateSql): AggregateSql => withAggregateTraits({ dependsOnOrder: true }, sql);

/** `first` or `last` over a window. `skipNulls` follows the argument, and has the engine ignore nulls. */
export function endOfWindow(call: AggregateContext, end: string, value: string, skipNulls: string): string {
  const { dialect, over, unappliedFilter } = call;
  if (unappliedFilter === undefined) return over(`${end}_value(${value})`);
  // The value is wrapped in a struct, so that only the rows that fail the condition are null and skipped.
  const kept = `CASE WHEN ${unappliedFilter} THEN ${dialect.struct([value])} END`;
  return fieldAt(over(`${end}_value(${kept}${skipNulls})`), 0);
}

/** The value in the row where `order` is least or greatest, by the engine's aggregate `extreme`. */
export function endByOrder(
  { over, unappliedFilter }: AggregateContext,
  extreme: string,
  value: string,
  order: string,
): string {
  const place = unappliedFilter === undefined ? order : `CASE WHEN ${unappliedFilter} THEN ${order} END`;
  return over(`${extreme}(${value}, ${place})`);
}

/** A sum that was taken in a wider type, as the result's type. */
export function checkedSum(call: AggregateContext, sum: string): string {
  const { dialect, type } = call;
  const range = rangeOf(type).map((bound) => exactLiteral(dialect, bound, type));
  return `CASE WHEN ${sum} NOT BETWEEN ${range.join(" AND ")} THEN ${overflow(call, "the sum {}", sum)} ELSE ${castTo(dialect, sum, type)} END`;
}

export const aggregates = aggregateTable({
  count: ({ over, unappliedFilter }, ...[value]) =>
    over(`count(${value ?? (unappliedFilter === undefined ? "*" : `CASE WHEN ${unappliedFilter} THEN 1 END`)})`),
  any: ({ over }, value) => over(`bool_or(${value})`),
  all: ({ over }, value) => over(`bool_and(${value})`),
});

/** Up to here, the sum of any number of decimals that a table can hold fits 38 digits. */
const maxSummedDigits = 25;

/**
 * Integers and decimals are added up exactly first, so the mean of 0.1 and 0.2 is 0.15, and that of 2^53 + 1 and -2^53
 * is 0.5. `sumOfIntegers` is the engine's sum that cannot overflow, as a float.
 */
export const mean =
  (sumOfIntegers: (call: AggregateContext, value: string) => string): AggregateSql =>
  (call, value) => {
    const type = call.argType(0);
    if (isFloat(type)) return call.over(`avg(${asFloat(call, value)})`);
    const sum = type.kind === "decimal" ? sumOfDecimals(call, value) : sumOfIntegers(call, value);
    return `${sum} / nullif(${call.over(`count(${value})`)}, 0)`;
  };

/** As a float. The values may be integers. */
export function sumOfDecimals(call: AggregateContext, value: string): string {
  const { dialect, over } = call;
  const { precision, scale } = asDecimal(call.argType(0));
  const wide = decimalOf(maxPrecision, scale);
  const widened = castTo(dialect, value, wide);
  return precision > maxSummedDigits
    ? sumInParts(call, widened, wide)
    : convert(dialect, over(`sum(${widened})`), wide, float64);
}

/** The sum may pass 38 digits, so the last 25 digits of each value are added apart from those before them. */
function sumInParts({ dialect, over }: AggregateContext, value: string, type: DecimalType): string {
  const float = (sql: string) => convert(dialect, sql, type, float64);
  const unit = exactLiteral(dialect, 10n ** BigInt(maxSummedDigits), type);
  const rest = `(${value} % ${unit})`;
  const units = `round(${castTo(dialect, `${value} - ${rest}`, float64)} / ${float(unit)})`;
  const low = over(`sum(${castTo(dialect, rest, type)})`);
  const high = over(`sum(${castTo(dialect, castTo(dialect, units, int64), decimalOf(maxSummedDigits, 0))})`);
  // Where the parts could cancel each other, they are small enough to be joined exactly.
  const exact = `${castTo(dialect, high, decimalOf(maxPrecision - maxSummedDigits, 0))} * ${unit} + ${low}`;
  const rounded = `${castTo(dialect, high, float64)} * ${float(unit)} + ${float(low)}`;
  return `CASE WHEN abs(${high}) < 1e12 THEN ${float(exact)} ELSE ${rounded} END`;
}
