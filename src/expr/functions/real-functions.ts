import { isNumeric, primitive } from "../../schema/data-type.js";
import type { NullOf } from "../../schema/static.js";
import { strictCall } from "../build.js";
import type { Column } from "../column-types.js";
import { byName, type Calls, type Family } from "../family.js";
import type { Expr } from "../node.js";
import { floatOperation, type FloatOperation } from "./arithmetic.js";

type Real<T, L> = Column<"float64" | NullOf<T>, L>;

/** These give float64 and never fail. At the edges they answer as JavaScript's `Math` does. */
export interface RealFunctions<T, L> {
  /** The value to the power of `other`, as float64. */
  pow: FloatOperation<T, L>;
  /** The angle in radians of the point whose y is this column and whose x is `other`. */
  atan2: FloatOperation<T, L>;
  /** The square root; NaN below zero. */
  sqrt(): Real<T, L>;
  /** The cube root. */
  cbrt(): Real<T, L>;
  /** e to the power of the value. */
  exp(): Real<T, L>;
  /** The natural logarithm: -Infinity at zero, and NaN below. */
  log(): Real<T, L>;
  /** The logarithm to base 2. */
  log2(): Real<T, L>;
  /** The logarithm to base 10. */
  log10(): Real<T, L>;
  /** The sine of an angle in radians. */
  sin(): Real<T, L>;
  /** The cosine of an angle in radians. */
  cos(): Real<T, L>;
  /** The tangent of an angle in radians. */
  tan(): Real<T, L>;
  /** The arcsine in radians; NaN outside -1 to 1. */
  asin(): Real<T, L>;
  /** The arccosine in radians; NaN outside -1 to 1. */
  acos(): Real<T, L>;
  /** The arctangent in radians. */
  atan(): Real<T, L>;
  /** The hyperbolic sine. */
  sinh(): Real<T, L>;
  /** The hyperbolic cosine. */
  cosh(): Real<T, L>;
  /** The hyperbolic tangent. */
  tanh(): Real<T, L>;
  /** An angle in radians, as degrees. */
  degrees(): Real<T, L>;
  /** An angle in degrees, as radians. */
  radians(): Real<T, L>;
}

export type RealCalls = Calls<keyof RealFunctions<never, never>>;

const real = (name: keyof RealCalls) => (self: Expr) => strictCall(name, primitive("float64"), [self]);

export const realFunctions: Family<RealFunctions<unknown, never>> = {
  on: isNumeric,
  methods: {
    ...byName(["pow", "atan2"], floatOperation),
    ...byName(["sqrt", "cbrt", "exp", "log", "log2", "log10"], real),
    ...byName(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "degrees", "radians"], real),
  },
};
