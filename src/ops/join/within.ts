import { test } from "../../expr/build.js";
import { unwatchedColumn } from "../../expr/column.js";
import { arithmetic } from "../../expr/functions/arithmetic.js";
import { casts } from "../../expr/functions/cast.js";
import { compare } from "../../expr/functions/comparison.js";
import { dateArithmetic, timestampArithmetic, type DateUnit } from "../../expr/functions/times/arithmetic.js";
import type { Expr } from "../../expr/node.js";
import type { Fraction } from "../../expr/operand.js";
import { isInteger, isNumeric, isTime } from "../../schema/data-type.js";
import { decimal } from "../../schema/declare.js";
import type { Numeric } from "../../schema/static.js";
import type { Draft } from "../draft.js";

// How far from a left row its match in an as-of join may be.

const notADistance = "within is a number from 0 up, and a whole one for dates and timestamps";
const noDistance = "within needs a key that is a number, a date or a timestamp: leave it out";
const needsUnit = 'within needs a unit for a date or a timestamp, as in { within: 5, unit: "day" }';
const needlessUnit = "unit goes with within, for a date or a timestamp: leave it out";
const unitOfDate = "The unit of a date is a day or longer: cast the key to a timestamp for a shorter one";

type Time = "date" | "timestamp";

/** `T` is the key's type without null. `N` and `Unit` are never if they are not given. */
export type WithinProblem<T, N, Unit> = [N] extends [never]
  ? never
  : `${N & number}` extends `-${string}`
    ? typeof notADistance
    : T extends Time
      ? TimeProblem<N, Unit>
      : T extends Numeric
        ? never
        : typeof noDistance;

type TimeProblem<N, Unit> = [Unit] extends [never]
  ? typeof needsUnit
  : [Fraction<N>] extends [never]
    ? never
    : typeof notADistance;

export type UnitProblem<T, N, Unit> = [Unit] extends [never]
  ? never
  : [N] extends [never]
    ? typeof needlessUnit
    : T extends Time
      ? [T, Unit & DateUnit] extends ["date", never]
        ? typeof unitOfDate
        : never
      : typeof needlessUnit;

export interface Distance {
  readonly within?: number | undefined;
  readonly unit?: string | undefined;
}

/** Whether the key of the `match` is within the distance of the left `key`; undefined if there is no limit. */
export function isNear(draft: Draft, key: Expr, match: Expr, isForward: boolean, distance: Distance): Expr | undefined {
  const { type } = key;
  const { within, unit } = distance;
  if (unit !== undefined && !("within" in distance && isTime(type))) draft.stop(needlessUnit);
  if (within === undefined) return undefined;
  if (!(within >= 0) || (isTime(type) && !Number.isSafeInteger(within))) draft.stop(notADistance);
  if (isNumeric(type)) return isForward ? areNearNumbers(key, match, within) : areNearNumbers(match, key, within);
  if (!isTime(type)) draft.stop(noDistance);
  if (unit === undefined) draft.stop(needsUnit);
  if (type.kind === "date" && /hour|minute|second/.test(unit)) draft.stop(unitOfDate);
  // Months differ in length, so it matters that the distance starts at the left row.
  const { methods } = type.kind === "date" ? dateArithmetic : timestampArithmetic;
  const bound = methods[isForward ? "plus" : "minus"](key, within, unit);
  return bound.kind === "invalid" ? draft.stop(...bound.problems) : test(isForward ? "lte" : "gte", match, bound);
}

function areNearNumbers(earlier: Expr, later: Expr, within: number): Expr {
  // The difference of two integers may not fit their type.
  const wide = (key: Expr) =>
    isInteger(key.type) ? casts.methods.cast(key, key.type.kind === "int64" ? decimal(19, 0) : "int64") : key;
  const gap = arithmetic.methods.minus(wide(later), unwatchedColumn(wide(earlier)));
  // Equal infinities are no distance apart, though their difference is NaN.
  return test("or", test("eq", earlier, later), compare("lte")(gap, within));
}
