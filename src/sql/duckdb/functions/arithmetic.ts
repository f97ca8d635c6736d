import { isInteger } from "../../../schema/data-type.js";
import { castTo } from "../../convert.js";
import { functionTable, withTraits, type FunctionSql } from "../../function-table.js";
import { canOverflow, intDiv, operandsOf, orOverflow, type Operator } from "../../functions/arithmetic.js";

/** The optimizer regroups constants around operators, so `(0 * 86400) * 1000000` overflows. It leaves calls alone. */
const integerFunctions = { "+": "add", "-": "subtract", "*": "multiply" };

/** DuckDB's own overflow error has the operands, and costs nothing until it happens. */
const operation = (operator: Operator): FunctionSql =>
  withTraits({ mayFail: canOverflow }, (call, a, b) => {
    const operands = operandsOf(call, operator, a, b);
    if (isInteger(call.type)) return `${integerFunctions[operator]}(${operands.join(", ")})`;
    const sql = operands.join(` ${operator} `);
    if (call.type.kind !== "decimal") return sql;
    const result = castTo(call.dialect, sql, call.type);
    return canOverflow(call.node) && operator !== "*" ? orOverflow(call, result, a, operator, b) : result;
  });

const div: FunctionSql = (call, a, b) => operandsOf(call, "/", a, b).join(" / ");

export const arithmetic = functionTable({
  plus: operation("+"),
  minus: operation("-"),
  times: operation("*"),
  div: withTraits({ mayFail: false }, div),
  intDiv: intDiv("//", (call, a, b) => call.dialect.wholeFloat("trunc", div(call, a, b))),
});
