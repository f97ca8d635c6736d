import { neverFailing, type FunctionSql } from "../../function-table.js";
import { floatLiteral } from "../../functions/numbers.js";
import { logarithm, native, onFloats } from "../../functions/real-functions.js";

/** DuckDB fails where IEEE gives NaN. */
const nanWhere = (name: string, outside: (x: string) => string): FunctionSql =>
  onFloats((call, x) => `CASE WHEN ${outside(x)} THEN ${floatLiteral(call, NaN)} ELSE ${name}(${x}) END`);

const infinite = (x: string) => `isinf(${x})`;
const beyondOne = (x: string) => `abs(${x}) > 1`;

export const realFunctions = neverFailing({
  atan2: native("atan2"),
  sqrt: nanWhere("sqrt", (x) => `${x} < 0`),
  sin: nanWhere("sin", infinite),
  cos: nanWhere("cos", infinite),
  tan: nanWhere("tan", infinite),
  asin: nanWhere("asin", beyondOne),
  acos: nanWhere("acos", beyondOne),
  log2: logarithm((x) => `log2(${x})`),
  // C gives 1 here, where Java and JavaScript give NaN.
  pow: onFloats(
    (call, x, y) =>
      `CASE WHEN NOT isfinite(${y}) AND abs(${x}) = 1 THEN ${floatLiteral(call, NaN)} ELSE pow(${x}, ${y}) END`,
  ),
});
