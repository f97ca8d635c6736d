import { byName } from "../../expr/family.js";
import { neverFailing, type FunctionSql } from "../function-table.js";
import { asFloat, floatLiteral } from "./numbers.js";

/** A function whose arguments are all float64. */
export const onFloats =
  (sql: FunctionSql): FunctionSql =>
  (call, ...args) =>
    sql(call, ...args.map((arg, index) => asFloat(call, arg, index)));

/** A function that the engine has under the same name, with IEEE's answers. */
export const native = (name: string): FunctionSql => onFloats((_, ...args) => `${name}(${args.join(", ")})`);

/** At zero and below, DuckDB fails and Spark gives null. */
export const logarithm = (positive: (x: string) => string): FunctionSql =>
  onFloats((call, x) => {
    const edges = `WHEN ${x} < 0 THEN ${floatLiteral(call, NaN)} WHEN ${x} = 0 THEN ${floatLiteral(call, -Infinity)}`;
    return `CASE ${edges} ELSE ${positive(x)} END`;
  });

export const realFunctions = neverFailing({
  ...byName(["cbrt", "exp", "atan", "sinh", "cosh", "tanh", "degrees", "radians"], native),
  log: logarithm((x) => `ln(${x})`),
  log10: logarithm((x) => `log10(${x})`),
});
