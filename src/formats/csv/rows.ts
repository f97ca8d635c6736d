// DuckDB reads the cells. This splitter follows its dialect, and gives what neither it nor CSV libraries do: the
// untouched bytes of each row, and the line on which an editor shows it.

const [lineFeed, carriageReturn, space, quote] = [0x0a, 0x0d, 0x20, 0x22];

const plainQuotes = "If quotes are plain text in this file, pass { quotes: false }";

export interface CsvRow {
  readonly line: number;
  /** Without the line end. */
  readonly bytes: Buffer;
  readonly delimiterOffsets: readonly number[];
  /** What is wrong with its quotes. */
  readonly fault: string | undefined;
  /** False if a quote is an ordinary character. */
  readonly quotes: boolean;
}

export class RowSplitter {
  /** The start of a row whose end has not come yet. */
  rest: Buffer = Buffer.alloc(0);
  /** The line on which `rest` starts. */
  line = 1;

  /** The first `skipLines` lines are dropped, and quotes in them mean nothing. */
  constructor(
    private readonly delimiter: string,
    private readonly skipLines: number,
    private readonly quotes = true,
  ) {}

  /** The rows that `chunk` completes, up to `maxRows`. */
  push(chunk: Buffer, isLast: boolean, maxRows = Infinity): CsvRow[] {
    this.rest = this.rest.length > 0 ? Buffer.concat([this.rest, chunk]) : chunk;
    const rows: CsvRow[] = [];
    while (this.rest.length > 0 && rows.length < maxRows) {
      const row = this.#next(isLast);
      if (!row) break;
      if (row.line > this.skipLines) rows.push(row);
    }
    return rows;
  }

  #next(isLast: boolean): CsvRow | undefined {
    const { rest, line } = this;
    const delimiter = this.delimiter.charCodeAt(0);
    const quotes = this.quotes && line > this.skipLines;
    const delimiterOffsets: number[] = [];
    let [at, breaks] = [0, 0];
    let state: "start" | "plain" | "quoted" | "closed" = "start";
    let fault: string | undefined;
    for (; at < rest.length; at++) {
      const byte = rest[at];
      if (state === "quoted") {
        if (byte === quote) state = "closed";
        else if (byte === lineFeed || (byte === carriageReturn && rest[at + 1] !== lineFeed)) breaks++;
      } else if (byte === delimiter) {
        delimiterOffsets.push(at);
        state = "start";
      } else if (byte === lineFeed || byte === carriageReturn) break;
      else if (state === "plain" || byte === space) continue;
      else if (byte === quote && quotes && (state === "start" || rest[at - 1] === quote)) {
        state = "quoted";
      } else {
        if (state === "closed")
          fault = `text follows a closing quote: inside quotes, write a quote as "". ${plainQuotes}`;
        state = "plain";
      }
    }
    // A carriage return at the very end may be half of a line end.
    if (!isLast && (at === rest.length || (at === rest.length - 1 && rest[at] === carriageReturn))) return undefined;
    if (state === "quoted") fault = `a quote is opened and never closed. ${plainQuotes}`;
    this.rest = rest.subarray(at + (rest[at] === carriageReturn && rest[at + 1] === lineFeed ? 2 : 1));
    this.line += breaks + 1;
    return { line, bytes: rest.subarray(0, at), delimiterOffsets, fault, quotes };
  }
}

/** The cells as the file has them, quotes and all. */
export function rawCells({ bytes, delimiterOffsets }: CsvRow): string[] {
  const ends = [...delimiterOffsets, bytes.length];
  return ends.map((end, index) => bytes.toString("utf8", (ends[index - 1] ?? -1) + 1, end));
}

export function cellsOf(row: CsvRow): string[] {
  if (!row.quotes) return rawCells(row);
  return rawCells(row).map((cell) => /^ *"(.*)" *$/s.exec(cell)?.[1]?.replaceAll('""', '"') ?? cell);
}

export const widthOf = (row: CsvRow): number => row.delimiterOffsets.length + 1;
