import { millisecondsPerDay } from "../../../schema/value.js";
import type { DateOrder } from "../options.js";
import {
  centuryPivot,
  clearDates,
  compactDate,
  matcher,
  monthNames,
  orderedDates,
  timePattern,
  type DateForm,
} from "./spellings.js";

export interface Instant {
  /** Of the date as it is written, since 1970. */
  readonly days: number;
  /** From that day's start in UTC. */
  readonly microseconds: number;
  /** It has no time but midnight, and no offset. */
  readonly isDate: boolean;
}

/** Without an order, it takes only dates that can be read in one way. */
export function instantParser(order?: DateOrder): (text: string) => Instant | undefined {
  const forms = [...clearDates, compactDate, ...(order ? [orderedDates[order]] : [])].map(compiled);
  return (text) => parse(text, forms);
}

const compiled = ({ order, pattern }: DateForm) => ({ order, pattern: matcher(`${pattern}${timePattern}?`) });

function parse(text: string, forms: readonly ReturnType<typeof compiled>[]): Instant | undefined {
  const lowered = text.trim().toLowerCase();
  for (const { order, pattern } of forms) {
    const parts = pattern.exec(lowered);
    if (!parts) continue;
    const part = (letter: string) => parts[1 + order.indexOf(letter)] ?? "";
    const days = daysOf(part("y"), part("m"), Number(part("d")));
    const [hour = "0", minute = "0", second = "0", fraction = "", half, sign, zoneHour = "0", zoneMinute = "0"] =
      parts.slice(4);
    if (days === undefined || (half && Number(hour) > 12)) return undefined;
    const hours = half ? (Number(hour) % 12) + (half === "p" ? 12 : 0) : Number(hour);
    const offset = (sign === "-" ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute));
    const seconds = (hours * 60 + Number(minute) - offset) * 60 + Number(second);
    const microseconds = seconds * 1e6 + Number(fraction.slice(0, 6).padEnd(6, "0"));
    return { days, microseconds, isDate: microseconds === 0 && offset === 0 };
  }
  return undefined;
}

function daysOf(year: string, month: string, day: number): number | undefined {
  const century = year.length > 2 ? 0 : Number(year) < centuryPivot ? 2000 : 1900;
  const index = Number(month) ? Number(month) - 1 : monthNames.findIndex((name) => name.startsWith(month));
  const date = new Date(0);
  date.setUTCFullYear(Number(year) + century, index, day);
  return date.getUTCDate() === day ? date.getTime() / millisecondsPerDay : undefined;
}
