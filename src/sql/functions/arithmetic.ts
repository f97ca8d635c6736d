import { commonDecimal, wholeDigits } from "../../expr/decimal-digits.js";
import type { Call } from "../../expr/node.js";
import { decimalOf, isFloat, type DataType } from "../../schema/data-type.js";
import { maxPrecision } from "../../schema/declare.js";
import { castTo, convert, tryCastTo } from "../convert.js";
import { columnOf } from "../data-errors.js";
import { functionTable, withTraits, type CallContext, type FunctionSql } from "../function-table.js";
import { asDecimal, exactLiteral, overflow, rangeOf } from "./numbers.js";

export type Operator = "+" | "-" | "*";

/** A decimal result gets as many digits as it can need, so it can overflow only where that was capped at 38. */
export function canOverflow({ type }: Call): boolean {
  return type.kind === "decimal" ? type.precision === maxPrecision : !isFloat(type);
}

/** The argument as `to`; null if that is a decimal that cannot hold it. */
function operandAs({ dialect, argType }: CallContext, sql: string, index: number, to: DataType): string {
  const from = argType(index);
  const fits = to.kind !== "decimal" || wholeDigits(from) <= wholeDigits(to);
  return fits ? convert(dialect, sql, from, to) : tryCastTo(dialect, sql, to);
}

/** Both operands in the result's type. The factors of a decimal keep their scales, which add up to the result's. */
export function operandsOf(call: CallContext, operator: Operator | "/", a: string, b: string): [string, string] {
  const { type } = call;
  const widen = (sql: string, index: number) => {
    const isFactor = type.kind === "decimal" && operator === "*";
    const to = isFactor ? decimalOf(type.precision, asDecimal(call.argType(index)).scale) : type;
    return operandAs(call, sql, index, to);
  };
  return [widen(a, 0), widen(b, 1)];
}

/** The value of `attempt`, or an overflow error where that is null though `a` and `b` are not. */
export function orOverflow(call: CallContext, attempt: string, a: string, operator: string, b: string): string {
  const failure = overflow(call, "{}", `concat(${a}, ' ${operator} ', ${b})`);
  return `coalesce(${attempt}, CASE WHEN ${a} IS NOT NULL AND ${b} IS NOT NULL THEN ${failure} END)`;
}

/** Dividing an exact number fails by 0, and by -1 for the least integer. */
function hasRiskyDivisor({ type, args: [, divisor] }: Call): boolean {
  return !isFloat(type) && (divisor?.kind !== "literal" || [0, -1].includes(Number(divisor.value)));
}

function byZero({ dialect, node, argType }: CallContext, reason: string, dividend: string): string {
  const column = columnOf(node.args[1] ?? node) ?? columnOf(node);
  return dialect.raise({ reason, column, kind: argType(0).kind }, dividend);
}

/** The remainder has the sign of the dividend, as in JavaScript. */
function mod(call: CallContext, a: string, b: string): string {
  const { dialect, type, argType, node } = call;
  const common = commonDecimal(argType(0), argType(1));
  const isDecimal = type.kind === "decimal";
  const shared = isDecimal ? decimalOf(Math.min(common.precision, maxPrecision), common.scale) : type;
  const [x, y] = [operandAs(call, a, 0, shared), operandAs(call, b, 1, shared)];
  if (isFloat(type)) return `CASE WHEN ${y} = 0 THEN ${x} * ${dialect.literal(NaN, type)} ELSE ${x} % ${y} END`;
  let remainder = isDecimal ? castTo(dialect, `${x} % ${y}`, type) : `${x} % ${y}`;
  if (isDecimal && common.precision > maxPrecision) {
    // A divisor that does not fit is larger than the dividend.
    const larger = `${y} IS NULL AND ${b} IS NOT NULL`;
    const attempt = `CASE WHEN ${larger} THEN ${tryCastTo(dialect, x, type)} ELSE ${remainder} END`;
    remainder = orOverflow(call, attempt, a, "mod", b);
  }
  if (!hasRiskyDivisor(node)) return remainder;
  // The least integer mod -1 overflows in hardware.
  const byMinusOne = isDecimal ? "" : ` WHEN ${b} = -1 THEN ${x} * 0`;
  const failure = byZero(call, "cannot take {} mod zero", a);
  return `CASE WHEN ${a} IS NULL THEN NULL WHEN ${b} = 0 THEN ${failure}${byMinusOne} ELSE ${remainder} END`;
}

/** Only the least integer of the result's own type has no opposite. */
const lacksOpposite = ({ type, args: [value] }: Call): boolean =>
  (type.kind === "int32" || type.kind === "int64") && value?.type.kind === type.kind;

const signed = (what: string, change: (value: string, type: DataType) => string): FunctionSql =>
  withTraits({ mayFail: lacksOpposite }, (call, a) => {
    const { dialect, type, node, argType } = call;
    const result = change(convert(dialect, a, argType(0), type), type);
    if (!lacksOpposite(node)) return result;
    const least = exactLiteral(dialect, rangeOf(type)[0], type);
    return `CASE WHEN ${a} = ${least} THEN ${overflow(call, what, a)} ELSE ${result} END`;
  });

/** `operator` divides integers, and need not expect 0 or -1. */
export const intDiv = (operator: string, ofFloats: FunctionSql): FunctionSql =>
  withTraits({ mayFail: hasRiskyDivisor }, (call, a, b) => {
    const { dialect, type, node } = call;
    if (isFloat(type)) return ofFloats(call, a, b);
    const [x, y] = operandsOf(call, "/", a, b);
    const quotient = castTo(dialect, `${x} ${operator} ${y}`, type);
    if (!hasRiskyDivisor(node)) return quotient;
    const least = exactLiteral(dialect, rangeOf(type)[0], type);
    const failures = `WHEN ${b} = 0 THEN ${byZero(call, "cannot divide {} by zero", a)} WHEN ${b} = -1 AND ${x} = ${least} THEN ${overflow(call, "{} / -1", a)}`;
    return `CASE WHEN ${a} IS NULL THEN NULL ${failures} ELSE ${quotient} END`;
  });

export const arithmetic = functionTable({
  mod: withTraits({ mayFail: (node) => hasRiskyDivisor(node) || node.type.kind === "decimal" }, mod),
  abs: signed("abs({})", (value) => `abs(${value})`),
  // DuckDB moves a float's minus to the other side of a comparison, which is wrong if that is NaN.
  neg: signed("-({})", (value, type) => (isFloat(type) ? `${value} * -1` : `- ${value}`)),
});
