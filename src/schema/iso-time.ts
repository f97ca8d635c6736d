import type { IsWideString } from "./dynamic.js";

// ISO 8601 text for a date or a timestamp. The forms are those that `cast` reads in sql/functions/cast.ts.

export type Time = "date" | "timestamp";

const examples = { date: "2024-03-10", timestamp: "2024-03-10T02:30:00Z" } as const;

export const notATime = <Text extends string, Kind extends Time>(text: Text, kind: Kind) =>
  `'${text}' is no ${kind}: write one in ISO 8601, as in '${examples[kind]}'` as const;

/** Why the literal `Text` is no `Kind`. A `string` is checked at run time. */
export type TimeTextProblem<Kind extends Time, Text> = Text extends string
  ? IsWideString<Text> extends true
    ? never
    : AfterDay<Trimmed<`${Text}`>> extends infer Rest extends string
      ? IsRestOf<Kind, Rest> extends true
        ? never
        : ReturnType<typeof notATime<Text, Kind>>
      : ReturnType<typeof notATime<Text, Kind>>
  : never;

type Trimmed<Text> = Text extends ` ${infer Rest}`
  ? Trimmed<Rest>
  : Text extends `${infer Rest} `
    ? Trimmed<Rest>
    : Text;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type UpTo99 = `${Digit}${Digit}`;
type UpTo59 = `${0 | 1 | 2 | 3 | 4 | 5}${Digit}`;
type UpTo23 = `${0 | 1}${Digit}` | `2${0 | 1 | 2 | 3}`;
type UpTo17 = `0${Digit}` | `1${Exclude<Digit, 8 | 9>}`;
type MultipleOf4 = `${0 | 2 | 4 | 6 | 8}${0 | 4 | 8}` | `${1 | 3 | 5 | 7 | 9}${2 | 6}`;

/** "2024-03-10T02:30" gives "T02:30", and a day that does not exist gives false. */
type AfterDay<Text> = Text extends `${infer A}${infer B}${infer Year}-${infer Month}-${infer C}${infer D}${infer Rest}`
  ? `${A}${B}` | Year extends UpTo99
    ? `${C}${D}` extends DayOf<Month, Year extends "00" ? `${A}${B}` : Year>
      ? Rest
      : false
    : false
  : false;

type DayOf<Month, LeapDigits> = Month extends "01" | "03" | "05" | "07" | "08" | "10" | "12"
  ? DayOfAnyMonth | "29" | "30" | "31"
  : Month extends "04" | "06" | "09" | "11"
    ? DayOfAnyMonth | "29" | "30"
    : Month extends "02"
      ? DayOfAnyMonth | (LeapDigits extends MultipleOf4 ? "29" : never)
      : never;

type DayOfAnyMonth = Exclude<`${0 | 1 | 2}${Digit}`, "00" | "29">;

type IsRestOf<Kind, Rest> = Rest extends ""
  ? true
  : [Kind, Rest] extends ["timestamp", `${"T" | " "}${infer Hour}:${infer A}${infer B}${infer Tail}`]
    ? [Hour, `${A}${B}`] extends [UpTo23, UpTo59]
      ? IsOffset<AfterSeconds<Tail>>
      : false
    : false;

/** ":00.5Z" and "Z" give "Z". What is wrong stays in the result. */
type AfterSeconds<Text> = Text extends `:${infer A}${infer B}${infer Rest}`
  ? `${A}${B}` extends UpTo59
    ? Rest extends `.${Digit}${infer More}`
      ? AfterDigits<More>
      : Rest
    : Text
  : Text;

type AfterDigits<Text, Seen extends 0[] = [0]> = Seen["length"] extends 9
  ? Text
  : Text extends `${Digit}${infer Rest}`
    ? AfterDigits<Rest, [...Seen, 0]>
    : Text;

type IsOffset<Text> = Text extends "" | "Z"
  ? true
  : Text extends `${"+" | "-"}${infer A}${infer B}${infer Minutes}`
    ? [`${A}${B}`, Minutes] extends [UpTo17, "" | UpTo59 | `:${UpTo59}`]
      ? true
      : false
    : false;

const day = String.raw`(\d{4})-(\d\d)-(\d\d)`;
const clock = String.raw`[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?`;
const offset = String.raw`Z|([+-])(0\d|1[0-7])(?::?([0-5]\d))?`;

const forms = {
  date: new RegExp(`^ *${day} *$`),
  timestamp: new RegExp(`^ *${day}(?:${clock}(?:${offset})?)? *$`),
};

interface Instant {
  /** Since 1970 in UTC, as a `Date` holds them. */
  readonly milliseconds: number;
  /** Those that follow, from 0 to 999. */
  readonly microseconds: number;
}

/** Undefined for text that is no `kind`. */
export function parseTime(text: string, kind: Time): Instant | undefined {
  const parts = forms[kind].exec(text);
  if (!parts) return undefined;
  const part = (index: number) => Number(parts[index] ?? 0);
  const start = midnight(part(1), part(2), part(3));
  if (start === undefined) return undefined;
  const minutesAhead = (parts[8] === "-" ? -1 : 1) * (part(9) * 60 + part(10));
  const seconds = (part(4) * 60 + part(5) - minutesAhead) * 60 + part(6);
  const fraction = parts[7] === undefined ? 0 : Number(parts[7].slice(0, 6).padEnd(6, "0"));
  return { milliseconds: start + seconds * 1000 + Math.floor(fraction / 1000), microseconds: fraction % 1000 };
}

const millisecondsIn400Years = Date.UTC(2400, 0) - Date.UTC(2000, 0);

function midnight(year: number, month: number, dayOfMonth: number): number | undefined {
  // `Date.UTC` takes the years below 100 for 1900 to 1999, and the calendar repeats after 400 years.
  const later = Date.UTC(year + 400, month - 1, dayOfMonth);
  const exists = month >= 1 && month <= 12 && dayOfMonth >= 1 && later < Date.UTC(year + 400, month);
  return exists ? later - millisecondsIn400Years : undefined;
}
