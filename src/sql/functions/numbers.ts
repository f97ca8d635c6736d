import { scaleOf, wholeDigits } from "../../expr/decimal-digits.js";
import { decimalOf, primitive, type DataType, type DecimalType } from "../../schema/data-type.js";
import { convert } from "../convert.js";
import type { Context } from "../function-table.js";

export const float64 = primitive("float64");
export const int64 = primitive("int64");

/** The decimal that holds every value of an integer or a decimal type. */
export const asDecimal = (type: DataType): DecimalType =>
  type.kind === "decimal" ? type : decimalOf(wholeDigits(type), 0);

/** The decimal that holds both. Its precision may be more than engines have. */
export function commonDecimal(a: DataType, b: DataType): DecimalType {
  const scale = Math.max(scaleOf(a), scaleOf(b));
  return decimalOf(Math.max(wholeDigits(a), wholeDigits(b)) + scale, scale);
}

/** The argument at `index` as a float64. */
export const asFloat = ({ dialect, argType }: Context<unknown>, sql: string, index = 0): string =>
  convert(dialect, sql, argType(index), float64);

export const floatLiteral = ({ dialect }: Context<unknown>, value: number): string => dialect.literal(value, float64);

/** False for NaN too, since engines put NaN above every number. */
export const finite = (context: Context<unknown>, float: string): string =>
  `abs(${float}) < ${floatLiteral(context, Infinity)}`;
