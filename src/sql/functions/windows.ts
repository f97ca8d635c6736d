import type { Aggregates } from "../../expr/catalogue.js";
import { castTo } from "../convert.js";
import { aggregateTable, withAggregateTraits, type AggregateSql } from "../function-table.js";

const ranking =
  (name: string): AggregateSql =>
  ({ dialect, type, over }) =>
    castTo(dialect, over(`${name}()`), type);

const shift = withAggregateTraits<Aggregates["lag"]>({ countsRows: true }, ({ over, node, settings }, value) =>
  over(`${node.name}(${value}, ${settings.distance})`),
);

const fill = (fillsNulls: "after" | "before"): AggregateSql =>
  withAggregateTraits({ countsRows: true, fillsNulls }, ({ over }, value) => over(`first_value(${value})`));

export const windows = aggregateTable({
  rowNumber: withAggregateTraits({ countsRows: true }, ranking("row_number")),
  ntile: withAggregateTraits({ countsRows: true }, ({ dialect, type, over, settings }) =>
    castTo(dialect, over(`ntile(${settings.buckets})`), type),
  ),
  rank: ranking("rank"),
  denseRank: ranking("dense_rank"),
  percentRank: ranking("percent_rank"),
  cumeDist: ranking("cume_dist"),
  lag: shift,
  lead: shift,
  fillForward: fill("after"),
  fillBackward: fill("before"),
});
