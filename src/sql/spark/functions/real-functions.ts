import { byName } from "../../../expr/family.js";
import { neverFailing } from "../../function-table.js";
import { logarithm, native, onFloats } from "../../functions/real-functions.js";

export const realFunctions = neverFailing({
  ...byName(["sqrt", "pow", "sin", "cos", "tan", "asin", "acos"], native),
  // Spark divides two logarithms, which misses some powers of two.
  log2: logarithm((x) => `CASE WHEN pow(2, rint(log2(${x}))) = ${x} THEN rint(log2(${x})) ELSE log2(${x}) END`),
  // Spark drops the sign of a zero. `pow(y, -1)` shows it.
  atan2: onFloats((_, y, x) => {
    const onAxis = `IF(pow(${y}, -1) < 0, -1e0, 1e0) * IF(${x} < 0 OR pow(${x}, -1) < 0, pi(), 0e0)`;
    return `CASE WHEN ${y} = 0 AND ${x} IS NOT NULL AND NOT isnan(${x}) THEN ${onAxis} ELSE atan2(${y}, ${x}) END`;
  }),
});
