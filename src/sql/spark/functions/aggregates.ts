import { isFloat } from "../../../schema/data-type.js";
import { castTo } from "../../convert.js";
import { aggregateTable, type AggregateContext, type AggregateSql } from "../../function-table.js";
import { checkedSum, endByOrder, endOfWindow, inOrder, mean, sumOfDecimals } from "../../functions/aggregates.js";
import { asFloat, finite, floatLiteral, overflow } from "../../functions/numbers.js";

function sum(call: AggregateContext, value: string): string {
  const { dialect, type, over, argType } = call;
  if (isFloat(type)) return over(`sum(${asFloat(call, value)})`);
  // As a decimal, a total may leave int64 on its way and still come back.
  if (argType(0).kind === "int64") return checkedSum(call, over(`sum(CAST(${value} AS DECIMAL(28, 0)))`));
  if (type.kind !== "decimal") return castTo(dialect, over(`sum(${castTo(dialect, value, type)})`), type);
  const failure = `CASE WHEN ${over(`count(${value})`)} > 0 THEN ${overflow(call, "the sum")} END`;
  return `coalesce(${over(`try_sum(${castTo(dialect, value, type)})`)}, ${failure})`;
}

function countDistinct({ over, inWindow, argType }: AggregateContext, value: string): string {
  if (!inWindow) return over(`count(DISTINCT ${value})`);
  // A window takes no DISTINCT. A set tells -0.0 from 0.0, and one NaN from another.
  const member = isFloat(argType(0)) ? `CAST(${value} + 0e0 AS STRING)` : value;
  return `CAST(size(${over(`collect_set(${member})`)}) AS BIGINT)`;
}

const atEnd = (end: string, extreme: string): AggregateSql =>
  inOrder((call, value) => {
    if (call.order !== undefined) return endByOrder(call, extreme, value, call.order);
    return call.inWindow ? endOfWindow(call, end, value, ", true") : call.over(`${end}(${value})`);
  });

/** Between -Infinity and a finite value, Spark interpolates to NaN. */
function percentile(call: AggregateContext, value: string, share: number): string {
  const { over, argType } = call;
  const [x, at, lowest] = [asFloat(call, value), floatLiteral(call, share), floatLiteral(call, -Infinity)];
  const found = over(`percentile(${x}, ${at})`);
  if (!isFloat(argType(0))) return found;
  const startsInfinite = `${at} * (${over(`count(${x})`)} - 1) < ${over(`count_if(${x} = ${lowest})`)}`;
  return `CASE WHEN ${startsInfinite} AND ${over(`bool_or(${finite(call, x)})`)} THEN ${lowest} ELSE ${found} END`;
}

export const aggregates = aggregateTable({
  min: ({ over }, value) => over(`min(${value})`),
  max: ({ over }, value) => over(`max(${value})`),
  sum,
  avg: mean(sumOfDecimals),
  countDistinct,
  median: (call, value) => percentile(call, value, 0.5),
  quantile: (call, value) => percentile(call, value, call.settings.share),
  product: (call, value) => {
    const factors = call.over(`collect_list(${asFloat(call, value)})`);
    return `CASE WHEN size(${factors}) > 0 THEN aggregate(${factors}, 1e0, (product, factor) -> product * factor) END`;
  },
  minBy: ({ over }, value, key) => over(`min_by(${value}, ${key})`),
  maxBy: ({ over }, value, key) => over(`max_by(${value}, ${key})`),
  first: atEnd("first", "min_by"),
  last: atEnd("last", "max_by"),
  // collect_list drops nulls, but not structs that hold one.
  toList: inOrder(({ over, order, unappliedFilter }, value) => {
    const entry = `named_struct(${order === undefined ? "" : `'place', ${order}, `}'item', ${value})`;
    const kept = unappliedFilter === undefined ? entry : `CASE WHEN ${unappliedFilter} THEN ${entry} END`;
    const entries = over(`collect_list(${kept})`);
    const sorted = order === undefined ? entries : `array_sort(${entries}, (a, b) -> a.place - b.place)`;
    return `CASE WHEN size(${entries}) > 0 THEN transform(${sorted}, entry -> entry.item) END`;
  }),
});
