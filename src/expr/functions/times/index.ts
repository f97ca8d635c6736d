import type { Family } from "../../family.js";
import { dateArithmetic, timestampArithmetic, type DateArithmetic, type TimestampArithmetic } from "./arithmetic.js";
import {
  dateConversions,
  timestampConversions,
  type DateConversions,
  type TimestampConversions,
} from "./conversions.js";
import { calendarParts, clockParts, type CalendarParts, type ClockParts } from "./parts.js";
import type { ZoneOptions } from "./zone.js";

export interface DateMethods<in out T, out L>
  extends CalendarParts<T, L, []>, DateArithmetic<T, L>, DateConversions<T, L> {}

export interface TimestampMethods<in out T, out L>
  extends
    CalendarParts<T, L, [options?: ZoneOptions]>,
    ClockParts<T, L>,
    TimestampArithmetic<T, L>,
    TimestampConversions<T, L> {}

export const timeFamilies: readonly Family[] = [
  calendarParts,
  clockParts,
  dateArithmetic,
  timestampArithmetic,
  dateConversions,
  timestampConversions,
];
