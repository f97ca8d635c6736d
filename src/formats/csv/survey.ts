import { isUtf8 } from "node:buffer";
import { bytesAt, isGzip } from "../../places/bytes.js";
import type { InputFile } from "../../places/paths.js";
import { limits } from "../common/limits.js";
import { utf8, utf8Chunks } from "../common/text/encoding.js";
import { mayEndInQuotes, QuoteTracker } from "./quotes.js";

/** What a quick look at the bytes shows. A false alarm only costs time. */
export interface Survey {
  /** Lines that are not UTF-8. */
  foreign: Buffer | undefined;
  /** Mixed line ends, rows of nothing but delimiters and spaces, or a quote that is never closed. */
  untidy: boolean;
  /** A cell may have a comma between digits. */
  digitCommas: boolean;
  /** Quotes that could mislead a parallel reader. */
  misleadingQuotes: boolean;
  emptyLines: boolean;
  /** The number of bytes that were looked at. */
  length: number;
  /** A part of the file was not looked at. */
  partial: boolean;
}

export interface Expected {
  readonly delimiter: string;
  readonly quotes: boolean;
  readonly lineEnd: string;
  /** Whether the reader would take an empty line for a row. */
  readonly emptyLinesMatter: boolean;
}

/** How much of a large file is looked at. */
export type Extent = "ends" | "all";

const headBytes = 32 * 2 ** 20;
const tailBytes = 2 ** 16;
const lineFeed = 0x0a;

export async function survey(
  file: InputFile,
  expected: Expected,
  extent: Extent,
  signal?: AbortSignal,
): Promise<Survey> {
  const found: Survey = {
    foreign: undefined,
    untidy: false,
    digitCommas: false,
    misleadingQuotes: false,
    emptyLines: false,
    length: 0,
    partial: false,
  };
  const quotes = new QuoteTracker(expected.delimiter);
  const look = looker(expected, found, quotes);
  const tail = extent === "ends" ? await tailOf(file, expected) : undefined;
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of utf8Chunks(file, utf8, signal)) {
    // Pieces start and end with a line feed, so that no pattern and no character is cut in two.
    const [first, last] = [chunk.indexOf(lineFeed), chunk.lastIndexOf(lineFeed)];
    if (first < 0) rest = Buffer.concat([rest, chunk]);
    else {
      look(Buffer.concat([rest, chunk.subarray(0, first + 1)]));
      look(chunk.subarray(first, last + 1));
      rest = chunk.subarray(last);
    }
    found.length += chunk.length;
    if (found.foreign) return { ...found, digitCommas: true };
    if (rest.length > limits.recordLength) return { ...found, untidy: true, digitCommas: true };
    if (!tail || found.length < headBytes) continue;
    found.partial = true;
    rest = tail;
    break;
  }
  look(rest.at(-1) === lineFeed ? rest : Buffer.concat([rest, Buffer.from(expected.lineEnd)]));
  return { ...found, untidy: found.untidy || (quotes.open && !found.partial), misleadingQuotes: quotes.misleading };
}

/** The last lines of a file whose middle may be left out. */
async function tailOf(file: InputFile, { delimiter, quotes }: Expected): Promise<Buffer | undefined> {
  // DuckDB notices neither that packed data is cut short, nor that the last line is too long: it drops those rows.
  if (file.size <= headBytes + tailBytes || (await isGzip(file))) return undefined;
  // It does refuse an open quote that runs on for more than two of its buffers.
  const length = quotes ? 2 * limits.recordLength + tailBytes : tailBytes;
  const end = await bytesAt(file, file.size - length, length);
  if (quotes && mayEndInQuotes(end, delimiter)) return undefined;
  const tail = end.subarray(-tailBytes);
  const start = tail.subarray(0, -1).indexOf(lineFeed);
  return start < 0 ? undefined : tail.subarray(start);
}

function looker(
  { delimiter, quotes, lineEnd, emptyLinesMatter }: Expected,
  found: Survey,
  tracker: QuoteTracker,
): (piece: Buffer) => void {
  const filler = `[ \\t\\x${delimiter.charCodeAt(0).toString(16).padStart(2, "0")}]`;
  const emptyRow = new RegExp(`\\n${filler}${emptyLinesMatter ? "*" : "+"}\\r?\\n`);
  const digitComma = delimiter === "," ? /"[-+\d. ]*\d,\d/ : /\d,\d/;
  return (piece) => {
    if (!isUtf8(piece)) found.foreign ??= piece;
    if (quotes) tracker.push(piece);
    const text = piece.toString("latin1");
    found.untidy ||= (lineEnd === "\n" ? text.includes("\r") : /\r[^\n]|[^\r]\n/.test(text)) || emptyRow.test(text);
    found.emptyLines ||= text.includes(`\n${lineEnd}`);
    found.digitCommas ||= text.includes(delimiter === "," ? '"' : ",") && digitComma.test(text);
  };
}
