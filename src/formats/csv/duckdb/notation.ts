import { fileMemo } from "../../../places/memo.js";
import { isInteger, isNumeric, isTime, type DataType } from "../../../schema/data-type.js";
import { ambiguousNumber, matcher } from "../../../schema/spellings.js";
import { decide, markAmbiguity, orderAmbiguity, type Ambiguity, type Votes } from "../ambiguity.js";
import { ambiguousMarksFor } from "../columns.js";
import { lowered, matches } from "./cells.js";
import { queryTable, readCall, type TextTable } from "./table.js";

interface Located {
  readonly position: number;
  readonly type: DataType;
}

/**
 * Gives each of the `used` columns its notation, for which `all` columns vote. The first rows nearly always decide. The
 * whole file is searched only if they leave it open for a used column, and there is a sign that it matters.
 */
export async function withNotations<C extends Located>(table: TextTable, all: readonly Located[], used: readonly C[]) {
  const { options, sample, delimiter, names, commasInNumbers } = table.layout;
  const usedPositions = new Set(used.map(({ position }) => position));
  const ambiguousMarks = ambiguousMarksFor(delimiter, names.length);
  const ambiguous = matcher(ambiguousNumber(ambiguousMarks));
  const markMatters = (cells: readonly string[], type: DataType) =>
    commasInNumbers || (ambiguousMarks !== "," && !isInteger(type)) || cells.some((cell) => ambiguous.test(cell));
  const orderMatters = (cells: readonly string[]) =>
    !cells.some((cell) => /^\d{4}/.test(cell)) || cells.some((cell) => /^\d\d?[-/.]\d/.test(cell));
  const sampleOf = ({ position }: Located) => sample.map((row) => row[position]?.trim().toLowerCase() ?? "");

  /** The choice for each position. */
  async function choose<Choice extends string>(
    ambiguity: Ambiguity<Choice>,
    concerns: (type: DataType) => boolean,
    matters: typeof markMatters,
  ): Promise<Map<number, Choice | undefined>> {
    const voters = all.filter(({ type }) => concerns(type));
    if (!voters.some(({ position }) => usedPositions.has(position))) return new Map();
    let choices = decide(ambiguity, sampleVotes(ambiguity, voters.map(sampleOf)));
    const undecided = voters.filter(({ position }, index) => usedPositions.has(position) && !choices[index]);
    if (undecided.some((column) => matters(sampleOf(column), column.type))) {
      choices = decide(ambiguity, await fileVotes(ambiguity, table, voters));
    }
    return new Map(voters.map(({ position }, index) => [position, choices[index]]));
  }

  const marks = options.decimalMark ? undefined : await choose(markAmbiguity, isNumeric, markMatters);
  const orders = options.dateOrder ? undefined : await choose(orderAmbiguity, isTime, orderMatters);
  return used.map((column) => {
    const decimalMark = options.decimalMark ?? marks?.get(column.position);
    const dateOrder = options.dateOrder ?? orders?.get(column.position);
    return { ...column, notation: { decimalMark, dateOrder, ambiguousMarks } };
  });
}

function sampleVotes({ patterns, unless }: Ambiguity<string>, samples: readonly (readonly string[])[]): Votes[] {
  const [first, second] = [matcher(patterns[0]), matcher(patterns[1])];
  const excluded = unless === undefined ? undefined : matcher(unless);
  return samples.map((cells) => {
    const count = (yes: RegExp, no: RegExp) =>
      cells.filter((cell) => yes.test(cell) && !no.test(cell) && !excluded?.test(cell)).length;
    return [count(first, second), count(second, first)];
  });
}

const memo = fileMemo<Votes[]>();

function fileVotes({ choices, patterns, unless }: Ambiguity<string>, table: TextTable, columns: readonly Located[]) {
  const { file, firstLine, options } = table.layout;
  const positions = columns.map(({ position }) => position);
  return memo(file, [choices, positions, firstLine, options], async () => {
    const counts = positions.flatMap((position) => {
      const cell = lowered(`t${position}`);
      const [first, second] = patterns.map((pattern) => matches(cell, pattern));
      const hasVote = `${first} <> ${second}${unless === undefined ? "" : ` AND NOT ${matches(cell, unless)}`}`;
      const vote = `CASE WHEN t${position} GLOB '*[!0-9]*' THEN CASE WHEN ${hasVote} THEN ${first} END END`;
      return [`count_if(${vote}) AS first${position}`, `count_if(NOT ${vote}) AS second${position}`];
    });
    const [row] = await queryTable(table, `SELECT ${counts.join(", ")} FROM ${readCall(table)}`);
    return positions.map((position) => [Number(row?.[`first${position}`]), Number(row?.[`second${position}`])]);
  });
}
