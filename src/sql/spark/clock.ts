import type { Clock } from "../functions/clock.js";

export const clock: Clock = {
  micros: (timestamp) => `unix_micros(${timestamp})`,
  fromMicros: (micros) => `timestamp_micros(${micros})`,
  days: (date) => `unix_date(${date})`,
  divide: (integer, divisor) => `((${integer}) div ${divisor})`,
  months: (count) => `make_ym_interval(0, ${count})`,
  dayOfWeek: (time) => `(weekday(${time}) + 1)`,
  yearOfWeek: (time) => `extract(YEAROFWEEK FROM ${time})`,
  toWall: (timestamp, region) => `from_utc_timestamp(${timestamp}, ${region})`,
  fromWall: (wall, region) => `to_utc_timestamp(${wall}, ${region})`,
};
