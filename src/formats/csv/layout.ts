import { chunksOf, headOf, isGzip } from "../../places/bytes.js";
import { fileMemo } from "../../places/memo.js";
import type { InputFile } from "../../places/paths.js";
import { namesOf, type Fields } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { limits, recordLimitText } from "../../schema/limits.js";
import { legacyEncoding, statedEncoding, utf8, utf8Chunks } from "../common/text/encoding.js";
import { checkWidth, columnNames, emptyFile, keepsEmptyRows } from "./columns.js";
import { findFirstRows, type FirstRows } from "./header.js";
import { inspect, type Extent } from "./inspect.js";
import type { CsvOptions } from "./options.js";
import { cellsOf, rawCells, widthOf } from "./rows.js";

/** How one CSV file is laid out. */
export interface Layout {
  readonly file: InputFile;
  readonly options: CsvOptions;
  readonly encoding: string;
  readonly gzip: boolean;
  readonly delimiter: string;
  readonly quotes: boolean;
  readonly lineEnd: string;
  /** Of the header, or of the first row where there is none. */
  readonly firstLine: number;
  readonly header: boolean;
  readonly names: readonly string[];
  /** The cells of the first rows. */
  readonly sample: readonly (readonly string[])[];
  /** Every delimiter is followed by a space, as in `a, b, c`, so spaces around cells are not data. */
  readonly padded: boolean;
  readonly keepEmptyRows: boolean;
  /** A cell may have a comma between digits. */
  readonly commasInNumbers: boolean;
  /** DuckDB can read the file as it is. Otherwise it reads a normalized copy. */
  readonly readInPlace: boolean;
  /** It is read in place though its middle was not inspected, so irregular rows may turn up there. */
  readonly partlyInspected: boolean;
  /** Several threads can read it: each is sure to find where its first row begins. */
  readonly splittable: boolean;
}

const memo = fileMemo<Layout>();

interface LayoutRequest {
  /** Empty while the schema is being inferred. */
  readonly fields: Fields;
  readonly options: CsvOptions;
  readonly extent?: Extent;
}

export function layoutOf(file: InputFile, request: LayoutRequest, signal?: AbortSignal): Promise<Layout> {
  const { fields, options, extent = "all" } = request;
  const { quotes = true, header = true } = options;
  const [wanted, keepEmptyRows] = [namesOf(fields), keepsEmptyRows(fields)];
  return memo(file, [wanted, keepEmptyRows, options, extent], async () => {
    const stated = statedEncoding(await headOf(chunksOf(file, signal), 4096), options.encoding);
    let encoding = stated ?? utf8;
    let start = await readStart(file, encoding, request, signal);
    const lineEnd = /\r\n?|\n/.exec(start.head.toString("latin1", 0, 2 ** 20))?.[0] ?? "\n";
    const emptyLinesMatter = widthOf(start.first) === 1 && !keepEmptyRows;
    const expected = { delimiter: start.delimiter, quotes, lineEnd, emptyLinesMatter };
    const found = encoding === utf8 ? await inspect(file, expected, extent, signal) : undefined;
    if (found?.notUtf8 && stated === undefined) {
      encoding = await legacyEncoding(file, found.notUtf8);
      start = await readStart(file, encoding, request, signal);
    }
    const { head, delimiter, first, below } = start;
    const padded = isPadded(start) && !cellsOf(first).some((name) => name.startsWith(" ") && wanted.includes(name));
    // DuckDB miscounts the lines to skip if they hold quotes, and may take a line break in a header for the line end.
    const above = head.subarray(0, first.bytes.byteOffset - head.byteOffset);
    const simpleStart = !above.includes('"') && !first.bytes.includes("\n") && !first.bytes.includes("\r");
    const large = found !== undefined && found.length > limits.recordLength;
    // Where an empty line meets the end of one of DuckDB's buffers, its threads lose their place. With CRLF even a
    // single thread does: it puts the line feed into the next cell.
    const regular = found !== undefined && !found.irregular && !(large && found.emptyLines && lineEnd === "\r\n");
    const readInPlace = regular && !found.notUtf8 && lineEnd !== "\r" && simpleStart && !padded;
    return {
      file,
      options,
      encoding,
      gzip: await isGzip(file),
      delimiter,
      quotes,
      lineEnd,
      firstLine: first.line,
      header,
      names: columnNames(first, wanted, header),
      sample: (header ? below : [first, ...below]).map(cellsOf),
      padded,
      keepEmptyRows,
      commasInNumbers: found?.commasInNumbers ?? true,
      readInPlace,
      partlyInspected: readInPlace && found.partial,
      // DuckDB would not split a small file anyway, and small files that are read alike share one scan.
      splittable: readInPlace && large && !found.partial && !found.misleadingQuotes && !found.emptyLines,
    };
  });
}

const jsonStart = /^(?:\[\s*)?\{\s*"[^"]*"\s*:/;

/** The first rows, and the `head` of the file that they lie in. */
async function readStart(file: InputFile, encoding: string, { fields, options }: LayoutRequest, signal?: AbortSignal) {
  const source = file.name;
  for (const length of [2 ** 18, limits.recordLength]) {
    const head = await headOf(utf8Chunks(file, encoding, signal), length);
    const isWholeFile = head.length < length;
    const rows = findFirstRows(head, isWholeFile, namesOf(fields), options);
    if (!rows && isWholeFile) throw new DataError(emptyFile, { source });
    if (!rows) continue;
    const { line, fault, bytes } = rows.first;
    if (line === 1 && options.header !== false && jsonStart.test(bytes.toString("latin1", 0, 200))) {
      throw new DataError("this is not CSV, but JSON: use readJson", { source });
    }
    if (fault) throw new DataError(fault, { source, line });
    checkWidth(rows.first, { source, line });
    return { ...rows, head };
  }
  throw new DataError(`the first row is longer than ${recordLimitText}, or a quote in it is never closed`, { source });
}

function isPadded({ first, below }: FirstRows): boolean {
  const spaced = (cell: string, index: number) => index === 0 || /^(?:[ "]|$)/.test(cell);
  return rawCells(first)[1]?.[0] === " " && [first, ...below].every((row) => rawCells(row).every(spaced));
}
