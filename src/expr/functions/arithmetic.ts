import {
  isFloat,
  isNumeric,
  nonNullName,
  primitive,
  typeText,
  type DataType,
  type Float,
} from "../../schema/data-type.js";
import { maxPrecision } from "../../schema/declare.js";
import type { Decimal, NonNull, NonNullName, NullOf, Numeric, Or, Final } from "../../schema/static.js";
import { invalid, pathOf, strictCall, whenValid } from "../build.js";
import type { PlainFunction } from "../catalogue.js";
import type { DecimalColumn, NumberColumn } from "../column-types.js";
import {
  exactResult,
  scaleOf,
  type ExactOperation,
  type ExactResult,
  type IsFinerThan,
  type IsTooFine,
} from "../decimal-digits.js";
import type { LevelOf, TypeOf } from "../expression.js";
import type { Calls, Family } from "../family.js";
import type { Expr } from "../node.js";
import {
  notAValue,
  operand,
  operandFor,
  positional,
  type NullIn,
  type PlainProblem,
  type Operand,
} from "../operand.js";
import { strict } from "./result.js";

const notANumber = <T extends string>(type: T) => `Arithmetic takes numbers, not ${type}: cast it first` as const;
const tooFine = "The product would have more than 38 digits after the point: round a factor first";
const finer = <V extends string, T extends string>(value: V, type: T) =>
  `${value} has more digits after the point than ${type}: give it a type, as in lit("1.075", decimal(4, 3))` as const;

/** Integers widen to at least int32 and to the wider operand; any float makes the result float64. */
export type Widened<T> = [Extract<T, Float>] extends [never] ? ("int64" extends T ? "int64" : "int32") : "float64";

/** Why `O` is no number, as a column or as a plain value. */
export type NumberProblem<O> = [TypeOf<O>] extends [never]
  ? typeof notAValue
  : [TypeOf<O>] extends [Numeric | null]
    ? never
    : ReturnType<typeof notANumber<NonNullName<TypeOf<O>>>>;

/** A bare number takes the type of the column it meets, and so does text that meets a decimal. */
export type OperandType<T, O> = O extends number | string ? NonNull<T> : NonNull<TypeOf<O>>;

export type ArithmeticProblem<T, O> = [T] extends [Decimal | null]
  ? O extends number | string
    ? IsFinerThan<O, NonNull<T>> extends true
      ? ReturnType<typeof finer<`${O}`, NonNullName<T>>>
      : never
    : NumberProblem<O>
  : O extends number
    ? PlainProblem<Widened<T>, O>
    : NumberProblem<O>;

type ProductProblem<A, B> = [A | B] extends [Decimal] ? (IsTooFine<A, B> extends true ? typeof tooFine : never) : never;

/** Exact when a decimal meets no float. */
type Result<Name, A, B, Null, L> = [Extract<A | B, Decimal>] extends [never]
  ? NumberColumn<Widened<A | B> | Null, L>
  : [Extract<A | B, Float>] extends [never]
    ? DecimalColumn<ExactResult<Name, A, B> | Null, L>
    : NumberColumn<"float64" | Null, L>;

type Operation<Name, T, L> = <const O>(
  other: Operand<
    O,
    Or<ArithmeticProblem<T, O>, Name extends "times" ? ProductProblem<NonNull<T>, OperandType<T, O>> : never>
  >,
) => Final<Result<Name, NonNull<T>, OperandType<T, O>, NullOf<T> | NullIn<O>, L | LevelOf<O>>>;

/** Both sides are taken as float64, so a bare number may be any. */
export type FloatOperation<T, L> = <const O>(
  other: Operand<O, NumberProblem<O>>,
) => Final<NumberColumn<"float64" | NullOf<T> | NullIn<O>, L | LevelOf<O>>>;

export interface Arithmetic<T, L> {
  /** The sum. Overflow of an integer or a decimal is a `DataError`. */
  plus: Operation<"plus", T, L>;
  /** The difference. Overflow of an integer or a decimal is a `DataError`. */
  minus: Operation<"minus", T, L>;
  /** The product. The scales of decimals add up. Overflow of an integer or a decimal is a `DataError`. */
  times: Operation<"times", T, L>;
  /** The quotient, always float64. Dividing by zero gives an infinity, or NaN. */
  div: FloatOperation<T, L>;
  /** The remainder, with the sign of this column. An integer or a decimal `mod` zero is a `DataError`. */
  mod: Operation<"mod", T, L>;
}

export type ArithmeticCalls = Calls<keyof Arithmetic<never, never>>;

export function widened(...types: DataType[]): DataType {
  if (types.some(isFloat)) return primitive("float64");
  return primitive(types.some((type) => type.kind === "int64") ? "int64" : "int32");
}

/** `NumberProblem` at run time. */
export function numberOperand(value: unknown): Expr {
  const other = operand(value);
  if (other.kind === "invalid" || isNumeric(other.type)) return other;
  const message = notANumber(nonNullName(other.type));
  return invalid({ message, column: pathOf(other), expected: "a number", found: typeText(other.type) }, [other]);
}

/** `ArithmeticProblem` at run time. */
export function arithmeticOperand({ type }: Expr, value: unknown): Expr {
  if (type.kind !== "decimal")
    return typeof value === "number" ? operandFor(widened(type), value) : numberOperand(value);
  if (typeof value !== "number" && typeof value !== "string") return numberOperand(value);
  const [, fraction = ""] = (typeof value === "number" ? positional(value) : value).split(".");
  const isFiner = /[1-9]/.test(fraction.slice(type.scale));
  return isFiner ? invalid(finer(String(value), nonNullName(type))) : operandFor(type, value);
}

const operation =
  (name: ExactOperation) =>
  (self: Expr, value: unknown): Expr => {
    const other = arithmeticOperand(self, value);
    const args = [self, other];
    return whenValid(args, () => {
      const exact = args.some(({ type }) => type.kind === "decimal") && !args.some(({ type }) => isFloat(type));
      const type = exact ? exactResult(name, self.type, other.type) : widened(self.type, other.type);
      return scaleOf(type) > maxPrecision ? invalid(tooFine, args) : strictCall(name, type, args);
    });
  };

export const floatOperation =
  (name: PlainFunction) =>
  (self: Expr, value: unknown): Expr =>
    strict(name, "float64", [self, numberOperand(value)]);

export const arithmetic: Family<Arithmetic<unknown, never>> = {
  on: isNumeric,
  methods: {
    plus: operation("plus"),
    minus: operation("minus"),
    times: operation("times"),
    div: floatOperation("div"),
    mod: operation("mod"),
  },
};
