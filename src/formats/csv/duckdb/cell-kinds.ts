import type { Session } from "../../../engine/duckdb/session.js";
import * as spelt from "../../common/text/spellings.js";
import * as alike from "../lookalikes.js";
import type { CsvOptions } from "../options.js";
import { isAmong, isNullCell, matches, trimmed } from "./cells.js";
import { doubtfulMarks } from "./conventions.js";
import { queryTable, readCall, type TextTable } from "./table.js";

const sorts = [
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
  // The rest come beside one of the above.
  /** Digits in groups that can only be thousands: `1,234,567`, `12 345`, `1.234,5`. */
  "thousands",
  /** Digits in groups that may be an address, a version or a phone number: `192.168.100.200`, `555 123 456`. */
  "groupedCode",
  /** A date or an instant that is nothing else. */
  "sureDate",
  /** A number that is no version: `-1.5`, `0.12345`. */
  "sureNumber",
  /** What may be a version, by its digits after the point: `3.9`, `3.10`, `3.100`, and a last zero as in these two. */
  "minor1",
  "minor2",
  "minor3",
  "lastZero",
] as const;

/** What a cell looks like. Only for the first five is that proof of what it is. */
export type Sort = (typeof sorts)[number];

const bitOf = (sort: Sort) => 2 ** sorts.indexOf(sort);

/** The sorts of some of a column's cells, as bits. Cells that may be versions are kept apart by their `major` number. */
export interface Sighting {
  readonly major: string | null;
  readonly bits: number;
}

/** What each column holds, anywhere in the file. */
export async function sortsOf(table: TextTable, options: CsvOptions, session: Session): Promise<Sighting[][]> {
  const { names } = table.layout;
  // With the cells in one column, the size of the query does not grow with the width of the file.
  const cells = `SELECT unnest([${names.map((_, index) => `t${index}`).join(", ")}]) AS cell,
    unnest([${names.map((_, index) => index).join(", ")}]) AS place FROM ${readCall(table)}`;
  const tidy = trimmed("cell");
  const sorted = `SELECT place, cell, ${sortSql("cell", options, doubtfulMarks(table.layout))} AS bits FROM (${cells})`;
  const split = `SELECT *, CASE WHEN (bits & ${bitOf("float") + bitOf("fraction") + bitOf("whole")}) > 0 THEN
    CASE WHEN ${matches("cell", `[${spelt.spaces}]*${alike.version}[${spelt.spaces}]*`)} THEN ${tidy} WHEN (bits & ${bitOf("whole")}) = 0 THEN '' END END AS version FROM (${sorted})`;
  const more = `CASE WHEN version IS NULL THEN 0 WHEN version = '' THEN ${bitOf("sureNumber")}
    ELSE (${bitOf("minor1")} << (strlen(version) - strpos(version, '.') - 1))
      + CASE WHEN version LIKE '%._%0' THEN ${bitOf("lastZero")} ELSE 0 END END`;
  const sql = `SELECT place, left(version, strpos(version, '.')) AS major, bit_or(bits | ${more}) AS bits
    FROM (${split}) GROUP BY ALL`;
  const seen = names.map((): Sighting[] => []);
  for (const { place, major, bits } of await queryTable(table, sql, session)) {
    seen[Number(place)]?.push({ major: typeof major === "string" ? major : null, bits: Number(bits) });
  }
  return seen;
}

/** The sorts of a column's cells. They are text if they may be codes, and no cell of the column shows that they are not. */
export function columnSorts(seen: readonly Sighting[]): Set<Sort> {
  const byMajor = new Map<string | null, number>();
  for (const { major, bits } of seen) byMajor.set(major, (byMajor.get(major) ?? 0) | bits);
  const all = seen.reduce((union, { bits }) => union | bits, 0);
  const has = (sort: Sort, bits = all) => (bits & bitOf(sort)) !== 0;
  // Nobody writes the numbers 3.9 and 3.10 in one column.
  const areVersions = (bits: number) =>
    has("lastZero", bits) && (["minor1", "minor2", "minor3"] as const).filter((sort) => has(sort, bits)).length > 1;
  const areCodes =
    (has("groupedCode") && !has("thousands")) ||
    (has("date") && !has("sureDate")) ||
    (!has("sureNumber") && [...byMajor.values()].some(areVersions));
  return new Set(
    sorts.slice(0, sorts.indexOf("text") + 1).filter((sort) => has(sort) || (sort === "text" && areCodes)),
  );
}

/** The bits of the first test that holds. */
const firstOf = (tests: readonly (readonly [test: string, bits: string | number])[], otherwise: number) =>
  `CASE ${tests.map(([test, bits]) => `WHEN ${test} THEN ${bits}`).join(" ")} ELSE ${otherwise} END`;

function sortSql(cell: string, options: CsvOptions, doubtful: string): string {
  const tidy = `lower(${trimmed(cell)})`;
  const marks = options.decimalMark ? [options.decimalMark] : ([".", ","] as const);
  const ordered = options.dateOrder ? [options.dateOrder] : (["dmy", "mdy"] as const);
  const date = alike.either(
    [...spelt.clearDates, ...ordered.map((order) => spelt.orderedDates[order])].map((form) => form.pattern),
  );
  const plainWhole = "-?(?:0|[1-9][0-9]{0,8})";
  // 1.234 is left to the full check, which knows when it is in doubt.
  const plainFloat = `${plainWhole}[.](?:[0-9]{1,2}|[0-9]{4,20})`;
  const dotsMayGroup = doubtful.includes(".") || options.decimalMark === ",";
  const whole = alike.either(marks.map((mark) => spelt.groupedPattern(mark)));
  const number = alike.either(marks.map((mark) => spelt.numberPattern(mark)));
  const isCode = matches(tidy, alike.codeDate(options.dateOrder !== undefined));
  const grouping = firstOf(
    [
      [matches(tidy, alike.groupedCode(dotsMayGroup)), bitOf("groupedCode")],
      [matches(tidy, alike.thousands), bitOf("thousands")],
    ],
    0,
  );
  return firstOf(
    [
      [isNullCell(cell, "string", options), bitOf("empty")],
      [options.nullValues ? isNullCell(cell, "int32", options) : "false", bitOf("missing")],
      [matches(cell, plainWhole), bitOf("int32")],
      [marks[0] === "." ? matches(cell, plainFloat) : "false", bitOf("float")],
      [isNullCell(cell, "int32", options), bitOf("missing")],
      [isAmong(tidy, spelt.plainBooleanWords), bitOf("boolean")],
      [matches(tidy, date), `${bitOf("date")} + ${firstOf([[isCode, 0]], bitOf("sureDate"))}`],
      [
        matches(tidy, `(?:${date})${spelt.timePattern}`),
        firstOf([[matches(tidy, spelt.finerThanMicroseconds), bitOf("text")]], bitOf("timestamp") + bitOf("sureDate")),
      ],
      [matches(tidy, alike.either([spelt.codePattern, alike.tinyNumber])), bitOf("text")],
      [matches(tidy, alike.longNumber), `${bitOf("long")} + ${grouping}`],
      [matches(tidy, whole), `${bitOf("whole")} + ${grouping}`],
      [matches(tidy, alike.either([number, spelt.nonFinite])), `${bitOf("fraction")} + ${grouping}`],
    ],
    bitOf("text"),
  );
}
