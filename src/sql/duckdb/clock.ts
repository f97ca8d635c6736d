import { microsIn, type Clock } from "../functions/clock.js";

const wallAt = (micros: string, region: string) => `timezone(${region}, make_timestamptz(${micros}))`;

export const clock: Clock = {
  micros: (timestamp) => `epoch_us(${timestamp})`,
  fromMicros: (micros) => `make_timestamp(${micros})`,
  days: (date) => `(${date} - DATE '1970-01-01')`,
  divide: (integer, divisor) => `((${integer}) // ${divisor})`,
  months: (count) => `to_months(${count})`,
  dayOfWeek: (time) => `isodow(${time})`,
  yearOfWeek: (time) => `isoyear(${time})`,
  toWall: (timestamp, region) => wallAt(`epoch_us(${timestamp})`, region),
  // Of a wall time that comes twice DuckDB takes the second, so the offset of the day before is tried first.
  fromWall: (wall, region, call) =>
    call.let(wall, (shown) => {
      const dayBefore = `epoch_us(${shown}) - ${microsIn.day}`;
      return call.let(`epoch_us(${shown}) - (epoch_us(${wallAt(dayBefore, region)}) - (${dayBefore}))`, (guess) => {
        const own = `epoch_us(timezone(${region}, ${shown}))`;
        return `make_timestamp(CASE WHEN ${wallAt(guess, region)} = ${shown} THEN ${guess} ELSE ${own} END)`;
      });
    }),
};
