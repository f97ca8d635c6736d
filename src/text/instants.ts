import { centuryPivot, dateForms, matcher, monthNames, withTime, type DateOrder } from "../schema/spellings.js";
import { millisecondsPerDay } from "../schema/value.js";

interface Instant {
  /** Days since 1970, of the date as it is written. */
  readonly days: number;
  /** Since that day's midnight in UTC. An offset can make it negative, or more than a day. */
  readonly microseconds: number;
  /** Its time is absent or midnight, and it has no offset. */
  readonly isDate: boolean;
}

/** Without an `order`, it takes only dates that can be read in one way. */
export function instantParser(order?: DateOrder): (text: string) => Instant | undefined {
  const forms = dateForms(order).map((form) => ({ ...form, regExp: matcher(withTime(form)) }));
  return (text) => {
    const lowered = text.trim().toLowerCase();
    for (const { order, regExp } of forms) {
      const groups = regExp.exec(lowered);
      if (groups) return instantOf(groups, order);
    }
    return undefined;
  };
}

function instantOf(groups: RegExpExecArray, order: DateOrder): Instant | undefined {
  const part = (letter: string) => groups[1 + order.indexOf(letter)] ?? "";
  const days = daysOf(part("y"), part("m"), Number(part("d")));
  const [hour = "0", minute = "0", second = "0", fraction = "", meridiem, sign, zoneHour = "0", zoneMinute = "0"] =
    groups.slice(4);
  if (days === undefined || (meridiem && Number(hour) > 12)) return undefined;
  const hours = meridiem ? (Number(hour) % 12) + (meridiem === "p" ? 12 : 0) : Number(hour);
  const offset = (sign === "-" ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute));
  const seconds = (hours * 60 + Number(minute) - offset) * 60 + Number(second);
  const microseconds = seconds * 1e6 + Number(fraction.slice(0, 6).padEnd(6, "0"));
  return { days, microseconds, isDate: microseconds === 0 && offset === 0 };
}

function daysOf(year: string, month: string, day: number): number | undefined {
  const century = year.length > 2 ? 0 : Number(year) < centuryPivot ? 2000 : 1900;
  const index = Number(month) ? Number(month) - 1 : monthNames.findIndex((name) => name.startsWith(month));
  const date = new Date(0);
  date.setUTCFullYear(Number(year) + century, index, day);
  return date.getUTCDate() === day ? date.getTime() / millisecondsPerDay : undefined;
}
