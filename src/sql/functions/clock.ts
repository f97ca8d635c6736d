import type { PartName } from "../../expr/functions/times/parts.js";
import type { Zone } from "../../expr/functions/times/zone.js";
import type { CallContext } from "../function-table.js";

/**
 * The parts of time functions that engines spell differently. A "wall" time is what a zone's clock shows, held as the
 * timestamp that shows the same in UTC.
 */
export interface Clock {
  /** Since 1970, as an int64. */
  readonly micros: (timestamp: string) => string;
  readonly fromMicros: (micros: string) => string;
  /** Since 1970, as an integer. */
  readonly days: (date: string) => string;
  /** Drops the fraction. */
  readonly divide: (integer: string, divisor: number) => string;
  /** An interval of an int32 of months. */
  readonly months: (count: string) => string;
  readonly dayOfWeek: (time: string) => string;
  readonly yearOfWeek: (time: string) => string;
  readonly toWall: (timestamp: string, region: string) => string;
  /** A time that the clock shows twice is the first of them, and one that it skips moves on by the gap. */
  readonly fromWall: (wall: string, region: string, call: CallContext) => string;
}

export const microsIn = {
  microsecond: 1,
  millisecond: 1000,
  second: 1e6,
  minute: 60e6,
  hour: 3600e6,
  day: 86_400e6,
  week: 604_800e6,
} as const;

export const asInt64 = (sql: string): string => `CAST(${sql} AS BIGINT)`;
export const asDate = (sql: string): string => `CAST(${sql} AS DATE)`;

/** The remainder that is never negative. */
export const floorMod = (sql: string, divisor: number): string => `((${sql} % ${divisor} + ${divisor}) % ${divisor})`;

/** A call that may have a time zone. */
export type ZonedCall = CallContext<{ zone: Zone }>;

export const shifted = (clock: Clock, timestamp: string, micros: string): string =>
  clock.fromMicros(`${clock.micros(timestamp)} + ${micros}`);

/** What the clock of the call's zone shows at `timestamp`. */
export function wallOf(call: ZonedCall, timestamp: string): string {
  const { clock } = call.dialect;
  const { zone } = call.settings;
  if (zone === undefined) return timestamp;
  if (typeof zone === "number") return shifted(clock, timestamp, `(${zone * microsIn.second})`);
  return clock.toWall(timestamp, call.dialect.text(zone));
}

/** For a `body` that uses the wall time often: looking a region's offset up is slow. */
export function onWall(call: ZonedCall, timestamp: string, body: (wall: string) => string): string {
  const wall = wallOf(call, timestamp);
  return typeof call.settings.zone === "string" ? call.let(wall, body) : body(wall);
}

/** The instant at which the clock of the call's zone shows `wall`. */
export function instantOf(call: ZonedCall, wall: string): string {
  const { clock } = call.dialect;
  const { zone } = call.settings;
  if (zone === undefined) return wall;
  if (typeof zone === "number") return shifted(clock, wall, `(${-zone * microsIn.second})`);
  return clock.fromWall(wall, call.dialect.text(zone), call);
}

export const midnightOf = (clock: Clock, date: string): string =>
  clock.fromMicros(`${asInt64(clock.days(date))} * ${microsIn.day}`);

/** A part of a date or a wall time, as an integer of any width. */
export function partOf(clock: Clock, part: PartName, time: string): string {
  if (part === "dayOfWeek" || part === "yearOfWeek") return clock[part](time);
  if (part !== "microsecond" && part !== "millisecond") return `${part.toLowerCase()}(${time})`;
  const micros = floorMod(clock.micros(time), microsIn.second);
  return part === "microsecond" ? micros : clock.divide(micros, microsIn.millisecond);
}
