import type { DateOrder, DecimalMark } from "../options.js";

// How values are spelt in text files. Patterns match a whole trimmed cell, and mean the same in JavaScript, RE2 and Java.

/** Trimmed from cells that are not text. */
export const spaces = " \t\u00a0\u202f";

/** Null in a nullable column that is not text, in any case, as the empty cell is. */
export const nullWords = ["na", "n/a", "#n/a", "null"];

/** In any case. */
export const trueWords = ["true", "t", "yes", "y", "1"];
export const falseWords = ["false", "f", "no", "n", "0"];

/** The booleans that are inferred as such. The others may be codes or numbers. */
export const plainBooleanWords = ["true", "false", "yes", "no"];

/** In lower case. */
export const nonFinite = "[+-]?(?:nan|inf|infinity)";

const sign = "[+\u2212-]?";
const exponent = "(?:[eE][+-]?[0-9]{1,4})?";
const otherMark = { ".": ",", ",": "." } as const;

/** What groups digits whatever the decimal mark is. */
export const neutralGroupMarks = " '\u2019\u00a0\u202f";

export const groupMarks = (mark: DecimalMark): string => otherMark[mark] + neutralGroupMarks;

/** Digits in groups of three, or the Indian way: 12,34,567. */
function wholePart(mark: DecimalMark): string {
  const group = `[${groupMarks(mark)}]`;
  const indian = mark === "." ? "|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" : "";
  return `(?:[0-9]+|[1-9][0-9]{0,2}(?:${group}[0-9]{3})+${indian})`;
}

export const numberPattern = (mark: DecimalMark): string =>
  `${sign}(?:${wholePart(mark)}(?:[${mark}][0-9]*)?|[${mark}][0-9]+)${exponent}`;

export const groupedPattern = (mark: DecimalMark): string => `${sign}${wholePart(mark)}`;

/** `7.0` is an integer, as pandas writes them beside nulls. `7E0` is not: it may be a code. */
export const integerPattern = (mark: DecimalMark): string => `${groupedPattern(mark)}(?:[${mark}]0+)?`;

/** A thousand and more, or a little over one, depending on the decimal mark. */
export const twoWayNumber = (marks: string): string => `${sign}[1-9][0-9]{0,2}[${marks}][0-9]{3}`;

/** Digits that would not survive as a number: `06075`, `+4930123`, `+49.30123456`, `0E8`. They are inferred as text. */
export const codePattern = "[+-]?0[0-9].*|[+][0-9 ]+|[+][0-9]{1,3}[.][0-9]{8,12}|[0-9]+[eE][0-9]+";

export const base64Pattern = "(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?";

// The patterns of dates and times match lower case.

export const monthNames = "january february march april may june july august september october november december".split(
  " ",
);

const monthName = `(?:${monthNames.map((name) => `${name}|${name.slice(0, 3)}`).join("|")}|sept)`;
const day = "(?:0?[1-9]|[12][0-9]|3[01])";
const month = "(?:0?[1-9]|1[0-2])";
const year = "(?:[0-9]{4}|[0-9]{2})";

/** A two-digit year from here on is in the 1900s, as in POSIX. */
export const centuryPivot = 69;

/** A date as three groups, and which of them is the year, month and day. */
export interface DateForm {
  readonly pattern: string;
  readonly order: DateOrder;
}

/** Dates that can be read in only one way. */
export const clearDates: readonly DateForm[] = [
  { order: "ymd", pattern: `(-?[0-9]{4,6})[-/.](${month})[-/.](${day})` },
  { order: "dmy", pattern: `(${day})(?:st|nd|rd|th|[.])?[ /-]?(${monthName})[.]?,?[ /-]?(${year})` },
  { order: "mdy", pattern: `(${monthName})[.]?[ /-](${day})(?:st|nd|rd|th)?,?[ /-](${year})` },
];

/** `20240131`, which is inferred as a number. */
export const compactDate: DateForm = { order: "ymd", pattern: "([0-9]{4})(0[1-9]|1[0-2])([0-3][0-9])" };

/** Dates in digits, which need an order. */
export const orderedDates: Readonly<Record<DateOrder, DateForm>> = {
  dmy: { order: "dmy", pattern: `(${day})[-/.](${month})[-/.](${year})` },
  mdy: { order: "mdy", pattern: `(${month})[-/.](${day})[-/.](${year})` },
  ymd: { order: "ymd", pattern: `([0-9]{2})[-/.](${month})[-/.](${day})` },
};

/** What may follow a date. Its groups: hour, minute, second, fraction, am or pm, the offset's sign, hours and minutes. */
export const timePattern =
  "(?:(?:t|,? +)([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9])(?:[.,]([0-9]+))?)?(?:[ \u202f]?([ap])m)?" +
  " ?(?:z|utc|gmt|(?:utc|gmt)?([+-])([01][0-9]|2[0-3])(?::?([0-5][0-9]))?)?)";

/** An instant that a timestamp would cut. It is inferred as text. */
export const finerThanMicroseconds = ".*:[0-9]{2}[.,][0-9]{6}0*[1-9].*";

/** Without the white space around it. Unlike `trim`, it keeps U+FEFF, which is a character like any other in a text. */
export const withoutSpaces = (text: string): string =>
  text.includes("\ufeff") ? text.replace(/^[^\S\ufeff]+|(?<![^\S\ufeff])[^\S\ufeff]+$/g, "") : text.trim();

export const matcher = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);
