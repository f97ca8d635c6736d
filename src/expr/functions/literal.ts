import type { Integer } from "../../schema/data-type.js";
import { typeFromSpec, type Stated, type Static, type TypeSpec } from "../../schema/declare.js";
import { refuseExtra } from "../../schema/extra-arguments.js";
import type { Input, TimesProblem } from "../../schema/input.js";
import type { Final, IsAny, Unknown } from "../../schema/static.js";
import { plainKind } from "../../schema/value.js";
import { invalid } from "../build.js";
import type { Column } from "../column-types.js";
import { column } from "../column.js";
import { exprOf, type PlainType, type PlainValue } from "../expression.js";
import { type notAValue, operand, operandFor, typedLiteral, type PlainProblem, type Operand } from "../operand.js";

const untyped = 'Only a plain scalar has a type of its own: give one, as in lit([0], list("int32"))';

type OwnType<V> = IsAny<V> extends true ? Unknown : PlainType<V>;

type LiteralInput<T> = T extends Unknown ? unknown : Input<T>;

type LiteralProblem<V, Spec> = [Spec] extends [never]
  ? [V] extends [PlainValue]
    ? never
    : undefined extends V
      ? typeof notAValue
      : typeof untyped
  : [V] extends [null | undefined]
    ? never
    : [Static<Spec>] extends [Integer | null]
      ? PlainProblem<Static<Spec>, NonNullable<V>>
      : TimesProblem<Static<Spec>, V>;

/**
 * A constant. Without a `type`, a number is float64, a bigint int64 and a Date a timestamp. With one, it is any value
 * that `fromRows` takes, as in `lit("2024-03-10", "date")`.
 */
export function lit<
  const V extends ([Spec] extends [never] ? unknown : LiteralInput<Static<Spec>>),
  const Spec extends TypeSpec = never,
>(
  value: Operand<V, LiteralProblem<V, Spec>>,
  type?: Spec,
): Final<Column<[Spec] extends [never] ? OwnType<V> : Stated<Spec>, never>> {
  refuseExtra("lit", lit, arguments);
  if (exprOf(value)) return column(invalid("lit takes a plain value, and this is a column already"));
  if (type === undefined) {
    return column(plainKind(value) || value === undefined ? operand(value) : invalid(untyped));
  }
  const declared = typeFromSpec("lit", type);
  const asOperand = typeof value === "number" ? operandFor(declared, value) : undefined;
  return column(asOperand?.kind === "invalid" ? asOperand : typedLiteral(value, declared));
}
