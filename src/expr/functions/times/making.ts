import { refuseExtra } from "../../../schema/extra-arguments.js";
import { column } from "../../column.js";
import { integerArgument, unlessRefused, type IntegerArgument } from "../arguments.js";
import { strict, type Strict } from "../result.js";
import { epochUnit, type EpochUnit } from "./conversions.js";

/** The date with these parts; January is 1. A day that does not exist is a `DataError`. */
export function makeDate<const Y, const M, const D>(
  year: IntegerArgument<Y>,
  month: IntegerArgument<M>,
  day: IntegerArgument<D>,
): Strict<"date", never, never, Y | M | D> {
  refuseExtra("makeDate", makeDate, arguments);
  return column(strict("makeDate", "date", [year, month, day].map(integerArgument)));
}

/** The timestamp that is `amount` seconds, milliseconds or microseconds after 1970 began in UTC. */
export function fromEpoch<const N>(amount: IntegerArgument<N>, unit: EpochUnit): Strict<"timestamp", never, never, N> {
  refuseExtra("fromEpoch", fromEpoch, arguments);
  const args = [integerArgument(amount)];
  return column(unlessRefused(args, () => strict("fromEpoch", "timestamp", args, { unit: epochUnit(unit) })));
}
