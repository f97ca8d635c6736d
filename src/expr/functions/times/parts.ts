import { isTime } from "../../../schema/data-type.js";
import type { NullOf } from "../../../schema/static.js";
import type { NumberColumn } from "../../column-types.js";
import { byName, type Calls, type Family } from "../../family.js";
import type { Expr } from "../../node.js";
import { strict } from "../result.js";
import { zoneFor, type Zone, type ZoneOptions } from "./zone.js";

type Part<T, L> = NumberColumn<"int32" | NullOf<T>, L>;

/** `Options` has a time zone for a timestamp, and nothing for a date. */
export interface CalendarParts<in out T, out L, in Options extends readonly unknown[]> {
  /** The year, in the Gregorian calendar even before 1582. The year before 1 is 0. */
  year(...options: Options): Part<T, L>;
  /** The quarter, from 1 to 4. */
  quarter(...options: Options): Part<T, L>;
  /** The month, from 1 for January to 12. */
  month(...options: Options): Part<T, L>;
  /** The day of the month, from 1. */
  day(...options: Options): Part<T, L>;
  /** The day of the week, from 1 for Monday to 7 for Sunday. */
  dayOfWeek(...options: Options): Part<T, L>;
  /** The day of the year, from 1 to 366. */
  dayOfYear(...options: Options): Part<T, L>;
  /** The ISO 8601 week, from 1 to 53. Weeks start on Monday, and the first holds 4 January. */
  weekOfYear(...options: Options): Part<T, L>;
  /** The year that `weekOfYear` belongs to, which differs from `year` around New Year. */
  yearOfWeek(...options: Options): Part<T, L>;
}

export interface ClockParts<in out T, out L> {
  /** The hour, from 0 to 23. */
  hour(options?: ZoneOptions): Part<T, L>;
  /** The minute, from 0 to 59. */
  minute(options?: ZoneOptions): Part<T, L>;
  /** The whole second, from 0 to 59. */
  second(options?: ZoneOptions): Part<T, L>;
  /** The fraction of the second in whole milliseconds, from 0 to 999. */
  millisecond(options?: ZoneOptions): Part<T, L>;
  /** The fraction of the second in microseconds, from 0 to 999999. */
  microsecond(options?: ZoneOptions): Part<T, L>;
}

export type PartName = keyof CalendarParts<unknown, never, []> | keyof ClockParts<unknown, never>;

export type TimePartCalls = Calls<"timePart", { part: PartName; zone: Zone }>;

const part = (name: PartName) => (self: Expr, options: unknown) =>
  strict("timePart", "int32", [self], { part: name, zone: zoneFor(self, options) });

export const calendarParts: Family<CalendarParts<unknown, never, []>> = {
  on: isTime,
  methods: byName(["year", "quarter", "month", "day", "dayOfWeek", "dayOfYear", "weekOfYear", "yearOfWeek"], part),
};

export const clockParts: Family<ClockParts<unknown, never>> = {
  on: ({ kind }) => kind === "timestamp",
  methods: byName(["hour", "minute", "second", "millisecond", "microsecond"], part),
};
