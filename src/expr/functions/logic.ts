import type { NullOf, Final } from "../../schema/static.js";
import { test } from "../build.js";
import type { BooleanColumn } from "../column-types.js";
import type { LevelOf } from "../expression.js";
import type { Calls, Family } from "../family.js";
import type { Expr } from "../node.js";
import { alikeOperand, type NullIn, type OperandProblem, type Operand } from "../operand.js";
import { strict } from "./result.js";

type Connective<T, L> = <const O>(
  other: Operand<O, OperandProblem<"boolean", O>>,
) => Final<BooleanColumn<"boolean" | NullOf<T> | NullIn<O>, L | LevelOf<O>>>;

export interface Logic<T, L> {
  /** True if both are. False and null is false; true and null is null. */
  and: Connective<T, L>;
  /** True if either is. True or null is true; false or null is null. */
  or: Connective<T, L>;
  /** The opposite; null stays null. */
  not(): BooleanColumn<T, L>;
}

export type LogicCalls = Calls<keyof Logic<never, never>>;

const connective =
  (name: keyof LogicCalls) =>
  (self: Expr, value: unknown): Expr =>
    strict(name, "boolean", [self, alikeOperand(self.type, value)]);

export const logic: Family<Logic<unknown, never>> = {
  on: (type) => type.kind === "boolean",
  methods: { and: connective("and"), or: connective("or"), not: (self) => test("not", self) },
};
