import type { Functions } from "../../expr/catalogue.js";
import { scaleOf, wholeDigits } from "../../expr/decimal-digits.js";
import { byName } from "../../expr/family.js";
import { decimalOf, isFloat, isInteger } from "../../schema/data-type.js";
import { maxPrecision } from "../../schema/declare.js";
import { castTo, convert, unlessNull } from "../convert.js";
import { neverFailing, withTraits, type CallContext, type FunctionSql } from "../function-table.js";
import { asFloat, exactLiteral, finite, floatLiteral, overflow, rangeOf } from "./numbers.js";

const toWhole =
  (direction: "floor" | "ceil" | "trunc"): FunctionSql =>
  (call, a) => {
    const { dialect, type, argType } = call;
    if (isFloat(type)) return dialect.wholeFloat(direction, asFloat(call, a));
    if (scaleOf(argType(0)) === 0) return convert(dialect, a, argType(0), type);
    const whole =
      direction === "trunc" ? `CASE WHEN ${a} < 0 THEN ceil(${a}) ELSE floor(${a}) END` : `${direction}(${a})`;
    return castTo(dialect, whole, type);
  };

/** Scales, rounds and scales back, so that both engines do the same float arithmetic. */
function roundFloat(call: CallContext, x: string, digits: number): string {
  if (digits === 0) return `round(${x}) + 0e0`;
  const unit = floatLiteral(call, Number(`1e${Math.min(Math.abs(digits), 308)}`));
  const [there, back] = digits > 0 ? ["*", "/"] : ["/", "*"];
  // From 2^52 on, a float has no fraction to round away.
  const hasFraction = `abs(${x} ${there} ${unit}) < ${floatLiteral(call, 2 ** 52)}`;
  return `CASE WHEN ${hasFraction} THEN round(${x} ${there} ${unit}) ${back} ${unit} + 0e0 ELSE ${x} END`;
}

/** To tens, hundreds and so on, which can overflow. */
function roundWhole(call: CallContext, a: string, zeros: number): string {
  const { dialect, type, argType } = call;
  const from = argType(0);
  if (zeros > wholeDigits(from)) return unlessNull(a, exactLiteral(dialect, 0n, type));
  const wide = castTo(dialect, a, decimalOf(maxPrecision, scaleOf(from)));
  const result = castTo(dialect, `round(${wide}, ${-zeros})`, type);
  const unit = 10n ** BigInt(zeros);
  const tooLarge = (rangeOf(type)[1] / unit) * unit + unit / 2n;
  if (tooLarge >= 10n ** BigInt(wholeDigits(from))) return result;
  const limit = exactLiteral(dialect, tooLarge, decimalOf(maxPrecision, 0));
  return `CASE WHEN abs(${wide}) >= ${limit} THEN ${overflow(call, "rounding {}", a)} ELSE ${result} END`;
}

function round(call: CallContext<Functions["round"]>, a: string): string {
  const { dialect, type, argType } = call;
  const { digits } = call.settings;
  if (isFloat(type)) return roundFloat(call, asFloat(call, a), digits);
  if (digits >= scaleOf(argType(0))) return convert(dialect, a, argType(0), type);
  return digits < 0 ? roundWhole(call, a, -digits) : castTo(dialect, `round(${a}, ${digits})`, type);
}

function sign(call: CallContext, a: string): string {
  const { dialect, type } = call;
  const sql = castTo(dialect, `CASE WHEN ${a} > 0 THEN 1 WHEN ${a} < 0 THEN -1 WHEN ${a} = 0 THEN 0 END`, type);
  return isFloat(type) ? `CASE WHEN isnan(${a}) THEN ${asFloat(call, a)} ELSE ${sql} END` : sql;
}

export const rounding = neverFailing({
  round: withTraits({ mayFail: ({ type }, { digits }) => !isFloat(type) && digits < 0 }, round),
  ...byName(["floor", "ceil", "trunc"], toWhole),
  sign,
  // Spark's isnan is false for null.
  isNaN: ({ argType }, a) => unlessNull(a, isInteger(argType(0)) ? "false" : `isnan(${a})`),
  isFinite: (call, a) => finite(call, asFloat(call, a)),
});
