import { wholeDigits } from "../../expr/decimal-digits.js";
import type { Expr } from "../../expr/node.js";
import { decimalOf, nonNullName, primitive, type DataType, type DecimalType } from "../../schema/data-type.js";
import { decimalText } from "../../schema/value.js";
import { convert } from "../convert.js";
import { columnOf } from "../data-errors.js";
import type { Dialect } from "../dialect.js";
import type { Context } from "../function-table.js";

export const float64 = primitive("float64");
export const int64 = primitive("int64");

/** The decimal that holds every value of an integer or a decimal type. */
export const asDecimal = (type: DataType): DecimalType =>
  type.kind === "decimal" ? type : decimalOf(wholeDigits(type), 0);

/** The argument at `index` as a float64. */
export const asFloat = ({ dialect, argType }: Context<unknown>, sql: string, index = 0): string =>
  convert(dialect, sql, argType(index), float64);

export const floatLiteral = ({ dialect }: Context<unknown>, value: number): string => dialect.literal(value, float64);

/** False for NaN too, since engines put NaN above every number. */
export const finite = (context: Context<unknown>, float: string): string =>
  `abs(${float}) < ${floatLiteral(context, Infinity)}`;

/** The least and the greatest value of an int32, an int64 or a decimal, unscaled: 99.9 is 999. */
export function rangeOf(type: DataType): [bigint, bigint] {
  if (type.kind === "decimal") return [1n - 10n ** BigInt(type.precision), 10n ** BigInt(type.precision) - 1n];
  const bound = type.kind === "int64" ? 2n ** 63n : 2n ** 31n;
  return [-bound, bound - 1n];
}

/** The literal of an integer or a decimal type from its unscaled value. */
export const exactLiteral = (dialect: Dialect, unscaled: bigint, type: DataType): string =>
  dialect.literal(
    type.kind === "decimal" ? decimalText(unscaled, type.scale) : type.kind === "int64" ? unscaled : Number(unscaled),
    type,
  );

/** Fails with `what` ("the sum {}"), where `value` takes the place of the braces. */
export function overflow({ dialect, type, node }: Context<Expr>, what: string, value?: string): string {
  const expected = nonNullName(type);
  return dialect.raise({ reason: `${what} overflows ${expected}`, column: columnOf(node), expected }, value);
}
