import type { Functions } from "../../expr/catalogue.js";
import { inMonths, monthsIn, type DateUnit, type TimeUnit } from "../../expr/functions/times/arithmetic.js";
import { unlessNull } from "../convert.js";
import { columnOf } from "../data-errors.js";
import { functionTable, merged, neverFailing, type CallContext, type FunctionSql } from "../function-table.js";
import {
  asDate,
  asInt64,
  floorMod,
  instantOf,
  microsIn,
  midnightOf,
  onWall,
  partOf,
  shifted,
  wallOf,
  type Clock,
} from "./clock.js";
import { asInt32, tryInt32, unlessAnyNull } from "./positions.js";
import { formatTime } from "./time-format.js";
import { parseTime, tryParseTime } from "./time-parse.js";

const averageMonth = 30.436875 * microsIn.day;

/** The microseconds that a `Date` reaches on each side of 1970. */
const maxMicros = "8.64e18";

type UnitCall = CallContext<Functions["since"]>;

const onCalendar = (unit: TimeUnit): unit is DateUnit => inMonths(unit) || microsIn[unit] >= microsIn.day;
const isDate = (call: CallContext) => call.argType(0).kind === "date";
const asDouble = (sql: string) => `CAST(${sql} AS DOUBLE)`;

function firstDay(clock: Clock, date: string, unit: DateUnit): string {
  if (unit === "day") return date;
  const part = unit === "year" ? "dayOfYear" : unit === "week" ? "dayOfWeek" : "day";
  const first = `(${date} - ${asInt32(`${partOf(clock, part, date)} - 1`)})`;
  return unit === "quarter" ? asDate(`${first} - ${clock.months(asInt32(`(month(${date}) - 1) % 3`))}`) : first;
}

function truncate(call: UnitCall, time: string): string {
  const { clock } = call.dialect;
  const { unit, zone } = call.settings;
  return onWall(call, time, (wall) => {
    if (onCalendar(unit)) {
      if (isDate(call)) return firstDay(clock, time, unit);
      return instantOf(call, midnightOf(clock, firstDay(clock, asDate(wall), unit)));
    }
    // Subtracting from the instant, not the wall time, tells apart the two 01:30s of a night when clocks go back.
    const back = `-${floorMod(clock.micros(wall), microsIn[unit])}`;
    const [start, wallStart] = [shifted(clock, time, back), shifted(clock, wall, back)];
    if (unit !== "hour" || typeof zone !== "string") return start;
    // Some clocks change by half an hour.
    return `CASE WHEN ${wallOf(call, start)} = ${wallStart} THEN ${start} ELSE ${instantOf(call, wallStart)} END`;
  });
}

/** `sql`, unless the microseconds in `estimates` leave the range of a `Date`. Engines would fail in ways of their own. */
function withinDateRange(
  call: CallContext<{ unit: TimeUnit }>,
  estimates: readonly string[],
  amount: string,
  sql: string,
): string {
  const { dialect, node, type } = call;
  const reason = `{} ${call.settings.unit}s lead beyond the range of a ${type.kind}`;
  const failure = dialect.raise({ reason, column: columnOf(node), expected: type.kind, kind: "int64" }, amount);
  return `CASE WHEN ${estimates.map((micros) => `abs(${micros}) > ${maxMicros}`).join(" OR ")} THEN ${failure} ELSE ${sql} END`;
}

