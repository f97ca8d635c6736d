import { isUtf8 } from "node:buffer";
import { DataError } from "../../schema/errors.js";
import { limits, recordLimitText } from "../../schema/limits.js";
import { withoutSpaces } from "../../schema/spellings.js";
import { notUtf8, utf8Chunks } from "../common/text/encoding.js";
import type { Layout } from "./layout.js";
import { rawCells, RowSplitter, widthOf, type CsvRow } from "./rows.js";

/** The rows that hold data, a chunk at a time. It throws at the first row that is malformed. */
async function* dataRows(layout: Layout, signal?: AbortSignal): AsyncGenerator<CsvRow[]> {
  const { file, firstLine, header } = layout;
  const splitter = new RowSplitter(layout.delimiter, firstLine - 1, layout.quotes);
  const data = (rows: readonly CsvRow[]) =>
    rows.filter((row) => !(header && row.line === firstLine) && !isSkipped(row, layout) && checkRow(row, layout));
  for await (const chunk of utf8Chunks(file, layout.encoding, signal)) {
    yield data(splitter.push(chunk, false));
    if (splitter.rest.length > limits.recordLength) throw tooLong(layout, splitter.line);
  }
  yield data(splitter.push(Buffer.alloc(0), true));
}

/** Throws for the first malformed row, if there is one. */
export async function refuseMalformedRow(layout: Layout, signal?: AbortSignal): Promise<void> {
  const chunks = dataRows(layout, signal);
  while (!(await chunks.next()).done);
}

/** A copy that DuckDB can read: a header and the data rows, in UTF-8, each ended by a line feed. */
export async function* normalizedRows(layout: Layout, signal?: AbortSignal): AsyncGenerator<Buffer> {
  const { padded, delimiter, names } = layout;
  const lineFeed = Buffer.from("\n");
  const unpadded = (row: CsvRow) => Buffer.from(rawCells(row).map(withoutSpaces).join(delimiter));
  // A dummy header keeps DuckDB from treating the first row specially if it is empty or starts with a byte-order mark.
  yield Buffer.from(`${names.map(() => "_").join(delimiter)}\n`);
  for await (const rows of dataRows(layout, signal)) {
    yield Buffer.concat(rows.flatMap((row) => [padded ? unpadded(row) : row.bytes, lineFeed]));
  }
}

/** The line of each of the data rows at `indexes`. */
export async function linesOf(layout: Layout, indexes: readonly number[], signal?: AbortSignal) {
  const lines = new Map<number, number>();
  const last = indexes.reduce((a, b) => Math.max(a, b), -1);
  let passed = 0;
  for await (const rows of last < 0 ? [] : dataRows(layout, signal)) {
    for (const index of indexes) {
      const row = rows[index - passed];
      if (row) lines.set(index, row.line);
    }
    passed += rows.length;
    if (passed > last) break;
  }
  return lines;
}

function isSkipped(row: CsvRow, { names, keepEmptyRows, delimiter }: Layout): boolean {
  if (widthOf(row) === names.length) return row.bytes.length === row.delimiterOffsets.length && !keepEmptyRows;
  return row.bytes.every((byte) => byte === 0x20 || byte === 0x09 || byte === delimiter.charCodeAt(0));
}

/** Throws if the row is malformed. */
function checkRow(row: CsvRow, layout: Layout): true {
  const { line, bytes, delimiterOffsets } = row;
  const { file, names, delimiter } = layout;
  if (row.fault) throw new DataError(row.fault, { source: file.name, line });
  if (bytes.length > limits.recordLength) throw tooLong(layout, line);
  if (!isUtf8(bytes)) throw notUtf8(file, line);
  // Extra cells are accepted if they are all empty, as in `a,b,,`.
  const surplus = widthOf(row) - names.length;
  if (surplus === 0 || (surplus > 0 && delimiterOffsets[names.length - 1] === bytes.length - surplus)) return true;
  const repair = surplus > 0 ? `: put a cell that holds ${JSON.stringify(delimiter)} in quotes` : "";
  const reason = `expected ${names.length} cells as in line ${layout.firstLine}, found ${widthOf(row)}${repair}`;
  throw new DataError(reason, { source: file.name, line, value: bytes.toString("utf8", 0, 200) });
}

function tooLong({ file }: Layout, line: number): DataError {
  const reason = `the row is longer than ${recordLimitText}, or a quote in it is never closed`;
  return new DataError(reason, { source: file.name, line });
}
