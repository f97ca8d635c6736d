import { primitive } from "../../schema/data-type.js";
import type { Checked, IsUnion, NullOf, Or, Final } from "../../schema/static.js";
import { strictCall } from "../build.js";
import type { DecimalColumn, NumberColumn } from "../column-types.js";
import { rounded, type Rounded } from "../decimal-digits.js";
import { byName, type Family } from "../family.js";
import type { Expr } from "../node.js";
import type { WholeProblem } from "../whole-number.js";
import { round } from "./numbers.js";

type VagueDigits<Digits> = true extends IsUnion<Digits> | (number extends Digits ? true : false)
  ? "digits becomes the scale of the result, so it is one literal number, such as 2"
  : never;

export interface DecimalMethods<T, L> {
  /** The absolute value. */
  abs(): DecimalColumn<T, L>;
  /** The value with the opposite sign. */
  neg(): DecimalColumn<T, L>;
  /** -1, 0 or 1, as an int32. */
  sign(): NumberColumn<"int32" | NullOf<T>, L>;
  /** Rounds exactly to `digits` after the point (0 by default), halves away from zero. The scale shrinks to match. */
  round<const Digits = 0>(
    digits?: Checked<Digits, Or<WholeProblem<"digits", Digits>, VagueDigits<Digits>>>,
  ): Final<DecimalColumn<Rounded<T, Digits & number>, L>>;
  /** Rounds down, to a decimal of scale 0. */
  floor(): DecimalColumn<Rounded<T, 0>, L>;
  /** Rounds up, to a decimal of scale 0. */
  ceil(): DecimalColumn<Rounded<T, 0>, L>;
  /** Rounds towards zero, to a decimal of scale 0. */
  trunc(): DecimalColumn<Rounded<T, 0>, L>;
}

const toWhole = (name: "floor" | "ceil" | "trunc") => (self: Expr) => strictCall(name, rounded(self.type, 0), [self]);

export const decimalMethods: Family<DecimalMethods<unknown, never>> = {
  on: (type) => type.kind === "decimal",
  takes: { round: 1 },
  methods: {
    abs: (self) => strictCall("abs", self.type, [self]),
    neg: (self) => strictCall("neg", self.type, [self]),
    sign: (self) => strictCall("sign", primitive("int32"), [self]),
    round: (self, given = 0) => round(self, given, (digits) => rounded(self.type, digits)),
    ...byName(["floor", "ceil", "trunc"], toWhole),
  },
};
