// DuckDB reads the cells. This splitter follows its dialect, and gives what neither it nor CSV libraries do: the
// untouched bytes of each row, and the line on which an editor shows it.

const [lineFeed, carriageReturn, space, quote] = [0x0a, 0x0d, 0x20, 0x22];

const plainQuotes = "If quotes are plain text in this file, pass { quotes: false }";

export interface Row {
  readonly line: number;
  /** Without the line end. */
  readonly bytes: Buffer;
  /** Where the delimiters are in `bytes`. */
  readonly cuts: readonly number[];
  readonly fault: string | undefined;
  /** Whether its quotes enclose cells. */
  readonly quotes: boolean;
}

export class RowSplitter {
  /** The start of a row whose end has not come yet. */
  rest: Buffer = Buffer.alloc(0);
  /** The line on which `rest` starts. */
  line = 1;
  readonly #delimiter: number;
  readonly #skipLines: number;
  readonly #quotes: boolean;

  /** Quotes in the first `skipLines` lines mean nothing, and those lines are not given. */
  constructor(delimiter: string, skipLines = 0, quotes = true) {
    this.#quotes = quotes;
    this.#delimiter = delimiter.charCodeAt(0);
    this.#skipLines = skipLines;
  }

  /** The rows that `chunk` completes, up to `most`. With `last`, the text ends here. */
  push(chunk: Buffer, last: boolean, most = Infinity): Row[] {
    this.rest = this.rest.length > 0 ? Buffer.concat([this.rest, chunk]) : chunk;
    const rows: Row[] = [];
    while (this.rest.length > 0 && rows.length < most) {
      const row = this.#next(last);
      if (!row) break;
      if (row.line > this.#skipLines) rows.push(row);
    }
    return rows;
  }

  #next(last: boolean): Row | undefined {
    const { rest, line } = this;
    const delimiter = this.#delimiter;
    const quotes = this.#quotes && line > this.#skipLines;
    const cuts: number[] = [];
    let [at, breaks] = [0, 0];
    let state: "start" | "plain" | "quoted" | "closed" = "start";
    let fault: string | undefined;
    for (; at < rest.length; at++) {
      const byte = rest[at];
      if (state === "quoted") {
        if (byte === quote) state = "closed";
        else if (byte === lineFeed || (byte === carriageReturn && rest[at + 1] !== lineFeed)) breaks++;
      } else if (byte === delimiter) {
        cuts.push(at);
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
    if (!last && (at === rest.length || (at === rest.length - 1 && rest[at] === carriageReturn))) return undefined;
    if (state === "quoted") fault = `a quote is opened and never closed. ${plainQuotes}`;
    this.rest = rest.subarray(at + (rest[at] === carriageReturn && rest[at + 1] === lineFeed ? 2 : 1));
    this.line += breaks + 1;
    return { line, bytes: rest.subarray(0, at), cuts, fault, quotes };
  }
}

/** The cells as the file has them, quotes and all. */
export function rawCells({ bytes, cuts }: Row): string[] {
  return [...cuts, bytes.length].map((end, index) => bytes.toString("utf8", (cuts[index - 1] ?? -1) + 1, end));
}

export function cellsOf(row: Row): string[] {
  if (!row.quotes) return rawCells(row);
  return rawCells(row).map((cell) => /^ *"(.*)" *$/s.exec(cell)?.[1]?.replaceAll('""', '"') ?? cell);
}

export const widthOf = (row: Row): number => row.cuts.length + 1;
