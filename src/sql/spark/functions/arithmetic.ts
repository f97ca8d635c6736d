import { isFloat } from "../../../schema/data-type.js";
import { castTo, tryCastTo } from "../../convert.js";
import { functionTable, withTraits, type FunctionSql } from "../../function-table.js";
import { canOverflow, intDiv, operandsOf, orOverflow, type Operator } from "../../functions/arithmetic.js";

/** Spark's own overflow error has neither the operands nor the column. */
const operation = (operator: Operator, attempt: string): FunctionSql =>
  withTraits({ mayFail: canOverflow }, (call, a, b) => {
    const { dialect, type, node } = call;
    const [x, y] = operandsOf(call, operator, a, b);
    if (isFloat(type)) return `${x} ${operator} ${y}`;
    if (!canOverflow(node)) return castTo(dialect, `${x} ${operator} ${y}`, type);
    const exact = `${attempt}(${x}, ${y})`;
    return orOverflow(call, type.kind === "decimal" ? tryCastTo(dialect, exact, type) : exact, a, operator, b);
  });

/** Spark refuses a zero divisor. `pow(±0, -1)` is the infinity of the same sign. */
const div: FunctionSql = (call, a, b) => {
  const [x, y] = operandsOf(call, "/", a, b);
  return `CASE WHEN ${y} = 0 THEN ${x} * pow(${y}, -1) ELSE ${x} / ${y} END`;
};

export const arithmetic = functionTable({
  plus: operation("+", "try_add"),
  minus: operation("-", "try_subtract"),
  times: operation("*", "try_multiply"),
  div: withTraits({ mayFail: false }, div),
  intDiv: intDiv("DIV", (call, a, b) => call.let(div(call, a, b), (ratio) => call.dialect.wholeFloat("trunc", ratio))),
});
