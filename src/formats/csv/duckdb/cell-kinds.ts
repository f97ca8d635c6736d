import * as spellings from "../../../schema/spellings.js";
import { ambiguousMarksFor } from "../columns.js";
import type { Layout } from "../layout.js";
import * as lookalikes from "../lookalikes.js";
import { isAmong, isNullCell, lowered, matches, trimmed } from "./cells.js";
import { cellNames, queryTable, readCall, type TextTable } from "./table.js";

/** What a cell looks like. Up to `float` that proves what it is; the others still need the reader's check. */
const cellKinds = [
  /** Null in a text column too. */
  "empty",
  /** Null in any other column. */
  "missing",
  "boolean",
  "int32",
  "float",
  /** Too long to be sure that a float holds it. */
  "long",
  /** Any other number that may be whole: with thousands marks, say, or ten digits. */
  "whole",
  "fraction",
  "date",
  "timestamp",
  "text",
] as const;

/** What a cell may show beside its kind, to tell numbers and dates from codes that look like them. */
const hints = [
  /** Digits in groups that can only be thousands: `1,234,567`, `12 345`, `1.234,5`. */
  "thousands",
  /** Digits in groups that may be an address, a version or a phone number: `192.168.100.200`, `555 123 456`. */
  "groupedCode",
  /** A date or an instant that cannot be a code. */
  "sureDate",
  /** A number that cannot be a version: `-1.5`, `0.12345`. */
  "sureNumber",
  /** A possible version with one, two or three digits after the point: `3.9`, `3.10`, `3.101`. */
  "minor1",
  "minor2",
  "minor3",
  /** A possible version such as `3.10`, whose last zero a number would not need. */
  "lastZero",
] as const;

export type CellKind = (typeof cellKinds)[number];
type Flag = CellKind | (typeof hints)[number];

const bitOf = (flag: Flag) => 2 ** [...cellKinds, ...hints].indexOf(flag);

/** The kinds and hints of a column's cells, as bits. Possible versions are grouped by their major number. */
export type KindBits = Map<unknown, number>;

/** Adds what each column of the file holds to the entry of `columns` at its position. */
export async function collectKinds(table: TextTable, columns: readonly KindBits[]): Promise<void> {
  const { layout } = table;
  // With the cells in one column, the size of the query does not grow with the width of the file.
  const cells = `SELECT unnest([${cellNames(layout).join(", ")}]) AS cell,
    unnest([${[...layout.names.keys()].join(", ")}]) AS place FROM ${readCall(table)}`;
  const withKinds = `SELECT place, cell, ${kindSql("cell", layout)} AS bits FROM (${cells})`;
  // `version` is the cell if it may be a version, empty if it is surely a number, and otherwise null.
  const mayBeVersion = matches("cell", `[${spellings.spaces}]*${lookalikes.version}[${spellings.spaces}]*`);
  const withVersions = `SELECT *, CASE WHEN (bits & ${bitOf("float") + bitOf("fraction") + bitOf("whole")}) > 0 THEN
    CASE WHEN ${mayBeVersion} THEN ${trimmed("cell")} WHEN (bits & ${bitOf("whole")}) = 0 THEN '' END END AS version FROM (${withKinds})`;
  const versionHints = `CASE WHEN version IS NULL THEN 0 WHEN version = '' THEN ${bitOf("sureNumber")}
    ELSE (${bitOf("minor1")} << (strlen(version) - strpos(version, '.') - 1))
      + CASE WHEN version LIKE '%._%0' THEN ${bitOf("lastZero")} ELSE 0 END END`;
  const sql = `SELECT place, left(version, strpos(version, '.')) AS major, bit_or(bits | ${versionHints}) AS bits
    FROM (${withVersions}) GROUP BY ALL`;
  for (const { place, major, bits } of await queryTable(table, sql)) {
    const byMajor = columns[Number(place)];
    byMajor?.set(major, (byMajor.get(major) ?? 0) | Number(bits));
  }
}

