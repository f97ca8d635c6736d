import { neutralGroupMarks } from "../../schema/spellings.js";

// Cells that can be read as numbers or dates, but that inference must not simply take for them. Like the patterns of
// spellings.ts, these match a whole trimmed cell in lower case.

export const either = (patterns: readonly string[]): string => patterns.map((pattern) => `(?:${pattern})`).join("|");

const octet = "(?:[01]?[0-9]{1,2}|2[0-4][0-9]|25[0-5])";

/** Addresses, phone numbers and versions that look like grouped digits. With `dotsMayGroup`, `1.000.000` is none. */
export const groupedCode = (dotsMayGroup: boolean): string =>
  either([
    // 192.168.100.200
    `${octet}(?:[.]${octet}){3}`,
    // 555.123.456 and 48 612 345 678
    "[0-9]{3}[.][0-9]{3}[.][0-9]{3}|(?:[0-9]{1,3} )*[0-9]{3} [0-9]{3} [0-9]{3}",
    // +1.555.123.456 and 1.100.200
    `${dotsMayGroup ? "[+]" : "[+]?"}[0-9]+(?:[.][0-9]+){2,}`,
  ]);

/** Numbers with thousands separators, once `groupedCode` is ruled out: `1,234,567`, `12 345`, `1.234,5`. */
export const thousands = `[^0-9]?[0-9]{1,3}(?:[${neutralGroupMarks}][0-9].*|(?:[.,][0-9]+){2,})`;

/** Dates that may instead be versions or part numbers. */
export const codeDate = (hasDateOrder: boolean): string =>
  either([
    // 1.10.12 and 10.1.24, and also 20.10.12 unless the user expects such dates
    hasDateOrder ? "[1-9][.][0-9]+[.][0-9]{2}|[0-9]{2}[.][1-9][.][0-9]{1,2}" : "[1-9][0-9]?[.][0-9]+[.][0-9]{2}",
    // 2024.1.2
    "[0-9]{4}[.][1-9][0-9]?[.][1-9][0-9]?",
    // 123456-01-02
    "[0-9]{5,6}[-/.][0-9]+[-/.][0-9]+",
    // 7732-12-5: not ISO 8601, and not from 1500 to 2299
    "(?:[03-9][0-9]|1[0-4]|2[3-9])[0-9]{2}[-/.](?:[0-9][-/.][0-9]+|[0-9]+[-/.][0-9])",
  ]);

/** `3.10` and `2024.1` */
export const version = "(?:[0-9]{1,3}|(?:19|20)[0-9]{2})[.][0-9]{1,3}";

const group = `(?:[.,${neutralGroupMarks}][0-9]{3})`;

/** From 9e15 on, a float loses whole digits. */
export const longNumber = either([
  "-?[0-9]{16,}",
  "[^0-9]?(?:9|[1-9][0-9]+)[0-9]{15}(?:[.,][0-9]*)?",
  `[^0-9]?(?:9|[1-9][0-9]{1,2}|[0-9]{1,3}${group}+)${group}{5}(?:[.,][0-9]*)?`,
]);

/** Below 1e-324, a float is zero. */
export const tinyNumber = ".*e-0?(?:32[5-9]|3[3-9][0-9]|[4-9][0-9]{2}|[1-9][0-9]{3})";
