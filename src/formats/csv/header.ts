import { limits } from "../common/limits.js";
import { looseName } from "../common/match-columns.js";
import { withoutSpaces } from "../common/text/spellings.js";
import type { CsvOptions } from "./options.js";
import { cellsOf, RowSplitter, widthOf, type Row } from "./rows.js";

/** The top of a file, as one delimiter splits it. */
export interface Top {
  readonly delimiter: string;
  /** The header, or the first row of a file without one. */
  readonly first: Row;
  /** Some of the rows below it. */
  readonly below: readonly Row[];
}

interface Line {
  readonly row: Row;
  readonly cells: readonly string[];
  readonly filled: number;
}

const delimiters = [",", ";", "\t", "|"];
const unitSeparator = "\x1f";
const rowsLookedAt = 100;

/** Finds the delimiter and the header: by the `wanted` names where they are known, otherwise by the rows' shape. */
export function findTop(head: Buffer, whole: boolean, wanted: readonly string[], options: CsvOptions): Top | undefined {
  const stated = /^"?sep=([ -~\t])"?[,;\t]*(?:[\r\n]|$)/i.exec(head.toString("latin1", 0, 1000))?.[1];
  const given = options.delimiter ?? stated;
  const skipLines = options.skipLines ?? (stated === undefined ? 0 : 1);
  const fixed = options.skipLines !== undefined || options.header === false;
  const names = new Set(options.header === false ? [] : wanted.map(looseName));
  const candidates = (given === undefined ? delimiters : [given]).flatMap((delimiter) => {
    const lines = new RowSplitter(delimiter, skipLines, options.quotes).push(head, whole, rowsLookedAt).map(lineOf);
    const start = lines.findIndex(({ filled, row }) => filled > 0 || row.bytes.includes('"'));
    const matches = lines.map(({ cells }) => new Set(cells.map(looseName).filter((name) => names.has(name))).size);
    const index = fixed || start < 0 ? start : (headerByNames(lines, matches) ?? headerByShape(lines, start));
    const first = lines[index]?.row;
    if (!first) return [];
    const below = lines.slice(index + 1).flatMap(({ row, filled }) => (filled > 0 ? [row] : []));
    const even = below.filter((row) => !row.fault && widthOf(row) === widthOf(first)).length / below.length || 0;
    const score = [matches[index] ?? 0, Number(!first.fault && widthOf(first) > 1), even, -index, widthOf(first)];
    return [{ delimiter, first, below, score }];
  });
  const [best] = candidates.toSorted((a, b) => b.score.map((n, at) => n - (a.score[at] ?? 0)).find(Boolean) ?? 0);
  if (!best || given !== undefined || widthOf(best.first) > 1) return best;
  // In a file of one column a comma is data, however far down it comes.
  const [first, ...below] = new RowSplitter(unitSeparator, best.first.line - 1, options.quotes).push(
    head,
    whole,
    rowsLookedAt,
  );
  return first && { delimiter: unitSeparator, first, below };
}

/** A year may well name a column. */
const isNumber = (cell: string) => /^[\s\d.,:/+-]*\d\s*$/.test(cell) && !/^(?:19|20)\d\d$/.test(cell);

function lineOf(row: Row): Line {
  // A row with more cells than this is refused, and should be at once.
  const cells = cellsOf({ ...row, cuts: row.cuts.slice(0, limits.columns) });
  return { row, cells, filled: cells.filter((cell) => withoutSpaces(cell) !== "").length };
}

/** The first row with the most wanted names. One name alone may be a mere value, so then a title has to look like one. */
function headerByNames(lines: readonly Line[], matches: readonly number[]): number | undefined {
  const most = Math.max(...matches);
  const index = matches.indexOf(most);
  if (most !== 1) return most > 1 ? index : undefined;
  const width = lines[index]?.filled ?? 0;
  const titled = lines[index - 1]?.filled === 0 || lines.slice(0, index).every(({ filled }) => filled < width);
  return titled ? index : undefined;
}

/** The first row, unless it is a title: narrower than the table, and a lone cell, set off, or over groups of columns. */
function headerByShape(lines: readonly Line[], start: number): number {
  const isTitle = ({ cells, filled }: Line) =>
    filled === 0 || (filled === 1 && cells[0] !== "") || cells[0]?.[0] === "#";
  const index = lines.findIndex((line, at) => {
    if (at <= start || line.filled < 2 || isTitle(line)) return false;
    const above = lines.slice(start, at);
    const groups = above.every(({ filled }) => filled * 2 <= line.filled && line.filled - filled > 1);
    if (groups && line.filled === line.cells.length && lines[at + 1]?.cells.some(isNumber)) return true;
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
