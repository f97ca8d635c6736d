import type { Column } from "../../column-types.js";
import type { Calls, Family } from "../../family.js";
import type { Expr } from "../../node.js";
import { alikeOperand, type OperandProblem, type Operand } from "../../operand.js";
import { integerArgument, oneOf, unlessRefused, type IntegerArgument } from "../arguments.js";
import { strict, type Strict } from "../result.js";
import { zoneFor, type Zone, type ZoneOptions } from "./zone.js";

const dateUnits = ["year", "quarter", "month", "week", "day"] as const;
export const timeUnits = [...dateUnits, "hour", "minute", "second", "millisecond", "microsecond"] as const;

export type DateUnit = (typeof dateUnits)[number];
export type TimeUnit = (typeof timeUnits)[number];

export const monthsIn = { month: 1, quarter: 3, year: 12 } as const;
export const inMonths = (unit: TimeUnit): unit is keyof typeof monthsIn => unit in monthsIn;

export interface DateArithmetic<in out T, out L> {
  /** The first day of its year, quarter, month or week. Weeks start on Monday. */
  truncate(unit: DateUnit): Column<T, L>;
  /** Later by `amount` units. A day that the month lacks becomes its last: 31 January plus a month is in February. */
  plus<const N>(amount: IntegerArgument<N>, unit: DateUnit): Strict<"date", T, L, N>;
  /** Earlier by `amount` units. */
  minus<const N>(amount: IntegerArgument<N>, unit: DateUnit): Strict<"date", T, L, N>;
  /** The whole units from `start` to this date, negative if `start` is later. */
  since<const O>(start: Operand<O, OperandProblem<"date", O>>, unit: DateUnit): Strict<"int32", T, L, O>;
}

type Shift<T, L> = <const N>(
  amount: IntegerArgument<N>,
  unit: TimeUnit,
  options?: ZoneOptions,
) => Strict<"timestamp", T, L, N>;

export interface TimestampArithmetic<in out T, out L> {
  /** The start of its year, month, day, hour or other unit, on the zone's clock. Weeks start on Monday. */
  truncate(unit: TimeUnit, options?: ZoneOptions): Column<T, L>;
  /** Later by `amount` units. Days and longer units keep the time on the zone's clock; shorter ones are exact. */
  plus: Shift<T, L>;
  /** Earlier by `amount` units. */
  minus: Shift<T, L>;
  /** The whole units from `start` to this time, negative if `start` is later. Days and longer go by the zone's clock. */
  since<const O>(
    start: Operand<O, OperandProblem<"timestamp", O>>,
    unit: TimeUnit,
    options?: ZoneOptions,
  ): Strict<"int64", T, L, O>;
}

export type TimeArithmeticCalls = Calls<"truncateTime" | "later" | "earlier" | "since", { unit: TimeUnit; zone: Zone }>;

function arithmetic(kind: "date" | "timestamp"): Family<DateArithmetic<unknown, never>> {
  const inUnit = (
    name: keyof TimeArithmeticCalls,
    type: typeof kind | "int32" | "int64",
    args: [Expr, ...Expr[]],
    given: unknown[],
  ) =>
    unlessRefused(args, () => {
      const unit = oneOf(given[0], kind === "date" ? dateUnits : timeUnits, `unit of a ${kind}`);
      return strict(name, type, args, { unit, zone: zoneFor(args[0], given[1]) });
    });
  return {
    on: (type) => type.kind === kind,
    takes: { truncate: 2, plus: 3, minus: 3, since: 3 },
    methods: {
      truncate: (self, ...given) => inUnit("truncateTime", kind, [self], given),
      plus: (self, amount, ...given) => inUnit("later", kind, [self, integerArgument(amount)], given),
      minus: (self, amount, ...given) => inUnit("earlier", kind, [self, integerArgument(amount)], given),
      since: (self, start, ...given) =>
        inUnit("since", kind === "date" ? "int32" : "int64", [self, alikeOperand(self.type, start)], given),
    },
  };
}

export const dateArithmetic: Family<DateArithmetic<unknown, never>> = arithmetic("date");
export const timestampArithmetic: Family<TimestampArithmetic<unknown, never>> = arithmetic("timestamp");
