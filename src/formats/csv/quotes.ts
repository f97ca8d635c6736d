const [lineFeed, carriageReturn, space, quote] = [0x0a, 0x0d, 0x20, 0x22];

/** Tracks the quotes of a file, for the two things that DuckDB gets wrong about them. */
export class QuoteTracker {
  /** The text so far ends inside a quoted cell. With one thread, DuckDB silently drops such a last row. */
  open = false;
  /**
   * A thread that starts in the middle could mistake where a row begins. It is misled by a line break in quotes, by a
   * quote in quotes that seems to open a cell (`"a,"`), and by a quote that encloses nothing (`5"`).
   */
  misleading = false;

  constructor(private readonly delimiter: string) {}

  /** Takes the next whole lines. */
  push(lines: Buffer): void {
    if (!lines.includes(quote)) return;
    const delimiter = this.delimiter.charCodeAt(0);
    let { open, misleading } = this;
    let [atCellStart, closedAt] = [true, -2];
    for (let at = 0; at < lines.length; at++) {
      const byte = lines[at];
      if (byte === quote) {
        if (open) {
          misleading ||= atCellStart;
          open = false;
          closedAt = at;
        } else if (atCellStart || closedAt === at - 1) open = true;
        else misleading = true;
        atCellStart = false;
      } else if (byte === lineFeed || byte === carriageReturn) {
        misleading ||= open;
        atCellStart = true;
      } else atCellStart = byte === delimiter || (atCellStart && byte === space);
    }
    Object.assign(this, { open, misleading });
  }
}

/** Judges by a file's end alone: true if its last quote, not counting escaped ones (`""`), could open a cell. */
export function mayEndInQuotes(tail: Buffer, delimiter: string): boolean {
  let at = tail.lastIndexOf(quote);
  while (at > 0 && tail[at - 1] === quote) at = tail.subarray(0, at - 1).lastIndexOf(quote);
  return at >= 0 && `\r\n ${delimiter}`.includes(String.fromCharCode(tail[at - 1] ?? lineFeed));
}
