import type { Session } from "../../../engine/duckdb/session.js";
import { fileMemo } from "../../../places/memo.js";
import { isInteger, isNumeric, type DataType } from "../../../schema/data-type.js";
import type { Convention } from "../../common/text/plain-cell.js";
import { matcher, twoWayNumber } from "../../common/text/spellings.js";
import { decide, markQuestion, orderQuestion, type Question, type Votes } from "../evidence.js";
import type { Layout } from "../layout.js";
import type { CsvOptions } from "../options.js";
import { lowered, matches } from "./cells.js";
import { queryTable, readCall, type TextTable } from "./table.js";

/** A declared column, and its place in a row. */
export interface Placed {
  readonly position: number;
  readonly type: DataType;
  readonly used: boolean;
}

/** Semicolons are the mark of countries that write 1.234,5. */
export const doubtfulMarks = ({ delimiter, names }: Layout): string =>
  delimiter === ";" && names.length > 1 ? ".," : ",";

const isTime = ({ kind }: DataType) => kind === "date" || kind === "timestamp";

/**
 * How each column spells numbers and dates. The first rows nearly always show it; the whole file is searched only when
 * they leave it open for a column that is read, and there is reason to think that it matters.
 */
export async function conventionsOf(
  table: TextTable,
  columns: readonly Placed[],
  options: CsvOptions,
  session: Session,
) {
  const { layout } = table;
  const doubtful = doubtfulMarks(layout);
  const twoWay = matcher(twoWayNumber(doubtful));
  const markMatters = (type: DataType, cells: readonly string[]) =>
    layout.digitCommas || (doubtful !== "," && !isInteger(type)) || cells.some((cell) => twoWay.test(cell));
  const orderMatters = (_: DataType, cells: readonly string[]) =>
    !cells.some((cell) => /^\d{4}/.test(cell)) || cells.some((cell) => /^\d\d?[-/.]\d/.test(cell));

  async function answer<Answer extends string>(
    question: Question<Answer>,
    concerns: (type: DataType) => boolean,
    matters: (type: DataType, cells: readonly string[]) => boolean,
  ): Promise<Map<Placed, Answer | undefined>> {
    const asked = columns.filter(({ type }) => concerns(type));
    if (!asked.some(({ used }) => used)) return new Map();
    const samples = asked.map(({ position }) => layout.sample.map((row) => row[position]?.trim().toLowerCase() ?? ""));
    let answers = decide(question, sampleVotes(question, samples));
    if (asked.some(({ type, used }, index) => used && !answers[index] && matters(type, samples[index] ?? []))) {
      answers = decide(question, await fileVotes(question, table, asked, options, session));
    }
    return new Map(asked.map((column, index) => [column, answers[index]]));
  }

  const marks = options.decimalMark ? undefined : await answer(markQuestion, isNumeric, markMatters);
  const orders = options.dateOrder ? undefined : await answer(orderQuestion, isTime, orderMatters);
  return (column: Placed): Convention => ({
    decimalMark: options.decimalMark ?? marks?.get(column),
    dateOrder: options.dateOrder ?? orders?.get(column),
    doubtfulMarks: doubtful,
  });
}

function sampleVotes({ patterns, unless }: Question<string>, samples: readonly (readonly string[])[]): Votes[] {
  const [first, second] = [matcher(patterns[0]), matcher(patterns[1])];
  const mute = unless === undefined ? undefined : matcher(unless);
  return samples.map((cells) => {
    const count = (yes: RegExp, no: RegExp) =>
      cells.filter((cell) => yes.test(cell) && !no.test(cell) && !mute?.test(cell)).length;
    return [count(first, second), count(second, first)];
  });
}

const remembered = fileMemo<Votes[]>();

function fileVotes(
  { answers, patterns, unless }: Question<string>,
  table: TextTable,
  columns: readonly Placed[],
  options: CsvOptions,
  session: Session,
): Promise<Votes[]> {
  const positions = columns.map(({ position }) => position);
  return remembered(table.layout.file, [answers, positions, table.layout.firstLine, options], async () => {
    const counts = positions.flatMap((position) => {
      const cell = lowered(`t${position}`);
      const [first, second] = patterns.map((pattern) => matches(cell, pattern));
      const speaks = `${first} <> ${second}${unless === undefined ? "" : ` AND NOT ${matches(cell, unless)}`}`;
      const vote = `CASE WHEN t${position} GLOB '*[!0-9]*' THEN CASE WHEN ${speaks} THEN ${first} END END`;
      return [`count_if(${vote}) AS first${position}`, `count_if(NOT ${vote}) AS second${position}`];
    });
    const [row] = await queryTable(table, `SELECT ${counts.join(", ")} FROM ${readCall(table)}`, session);
    return positions.map((position) => [Number(row?.[`first${position}`]), Number(row?.[`second${position}`])]);
  });
}
