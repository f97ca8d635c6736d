import { isNumeric, primitive } from "../../schema/data-type.js";
import type { Checked, Final } from "../../schema/static.js";
import { aggregate, invalid, whenValid } from "../build.js";
import type { Column } from "../column-types.js";
import type { LevelOf } from "../expression.js";
import { byName, type Calls, type Family } from "../family.js";
import type { Aggregated } from "../level.js";
import type { Expr } from "../node.js";
import type { Operand } from "../operand.js";
import { floatAggregate, type FloatAggregate } from "./aggregates.js";
import { numberOperand, type NumberProblem } from "./arithmetic.js";

const notAShare = "quantile takes a plain number from 0 to 1, such as 0.95";

type ShareProblem<P> = P extends number
  ? number extends P
    ? never
    : `${P}` extends `-${string}`
      ? typeof notAShare
      : `${P}` extends "0" | "1" | `0.${string}` | `${string}e-${string}`
        ? never
        : typeof notAShare
  : typeof notAShare;

/** One value is too few for a sample, so these are nullable whatever the column is. */
type OfSample<L> = Column<"float64" | null, Aggregated<L>>;

type OfPairs<L> = <O>(other: Operand<O, NumberProblem<O>>) => Final<OfSample<L | LevelOf<O>>>;

export interface Statistics<T, L> {
  /** The standard deviation of a sample; null for fewer than two values. */
  stddev(): OfSample<L>;
  /** The variance of a sample; null for fewer than two values. */
  variance(): OfSample<L>;
  /** The standard deviation of a whole population. */
  stddevPop(): FloatAggregate<T, L>;
  /** The variance of a whole population. */
  variancePop(): FloatAggregate<T, L>;
  /** The exact quantile at `share`, from 0 to 1, interpolated between the two nearest values. */
  quantile<const P>(share: Checked<P, ShareProblem<P>>): FloatAggregate<T, L>;
  /** Pearson's correlation over the rows that have both values; null if either side does not vary. */
  corr: OfPairs<L>;
  /** The covariance of a sample, over the rows that have both values; null for fewer than two. */
  covariance: OfPairs<L>;
}

export type StatisticCalls = Calls<"stddev" | "variance" | "stddevPop" | "variancePop" | "corr" | "covariance"> &
  Calls<"quantile", { share: number }>;

const maybeFloat = primitive("float64", true);

const ofPairs =
  (name: "corr" | "covariance") =>
  (self: Expr, value: unknown): Expr => {
    const args = [self, numberOperand(value)];
    return whenValid(args, () => aggregate(name, maybeFloat, args));
  };

function quantile(self: Expr, share: unknown): Expr {
  if (typeof share !== "number" || !(share >= 0 && share <= 1)) return invalid(notAShare, [self]);
  return aggregate("quantile", primitive("float64", self.type.nullable), [self], { share });
}

export const statistics: Family<Statistics<unknown, never>> = {
  on: isNumeric,
  methods: {
    ...byName(["stddev", "variance"], (name) => (self: Expr) => aggregate(name, maybeFloat, [self])),
    ...byName(["stddevPop", "variancePop"], floatAggregate),
    quantile,
    corr: ofPairs("corr"),
    covariance: ofPairs("covariance"),
  },
};
