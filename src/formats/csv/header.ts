import { limits } from "../../schema/limits.js";
import { withoutSpaces } from "../../schema/spellings.js";
import { looseName } from "../common/match-columns.js";
import type { CsvOptions } from "./options.js";
import { cellsOf, RowSplitter, widthOf, type CsvRow } from "./rows.js";

/** The start of a file's table, as one delimiter splits it. */
export interface FirstRows {
  readonly delimiter: string;
  /** The header, or the first row of a file without one. */
  readonly first: CsvRow;
  /** Some of the rows below it. */
  readonly below: readonly CsvRow[];
}

interface Line {
  readonly row: CsvRow;
  readonly cells: readonly string[];
  /** The number of cells that are not blank. */
  readonly filled: number;
}

const delimiters = [",", ";", "\t", "|"];
/** Stands in as the delimiter of a file that has one column. */
const unitSeparator = "\x1f";
const sampleSize = 100;

/** Finds the delimiter and the header: by the `wanted` names where they are known, otherwise by the rows' shape. */
export function findFirstRows(head: Buffer, isWholeFile: boolean, wanted: readonly string[], options: CsvOptions) {
  const split = (delimiter: string, skipLines: number) =>
    new RowSplitter(delimiter, skipLines, options.quotes).push(head, isWholeFile, sampleSize);
  // Excel's convention: a first line such as `sep=;` states the delimiter.
  const stated = /^"?sep=([ -~\t])"?[,;\t]*(?:[\r\n]|$)/i.exec(head.toString("latin1", 0, 1000))?.[1];
  const given = options.delimiter ?? stated;
  const skipLines = options.skipLines ?? (stated === undefined ? 0 : 1);
  const startIsKnown = options.skipLines !== undefined || options.header === false;
  const names = new Set(options.header === false ? [] : wanted.map(looseName));
  const candidates = (given === undefined ? delimiters : [given]).flatMap((delimiter) => {
    const lines = split(delimiter, skipLines).map(lineOf);
    const start = lines.findIndex(({ filled, row }) => filled > 0 || row.bytes.includes('"'));
    const matches = lines.map(({ cells }) => new Set(cells.map(looseName).filter((name) => names.has(name))).size);
    const index = startIsKnown || start < 0 ? start : (headerByNames(lines, matches) ?? headerByShape(lines, start));
    const first = lines[index]?.row;
    if (!first) return [];
    const below = lines.slice(index + 1).flatMap(({ row, filled }) => (filled > 0 ? [row] : []));
    const regular = below.filter((row) => !row.fault && widthOf(row) === widthOf(first)).length / below.length || 0;
    // Scores are compared item by item, and the greater wins.
    const score = [matches[index] ?? 0, Number(!first.fault && widthOf(first) > 1), regular, -index, widthOf(first)];
    return [{ delimiter, first, below, score }];
  });
  const [best] = candidates.toSorted((a, b) => b.score.map((n, at) => n - (a.score[at] ?? 0)).find(Boolean) ?? 0);
  if (!best || given !== undefined || widthOf(best.first) > 1) return best;
  // In a file of one column a comma is data, however far down it comes.
  const [first, ...below] = split(unitSeparator, best.first.line - 1);
  return first && { delimiter: unitSeparator, first, below };
}

/** A number, date or time, which a header is unlikely to hold. A year does not count: it may well name a column. */
const isNumber = (cell: string) => /^[\s\d.,:/+-]*\d\s*$/.test(cell) && !/^(?:19|20)\d\d$/.test(cell);

function lineOf(row: CsvRow): Line {
  // A wider row is refused later, so no time is spent on the rest of its cells.
  const cells = cellsOf({ ...row, delimiterOffsets: row.delimiterOffsets.slice(0, limits.columns) });
  return { row, cells, filled: cells.filter((cell) => withoutSpaces(cell) !== "").length };
}

/**
 * The first row with the most wanted names. A single match may be a data value that equals a column's name, so it
 * counts only below what looks like a title: a blank line just before it, or only narrower rows above it.
 */
function headerByNames(lines: readonly Line[], matches: readonly number[]): number | undefined {
  const most = Math.max(...matches);
  const index = matches.indexOf(most);
  if (most !== 1) return most > 1 ? index : undefined;
  const width = lines[index]?.filled ?? 0;
  const belowTitle = lines[index - 1]?.filled === 0 || lines.slice(0, index).every(({ filled }) => filled < width);
  return belowTitle ? index : undefined;
}

/**
 * The row at `start`, unless titles come first. Those are narrower than the table, and are single cells or comments
 * (`Sales 2024,,`), or end in a blank line, or label groups of columns (`Q1,,Q2,` above `min,max,min,max`).
 */
function headerByShape(lines: readonly Line[], start: number): number {
  const isTitle = ({ cells, filled }: Line) =>
    filled === 0 || (filled === 1 && cells[0] !== "") || cells[0]?.[0] === "#";
  const index = lines.findIndex((line, at) => {
    if (at <= start || line.filled < 2 || isTitle(line)) return false;
    const above = lines.slice(start, at);
    const labelGroups = above.every(({ filled }) => filled * 2 <= line.filled && line.filled - filled > 1);
    if (labelGroups && line.filled === line.cells.length && lines[at + 1]?.cells.some(isNumber)) return true;
    return above.every(isTitle) || (lines[at - 1]?.filled === 0 && above.every(({ filled }) => filled < line.filled));
  });
  const header = lines[index];
  if (!header) return start;
  const below = lines.slice(index + 1).filter(({ filled }) => filled > 0);
  const fitting = below.filter(({ cells }) => cells.length === header.cells.length);
  const narrower = (lines[start]?.filled ?? 0) < header.filled;
  const holdsNumbers = header.cells.some(isNumber);
  return narrower && !holdsNumbers && fitting.length * 2 > below.length ? index : start;
}
