import { isFloat } from "../../../schema/data-type.js";
import { aggregateTable, withAggregateTraits, type AggregateContext, type AggregateSql } from "../../function-table.js";
import { checkedSum, endByOrder, endOfWindow, inOrder, mean } from "../../functions/aggregates.js";
import { asFloat, floatLiteral } from "../../functions/numbers.js";

const ordered = ({ over, order }: AggregateContext, name: string, value: string): string =>
  over(`${name}(${value}${order === undefined ? "" : ` ORDER BY ${order}`})`);

const atEnd = (end: string, extreme: string): AggregateSql =>
  withAggregateTraits({ dependsOnOrder: true, takesNoFilter: true }, (call, value) => {
    if (!call.inWindow) return ordered(call, end, value);
    if (call.order !== undefined) return endByOrder(call, extreme, value, call.order);
    return endOfWindow(call, end, value, " IGNORE NULLS");
  });

/** Over a window, an ORDER BY of the list's own takes eight times as long. */
function toList(call: AggregateContext, value: string): string {
  const { over, order, inWindow } = call;
  if (!inWindow || order === undefined) return ordered(call, "list", value);
  return `list_select(${over(`list(${value})`)}, list_grade_up(${over(`list(${order})`)}))`;
}

/**
 * DuckDB takes the extremes of a bare column from Parquet's statistics. Those of floats leave NaN out, and have -0 for
 * a least value of 0. A product has the same values, but must be computed.
 */
const extreme =
  (name: "min" | "max"): AggregateSql =>
  ({ over, type }, value) =>
    over(`${name}(${isFloat(type) ? `${value} * 1` : value})`);

export const aggregates = aggregateTable({
  min: extreme("min"),
  max: extreme("max"),
  // Integers are added up in 128 bits.
  avg: mean(({ over }, value) => `CAST(${over(`sum(${value})`)} AS DOUBLE)`),
  sum: (call, value) =>
    isFloat(call.type) ? call.over(`sum(${asFloat(call, value)})`) : checkedSum(call, call.over(`sum(${value})`)),
  countDistinct: ({ over }, value) => over(`count(DISTINCT ${value})`),
  median: (call, value) => call.over(`median(${asFloat(call, value)})`),
  quantile: (call, value) =>
    call.over(`quantile_cont(${asFloat(call, value)}, ${floatLiteral(call, call.settings.share)})`),
  product: (call, value) => call.over(`product(${asFloat(call, value)})`),
  // arg_min would skip the rows whose value is null.
  minBy: ({ over }, value, key) => over(`arg_min_null(${value}, ${key})`),
  maxBy: ({ over }, value, key) => over(`arg_max_null(${value}, ${key})`),
  first: atEnd("first", "arg_min_null"),
  last: atEnd("last", "arg_max_null"),
  toList: inOrder(toList),
});
