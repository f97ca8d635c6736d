import { chunksOf, headOf, isGzip } from "../../places/bytes.js";
import { fileMemo } from "../../places/memo.js";
import type { InputFile } from "../../places/paths.js";
import { namesOf, type Fields } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { limits, recordLimitText } from "../common/limits.js";
import { legacyEncoding, statedEncoding, utf8, utf8Chunks } from "../common/text/encoding.js";
import { withoutSpaces } from "../common/text/spellings.js";
import { findTop, type Top } from "./header.js";
import type { CsvOptions } from "./options.js";
import { cellsOf, rawCells, widthOf } from "./rows.js";
import { survey, type Extent } from "./survey.js";

/** How one CSV file is laid out. */
export interface Layout {
  readonly file: InputFile;
  readonly encoding: string;
  readonly gzip: boolean;
  readonly delimiter: string;
  readonly quotes: boolean;
  readonly lineEnd: string;
  /** Of the header, or of the first row where there is none. */
  readonly firstLine: number;
  readonly header: boolean;
  /** A column without a name is called `column3`, after its place. */
  readonly names: readonly string[];
  /** The cells of the first rows. */
  readonly sample: readonly (readonly string[])[];
  /** Every delimiter is followed by a space, so spaces around cells are only for the eye. */
  readonly padded: boolean;
  /** A row of empty cells is a row of nulls if the schema allows one. Otherwise it is skipped. */
  readonly keepEmptyRows: boolean;
  readonly digitCommas: boolean;
  /** DuckDB can read the file as it is. Otherwise it reads a tidied copy. */
  readonly clean: boolean;
  /** It is taken for clean, though a part of it has not been looked at. */
  readonly presumed: boolean;
  /** It is known that several threads can each find where their rows begin. */
  readonly splittable: boolean;
}

const remembered = fileMemo<Layout>();

/** `fields` is empty while the schema is being inferred. */
export function layoutOf(
  file: InputFile,
  fields: Fields,
  options: CsvOptions,
  signal?: AbortSignal,
  extent: Extent = "all",
): Promise<Layout> {
  const keepEmptyRows = fields.length > 0 && fields.every(({ type }) => type.nullable);
  const wanted = namesOf(fields);
  const { quotes = true } = options;
  return remembered(file, [wanted, keepEmptyRows, options, extent], async () => {
    const stated = statedEncoding(await headOf(chunksOf(file, signal), 4096), options.encoding);
    let encoding = stated ?? utf8;
    let { top, head } = await readTop(file, encoding, wanted, options, signal);
    const lineEnd = /\r\n?|\n/.exec(head.toString("latin1", 0, 2 ** 20))?.[0] ?? "\n";
    const expected = {
      delimiter: top.delimiter,
      quotes,
      lineEnd,
      emptyLinesMatter: widthOf(top.first) === 1 && !keepEmptyRows,
    };
    const found = encoding === utf8 ? await survey(file, expected, extent, signal) : undefined;
    if (found?.foreign && stated === undefined) {
      encoding = await legacyEncoding(file, found.foreign);
      ({ top, head } = await readTop(file, encoding, wanted, options, signal));
    }
    const { delimiter, first, below } = top;
    const header = options.header ?? true;
    const padded = isPadded(top) && !cellsOf(first).some((name) => name.startsWith(" ") && wanted.includes(name));
    // DuckDB loses count of the lines to skip when they hold quotes, and is unsure of line ends after a quoted one.
    const above = head.subarray(0, first.bytes.byteOffset - head.byteOffset);
    const plainTop = !above.includes('"') && !first.bytes.includes("\n") && !first.bytes.includes("\r");
    const large = found !== undefined && found.length > limits.recordLength;
    // Where an empty line meets the end of one of DuckDB's buffers, its threads lose their place. With CRLF even a
    // single thread does: it puts the line feed into the next cell.
    const tidy = found !== undefined && !found.untidy && !(large && found.emptyLines && lineEnd === "\r\n");
    const clean = tidy && !found.foreign && lineEnd !== "\r" && plainTop && !padded;
    return {
      file,
      encoding,
      gzip: await isGzip(file),
      delimiter,
      quotes,
      lineEnd,
      firstLine: first.line,
      header,
      names: cellsOf(first).map((name, index) =>
        header && (withoutSpaces(name) !== "" || wanted.includes(name)) ? name : `column${index + 1}`,
      ),
      sample: (header ? below : [first, ...below]).map(cellsOf),
      padded,
      keepEmptyRows,
      digitCommas: found?.digitCommas ?? true,
      clean,
      presumed: clean && found.partial,
      // DuckDB would not split a small file anyway, and small files that are read alike share one scan.
      splittable: clean && large && !found.partial && !found.misleadingQuotes && !found.emptyLines,
    };
  });
}

async function readTop(
  file: InputFile,
  encoding: string,
  wanted: readonly string[],
  options: CsvOptions,
  signal: AbortSignal | undefined,
): Promise<{ top: Top; head: Buffer }> {
  const source = file.name;
  for (const length of [2 ** 18, limits.recordLength]) {
    const head = await headOf(utf8Chunks(file, encoding, signal), length);
    const whole = head.length < length;
    const top = findTop(head, whole, wanted, options);
    if (!top && whole) throw new DataError("the file is empty: it has no header and no rows", { source });
    if (!top) continue;
    const { line, fault, bytes } = top.first;
    if (
      line === 1 &&
      options.header !== false &&
      /^(?:\[\s*)?\{\s*"[^"]*"\s*:/.test(bytes.toString("latin1", 0, 200))
    ) {
      throw new DataError("this is not CSV, but JSON: use readJson", { source });
    }
    if (fault) throw new DataError(fault, { source, line });
    if (widthOf(top.first) <= limits.columns) return { top, head };
    throw new DataError(`${widthOf(top.first)} columns are past the limit of ${limits.columns}`, { source, line });
  }
  throw new DataError(`the first row is longer than ${recordLimitText}, or a quote in it is never closed`, { source });
}

function isPadded({ first, below }: Top): boolean {
  const spaced = (cell: string, index: number) => index === 0 || /^(?:[ "]|$)/.test(cell);
  return rawCells(first)[1]?.[0] === " " && [first, ...below].every((row) => rawCells(row).every(spaced));
}
