// How text files spell values. Patterns match a whole trimmed cell, and mean the same in JavaScript, RE2 and Java.

/** How `01/02/03` is read: day, month or year first. */
export type DateOrder = "dmy" | "mdy" | "ymd";

export type DecimalMark = "." | ",";

/** How a column writes numbers and dates. What neither an option nor the file has decided is undefined. */
export interface Notation {
  readonly decimalMark?: DecimalMark | undefined;
  readonly dateOrder?: DateOrder | undefined;
  /** Without `decimalMark`, a number such as `1,234` is refused if its mark is one of these. A comma by default. */
  readonly ambiguousMarks?: string;
}

/** Trimmed from cells that are not text. */
export const spaces = " \t\u00a0\u202f";

/** Like an empty cell, these mean null in a nullable column that is not text. Case is ignored. */
export const nullWords = ["na", "n/a", "#n/a", "null"];

/** Case is ignored. */
export const trueWords = ["true", "t", "yes", "y", "1"];
export const falseWords = ["false", "f", "no", "n", "0"];

/** Only these make inference choose boolean: `t`, `y` and `1` may be codes or numbers. */
export const inferredBooleanWords = ["true", "false", "yes", "no"];

/** In lower case. */
export const nonFinite = "[+-]?(?:nan|inf|infinity)";

const sign = "[+\u2212-]?";
const exponent = "(?:[eE][+-]?[0-9]{1,4})?";
const otherMark = { ".": ",", ",": "." } as const;

/** Thousands separators that are never a decimal mark: `1 234`, `1'234`. */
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

/** `1,234` is 1234 or 1.234, depending on the decimal mark. */
export const ambiguousNumber = (marks = ","): string => `${sign}[1-9][0-9]{0,2}[${marks}][0-9]{3}`;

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
interface DateForm {
  readonly pattern: string;
  readonly order: DateOrder;
}

/** Dates that can be read in only one way. */
export const unambiguousDates: readonly DateForm[] = [
  { order: "ymd", pattern: `(-?[0-9]{4,6})[-/.](${month})[-/.](${day})` },
  { order: "dmy", pattern: `(${day})(?:st|nd|rd|th|[.])?[ /-]?(${monthName})[.]?,?[ /-]?(${year})` },
  { order: "mdy", pattern: `(${monthName})[.]?[ /-](${day})(?:st|nd|rd|th)?,?[ /-](${year})` },
];

/** `20240131`, which is inferred as a number. */
const compactDate: DateForm = { order: "ymd", pattern: "([0-9]{4})(0[1-9]|1[0-2])([0-3][0-9])" };

/** Dates such as `01/02/03`, which cannot be read without knowing the order. */
export const orderedDates: Readonly<Record<DateOrder, DateForm>> = {
  dmy: { order: "dmy", pattern: `(${day})[-/.](${month})[-/.](${year})` },
  mdy: { order: "mdy", pattern: `(${month})[-/.](${day})[-/.](${year})` },
  ymd: { order: "ymd", pattern: `([0-9]{2})[-/.](${month})[-/.](${day})` },
};

/** The forms that a reader takes. Without an `order`, only those that can be read in one way. */
export const dateForms = (order: DateOrder | undefined): DateForm[] =>
  unambiguousDates.concat(compactDate, order ? orderedDates[order] : []);

/** What may follow a date. Groups: hour, minute, second, fraction, am or pm, the offset's sign, hours and minutes. */
export const timePattern =
  "(?:(?:t|,? +)([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9])(?:[.,]([0-9]+))?)?(?:[ \u202f]?([ap])m)?" +
  " ?(?:z|utc|gmt|(?:utc|gmt)?([+-])([01][0-9]|2[0-3])(?::?([0-5][0-9]))?)?)";

/** A date of this form, and the time that may follow it. */
export const withTime = ({ pattern }: DateForm): string => `${pattern}${timePattern}?`;

/** A time with more than six decimals, which a timestamp would truncate. It is inferred as text. */
export const finerThanMicroseconds = ".*:[0-9]{2}[.,][0-9]{6}0*[1-9].*";

/** Without the white space around it. Unlike `trim`, it keeps U+FEFF, which is a character like any other in a text. */
export const withoutSpaces = (text: string): string =>
  text.includes("\ufeff") ? text.replace(/^[^\S\ufeff]+|(?<![^\S\ufeff])[^\S\ufeff]+$/g, "") : text.trim();

export const matcher = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);
