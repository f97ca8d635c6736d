import { isFloat, isInteger, nonNullName, type DataType } from "../../schema/data-type.js";
import type { Checked, Decimal, NonNullName, NullOf, Or, Final } from "../../schema/static.js";
import { invalid, pathOf, strictCall, test } from "../build.js";
import type { PlainFunction } from "../catalogue.js";
import type { BooleanColumn, Column, NumberColumn } from "../column-types.js";
import type { LevelOf, TypeOf } from "../expression.js";
import { byName, type Calls, type Family } from "../family.js";
import type { Expr } from "../node.js";
import type { NullIn, Operand } from "../operand.js";
import { wholeProblem, type WholeProblem } from "../whole-number.js";
import { arithmeticOperand, widened, type ArithmeticProblem, type OperandType, type Widened } from "./arithmetic.js";
import { strict } from "./result.js";

const byDecimal = <T extends string>(type: T) =>
  `intDiv takes integers and floats, not ${type}: cast it first` as const;

type DivisorProblem<T> = T extends Decimal ? ReturnType<typeof byDecimal<NonNullName<T>>> : never;

// An alias of the interface itself would show on hover in its place.
type Same<T, L> = Column<Widened<T> | NullOf<T>, L>;

export interface NumberMethods<T, L> {
  /** The absolute value. That of the least integer overflows, which is a `DataError`. */
  abs(): Same<T, L>;
  /** The value with the opposite sign. That of the least integer overflows, which is a `DataError`. */
  neg(): Same<T, L>;
  /** -1, 0 or 1; NaN for NaN. */
  sign(): Same<T, L>;
  /** Rounds to `digits` after the point (0 by default; -2 gives hundreds), halves away from zero. */
  round<const Digits = 0>(digits?: Checked<Digits, WholeProblem<"digits", Digits>>): Same<T, L>;
  /** Rounds down. A float stays a float, so NaN and the infinities pass through. */
  floor(): Same<T, L>;
  /** Rounds up. */
  ceil(): Same<T, L>;
  /** Rounds towards zero. */
  trunc(): Same<T, L>;
  /** The quotient without its fraction, so -7 by 2 is -3. Dividing an integer by zero is a `DataError`. */
  intDiv<const O>(
    other: Operand<O, Or<ArithmeticProblem<T, O>, DivisorProblem<TypeOf<O>>>>,
  ): Final<NumberColumn<Widened<T | OperandType<T, O>> | NullOf<T> | NullIn<O>, L | LevelOf<O>>>;
  /** Whether the value is NaN; null for null. */
  isNaN(): BooleanColumn<"boolean" | NullOf<T>, L>;
  /** Whether the value is neither NaN nor infinite; null for null. */
  isFinite(): BooleanColumn<"boolean" | NullOf<T>, L>;
}

export type NumberCalls = Calls<"abs" | "neg" | "sign" | "floor" | "ceil" | "trunc" | "intDiv" | "isNaN" | "isFinite"> &
  Calls<"round", { digits: number }>;

const unary = (name: PlainFunction) => (self: Expr) => strictCall(name, widened(self.type), [self]);

export function round(self: Expr, value: unknown, resultType: (digits: number) => DataType): Expr {
  const problem = wholeProblem("digits", value);
  if (problem) return invalid(problem, [self]);
  const digits = Number(value);
  return strictCall("round", resultType(digits), [self], { digits });
}

function intDiv(self: Expr, value: unknown): Expr {
  const other = arithmeticOperand(self, value);
  const args = [self, other];
  if (other.type.kind === "decimal")
    return invalid({ message: byDecimal(nonNullName(other.type)), column: pathOf(other) }, args);
  return strict("intDiv", widened(self.type, other.type), args);
}

export const numberMethods: Family<NumberMethods<unknown, never>> = {
  on: (type) => isInteger(type) || isFloat(type),
  takes: { round: 1 },
  methods: {
    ...byName(["abs", "neg", "sign"], unary),
    round: (self, digits = 0) => round(self, digits, () => widened(self.type)),
    ...byName(["floor", "ceil", "trunc"], unary),
    intDiv,
    isNaN: (self) => test("isNaN", self),
    isFinite: (self) => test("isFinite", self),
  },
};
