import { withNullable } from "../../schema/data-type.js";
import type { NonNull, NullOf, Final } from "../../schema/static.js";
import { unify } from "../../schema/unify.js";
import { call, nullTest, retype, whenValid } from "../build.js";
import type { BooleanColumn, Column } from "../column-types.js";
import type { LevelOf } from "../expression.js";
import { everyType, type Calls, type Family } from "../family.js";
import type { NullReplaced } from "../level.js";
import type { Expr } from "../node.js";
import { alikeOperand, type NullIn, type OperandProblem, type UnifyOperand, type Operand } from "../operand.js";

export interface Nulls<T, L> {
  /** Whether the value is null. */
  isNull(): BooleanColumn<"boolean", NullReplaced<L>>;
  /** Whether the value is not null. */
  isNotNull(): BooleanColumn<"boolean", NullReplaced<L>>;
  /** The value, or `fallback` where it is null. A non-null fallback makes the type non-null. */
  fillNull<const O>(
    fallback: Operand<O, OperandProblem<T, O>>,
  ): Final<
    Column<
      NonNull<UnifyOperand<T, O>> | (NullOf<T> & NullIn<O>),
      ([NullIn<O>] extends [never] ? NullReplaced<L> : L) | LevelOf<O>
    >
  >;
}

export type NullCalls = Calls<"isNull" | "isNotNull">;

function fillNull(self: Expr, value: unknown): Expr {
  const fallback = alikeOperand(self.type, value);
  return whenValid([self, fallback], () => {
    const both = unify(self.type, fallback.type) ?? self.type;
    const args = [self, fallback].map((arg) => retype(arg, withNullable(both, arg.type.nullable)));
    return call("coalesce", withNullable(both, self.type.nullable && fallback.type.nullable), args);
  });
}

export const nulls: Family<Nulls<unknown, never>> = {
  on: everyType,
  methods: {
    isNull: (self) => nullTest("isNull", self),
    isNotNull: (self) => nullTest("isNotNull", self),
    fillNull,
  },
};
