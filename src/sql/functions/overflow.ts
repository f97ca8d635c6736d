import type { Expr } from "../../expr/node.js";
import { nonNullName, type DataType } from "../../schema/data-type.js";
import { decimalText } from "../../schema/value.js";
import { columnOf } from "../data-errors.js";
import type { Dialect } from "../dialect.js";
import type { Context } from "../function-table.js";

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
