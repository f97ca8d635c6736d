import { isUtf8 } from "node:buffer";
import { bytesAt, isGzip } from "../../places/bytes.js";
import type { InputFile } from "../../places/paths.js";
import { limits } from "../../schema/limits.js";
import { utf8, utf8Chunks } from "../common/text/encoding.js";
import { mayEndInQuotes, QuoteTracker } from "./quotes.js";

/** What a quick pass over a file's bytes shows. A false positive only costs time. */
interface Findings {
  /** Lines that are not UTF-8. */
  notUtf8: Buffer | undefined;
  /** Mixed line ends, rows of nothing but delimiters and spaces, or a quote that is never closed. */
  irregular: boolean;
  /** A cell may have a comma between digits. */
  commasInNumbers: boolean;
  /** Quotes that could mislead a parallel reader. */
  misleadingQuotes: boolean;
  emptyLines: boolean;
  /** The number of bytes that were inspected. */
  length: number;
  /** A part of the file was not inspected. */
  partial: boolean;
}

/** What the first rows lead us to expect of the rest. */
interface Expected {
  readonly delimiter: string;
  readonly quotes: boolean;
  readonly lineEnd: string;
  /** Whether the reader would take an empty line for a row. */
  readonly emptyLinesMatter: boolean;
}

/** How much of a large file is inspected: its start and its end, or all of it. */
export type Extent = "ends" | "all";

const headBytes = 32 * 2 ** 20;
const tailBytes = 2 ** 16;
const lineFeed = 0x0a;

export async function inspect(file: InputFile, expected: Expected, extent: Extent, signal?: AbortSignal) {
  const found: Findings = {
    notUtf8: undefined,
    irregular: false,
    commasInNumbers: false,
    misleadingQuotes: false,
    emptyLines: false,
    length: 0,
    partial: false,
  };
  const quotes = new QuoteTracker(expected.delimiter);
  const inspectPiece = inspector(expected, found, quotes);
  const tail = extent === "ends" ? await tailOf(file, expected) : undefined;
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of utf8Chunks(file, utf8, signal)) {
    // Pieces start and end with a line feed, so that no pattern and no character is cut in two.
    const [first, last] = [chunk.indexOf(lineFeed), chunk.lastIndexOf(lineFeed)];
    if (first < 0) rest = Buffer.concat([rest, chunk]);
    else {
      inspectPiece(Buffer.concat([rest, chunk.subarray(0, first + 1)]));
      inspectPiece(chunk.subarray(first, last + 1));
      rest = chunk.subarray(last);
    }
    found.length += chunk.length;
    if (found.notUtf8) return { ...found, commasInNumbers: true };
    if (rest.length > limits.recordLength) return { ...found, irregular: true, commasInNumbers: true };
    if (!tail || found.length < headBytes) continue;
    found.partial = true;
    rest = tail;
    break;
  }
  inspectPiece(rest.at(-1) === lineFeed ? rest : Buffer.concat([rest, Buffer.from(expected.lineEnd)]));
  return {
    ...found,
    irregular: found.irregular || (quotes.open && !found.partial),
    misleadingQuotes: quotes.misleading,
  };
}

/** The last lines of a file whose middle may be left out. */
async function tailOf(file: InputFile, { delimiter, quotes }: Expected): Promise<Buffer | undefined> {
  // DuckDB notices neither that gzip data is cut short, nor that the last line is too long: it drops those rows.
  if (file.size <= headBytes + tailBytes || (await isGzip(file))) return undefined;
  // It does refuse an open quote that runs on for more than two of its buffers.
  const length = quotes ? 2 * limits.recordLength + tailBytes : tailBytes;
  const end = await bytesAt(file, file.size - length, length);
  if (quotes && mayEndInQuotes(end, delimiter)) return undefined;
  const tail = end.subarray(-tailBytes);
  const start = tail.subarray(0, -1).indexOf(lineFeed);
  return start < 0 ? undefined : tail.subarray(start);
}

/** A function that adds to `found` what it sees in the next whole lines. */
function inspector(expected: Expected, found: Findings, tracker: QuoteTracker): (piece: Buffer) => void {
  const { delimiter, quotes, lineEnd, emptyLinesMatter } = expected;
  const filler = `[ \\t\\x${delimiter.charCodeAt(0).toString(16).padStart(2, "0")}]`;
  const emptyRow = new RegExp(`\\n${filler}${emptyLinesMatter ? "*" : "+"}\\r?\\n`);
  const digitComma = delimiter === "," ? /"[-+\d. ]*\d,\d/ : /\d,\d/;
  return (piece) => {
    if (!isUtf8(piece)) found.notUtf8 ??= piece;
    if (quotes) tracker.push(piece);
    const text = piece.toString("latin1");
    found.irregular ||= (lineEnd === "\n" ? text.includes("\r") : /\r[^\n]|[^\r]\n/.test(text)) || emptyRow.test(text);
    found.emptyLines ||= text.includes(`\n${lineEnd}`);
    found.commasInNumbers ||= text.includes(delimiter === "," ? '"' : ",") && digitComma.test(text);
  };
}