const shift = (sign: 1 | -1) => (call: UnitCall, time: string, amount: string) => {
  const { clock } = call.dialect;
  const { unit, zone } = call.settings;
  const times = (factor: number) => `${asInt64(amount)} * (${sign * factor})`;
  const moved = (from: string) => {
    if (inMonths(unit)) return `(${from} + ${clock.months(asInt32(times(monthsIn[unit])))})`;
    if (isDate(call)) return `(${from} + ${asInt32(times(microsIn[unit] / microsIn.day))})`;
    return shifted(clock, from, times(microsIn[unit]));
  };
  const onClock = () => instantOf(call, moved(wallOf(call, time)));
  // Adding 0 must not turn the second 01:30 of a night when clocks go back into the first.
  const zoned = () => `CASE WHEN ${amount} = 0 THEN ${time} ELSE ${onClock()} END`;
  const sql = onCalendar(unit) && zone !== undefined ? zoned() : moved(time);
  const step = `${asDouble(amount)} * (${sign * (inMonths(unit) ? monthsIn[unit] * averageMonth : microsIn[unit])})`;
  const from = isDate(call) ? `${asDouble(clock.days(time))} * ${microsIn.day}` : asDouble(clock.micros(time));
  return unlessNull(time, withinDateRange(call, [`${from} + ${step}`, step], amount, isDate(call) ? asDate(sql) : sql));
};

function wholeUnits(call: UnitCall, end: string, start: string): string {
  const { clock } = call.dialect;
  const { unit } = call.settings;
  const day = isDate(call) ? 1 : microsIn.day;
  const ticks = isDate(call) ? clock.days : clock.micros;
  if (!inMonths(unit)) return clock.divide(`${ticks(end)} - ${ticks(start)}`, (microsIn[unit] * day) / microsIn.day);
  // In a calendar whose months all have 32 days, whole months are a plain division.
  const days = (time: string) => asInt64(`(year(${time}) * 12 + month(${time})) * 32 + day(${time})`);
  const rest = isDate(call) ? "" : ` + ${floorMod(ticks(end), day)} - ${floorMod(ticks(start), day)}`;
  return clock.divide(`(${days(end)} - ${days(start)}) * ${day}${rest}`, 32 * day * monthsIn[unit]);
}

const makeDate: FunctionSql = (call, year, month, day) => {
  const { dialect, node } = call;
  const date = (dayOfMonth: string) => `make_date(${tryInt32(year)}, ${tryInt32(month)}, ${dayOfMonth})`;
  const inRange = `${year} BETWEEN -271820 AND 275759 AND ${month} BETWEEN 1 AND 12 AND ${day} >= 1`;
  const exists = `CASE WHEN ${inRange} THEN ${day} <= day(last_day(${date("1")})) END`;
  const shown = `concat('year ', ${year}, ', month ', ${month}, ', day ', ${day})`;
  const failure = dialect.raise({ reason: "{} is no date", column: columnOf(node), expected: "date" }, shown);
  return unlessAnyNull(call, [year, month, day], `CASE WHEN ${exists} THEN ${date(tryInt32(day))} ELSE ${failure} END`);
};

const infallible = neverFailing({
  timePart: (call, time) => asInt32(partOf(call.dialect.clock, call.settings.part, wallOf(call, time))),
  truncateTime: truncate,
  formatTime,
  tryParseTime,
  toDate: (call, timestamp) => asDate(wallOf(call, timestamp)),
  toTimestamp: (call, date) => instantOf(call, midnightOf(call.dialect.clock, date)),
  toEpoch: ({ dialect: { clock }, settings }, timestamp) => {
    const [micros, unit] = [clock.micros(timestamp), microsIn[settings.unit]];
    return clock.divide(`${micros} - ${floorMod(micros, unit)}`, unit);
  },
});

const fallible = functionTable({
  later: shift(1),
  earlier: shift(-1),
  since: (call, end, start) => {
    const units = onCalendar(call.settings.unit)
      ? onWall(call, end, (to) => onWall(call, start, (from) => wholeUnits(call, to, from)))
      : wholeUnits(call, end, start);
    return isDate(call) ? asInt32(units) : asInt64(units);
  },
  parseTime,
  makeDate,
  fromEpoch: (call, amount) => {
    const unit = microsIn[call.settings.unit];
    const sql = call.dialect.clock.fromMicros(`${asInt64(amount)} * ${unit}`);
    return withinDateRange(call, [`${asDouble(amount)} * ${unit}`], amount, sql);
  },
});

export const times = merged(infallible, fallible);