/** The kinds of a column's cells. They include text if the cells may be codes, and none of them proves otherwise. */
export function kindsIn(byMajor: KindBits): CellKind[] {
  const all = [...byMajor.values()].reduce((union, bits) => union | bits, 0);
  const has = (flag: Flag, bits = all) => (bits & bitOf(flag)) !== 0;
  // 3.9 and 3.10 in one column are versions: as numbers they would be 3.9 and 3.1, or 3.90 and 3.10.
  const areVersions = (bits: number) =>
    has("lastZero", bits) && (["minor1", "minor2", "minor3"] as const).filter((flag) => has(flag, bits)).length > 1;
  const areCodes =
    (has("groupedCode") && !has("thousands")) ||
    (has("date") && !has("sureDate")) ||
    (!has("sureNumber") && [...byMajor.values()].some(areVersions));
  return cellKinds.filter((kind) => has(kind) || (kind === "text" && areCodes));
}

const ifElse = (test: string, yes: number, no: number) => `CASE WHEN ${test} THEN ${yes} ELSE ${no} END`;

function kindSql(cell: string, { options, delimiter, names }: Layout): string {
  const lower = lowered(cell);
  const marks = options.decimalMark ? [options.decimalMark] : ([".", ","] as const);
  const ordered = options.dateOrder ? [options.dateOrder] : (["dmy", "mdy"] as const);
  const dateForms = [...spellings.unambiguousDates, ...ordered.map((order) => spellings.orderedDates[order])];
  const date = lookalikes.either(dateForms.map((form) => form.pattern));
  const plainWhole = "-?(?:0|[1-9][0-9]{0,8})";
  // 1.234 may be ambiguous, so it is left to the reader's check.
  const plainFloat = `${plainWhole}[.](?:[0-9]{1,2}|[0-9]{4,20})`;
  const dotsMayGroup = ambiguousMarksFor(delimiter, names.length).includes(".") || options.decimalMark === ",";
  const whole = lookalikes.either(marks.map((mark) => spellings.groupedPattern(mark)));
  const number = lookalikes.either(marks.map((mark) => spellings.numberPattern(mark)));
  const isCode = matches(lower, lookalikes.codeDate(options.dateOrder !== undefined));
  const isTooFine = matches(lower, spellings.finerThanMicroseconds);
  const instant = ifElse(isTooFine, bitOf("text"), bitOf("timestamp") + bitOf("sureDate"));
  const grouping = `CASE WHEN ${matches(lower, lookalikes.groupedCode(dotsMayGroup))} THEN ${bitOf("groupedCode")}
    WHEN ${matches(lower, lookalikes.thousands)} THEN ${bitOf("thousands")} ELSE 0 END`;
  // The first test that holds gives the bits.
  const tests = [
    [isNullCell(cell, "string", options), bitOf("empty")],
    [options.nullValues ? isNullCell(cell, "int32", options) : "false", bitOf("missing")],
    [matches(cell, plainWhole), bitOf("int32")],
    [marks[0] === "." ? matches(cell, plainFloat) : "false", bitOf("float")],
    [isNullCell(cell, "int32", options), bitOf("missing")],
    [isAmong(lower, spellings.inferredBooleanWords), bitOf("boolean")],
    [matches(lower, date), `${bitOf("date")} + ${ifElse(isCode, 0, bitOf("sureDate"))}`],
    [matches(lower, `(?:${date})${spellings.timePattern}`), instant],
    [matches(lower, lookalikes.either([spellings.codePattern, lookalikes.tinyNumber])), bitOf("text")],
    [matches(lower, lookalikes.longNumber), `${bitOf("long")} + ${grouping}`],
    [matches(lower, whole), `${bitOf("whole")} + ${grouping}`],
    [matches(lower, lookalikes.either([number, spellings.nonFinite])), `${bitOf("fraction")} + ${grouping}`],
  ];
  return `CASE ${tests.map(([test, bits]) => `WHEN ${test} THEN ${bits}`).join(" ")} ELSE ${bitOf("text")} END`;
}
