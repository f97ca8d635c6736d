import { unlessNull } from "../convert.js";
import { aggregateTable, type AggregateContext, type AggregateSql } from "../function-table.js";
import { asFloat, finite, floatLiteral } from "./numbers.js";

// All is built on covariance: DuckDB's variance and correlation fail on NaN, and Spark's correlation on a constant.

type Covariance = "covar_samp" | "covar_pop";

/**
 * Engines merge the means of parts of a group or a window with rounding, and then find that a constant such as 0.1
 * varies a little. Equal min and max show it does not. `x` and `y` are floats that are null in the same rows.
 */
function covariance(call: AggregateContext, name: Covariance, x: string, y: string): string {
  const found = call.over(`${name}(${x}, ${y})`);
  const constant = [...new Set([x, y])].map((side) => `${call.over(`min(${side})`)} = ${call.over(`max(${side})`)}`);
  return `CASE WHEN (${constant.join(" OR ")}) AND ${finite(call, found)} THEN ${floatLiteral(call, 0)} ELSE ${found} END`;
}

const variance =
  (name: Covariance): AggregateSql =>
  (call, value) =>
    covariance(call, name, asFloat(call, value), asFloat(call, value));

const deviation =
  (name: Covariance): AggregateSql =>
  (call, value) =>
    `sqrt(${variance(name)(call, value)})`;

/** Both as floats, in the rows that have both. */
const paired = (call: AggregateContext, a: string, b: string): [string, string] => [
  call.argType(1).nullable ? unlessNull(b, asFloat(call, a)) : asFloat(call, a),
  call.argType(0).nullable ? unlessNull(a, asFloat(call, b, 1)) : asFloat(call, b, 1),
];

export const statistics = aggregateTable({
  variance: variance("covar_samp"),
  variancePop: variance("covar_pop"),
  stddev: deviation("covar_samp"),
  stddevPop: deviation("covar_pop"),
  covariance: (call, a, b) => covariance(call, "covar_samp", ...paired(call, a, b)),
  corr: (call, a, b) => {
    const [x, y] = paired(call, a, b);
    const spreads = [x, y].map((side) => `sqrt(${covariance(call, "covar_pop", side, side)})`);
    const ratio = `${call.over(`covar_pop(${x}, ${y})`)} / nullif(${spreads.join(" * ")}, 0)`;
    // Rounding can take the ratio just past 1.
    return `CASE WHEN abs(${ratio}) BETWEEN 1 AND 2 THEN round(${ratio}) ELSE ${ratio} END`;
  },
});
