import { printable } from "../schema/printable.js";
import { printableLines } from "./text.js";

const writeOut = process.stdout.write.bind(process.stdout);

export function print(text: string): void {
  writeOut(text);
}

/** Sends what the user's modules print to standard error, so that standard output holds only the result. */
export function reserveOutput(): void {
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

const styles = { bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39], yellow: [33, 39] } as const;

type Paint = (style: keyof typeof styles, text: string) => string;

const canRedraw = (stream: NodeJS.WriteStream): boolean => stream.isTTY && process.env["TERM"] !== "dumb";

export function paintFor(stream: NodeJS.WriteStream): Paint {
  const coloured = canRedraw(stream) && !process.env["NO_COLOR"];
  return (style, text) => (coloured ? `\x1b[${styles[style][0]}m${text}\x1b[${styles[style][1]}m` : text);
}

const logger = (label: string, style: keyof typeof styles) => (message: string) =>
  void process.stderr.write(`${paintFor(process.stderr)(style, label)} ${printableLines(message)}\n`);

export const printError = logger("error:", "red");
export const printWarning = logger("warning:", "yellow");

export type SetStatus = (status: string) => void;

/** Shows on standard error the status of long work: in place on a terminal, and now and then in a log. */
export async function withProgress<T>(work: (setStatus: SetStatus) => Promise<T>): Promise<T> {
  const inPlace = canRedraw(process.stderr);
  const [start, interval] = [Date.now(), inPlace ? 1000 : 10_000];
  let [status, lastShown] = ["", start];
  const show = () => {
    if (Date.now() - lastShown < interval) return;
    lastShown = Date.now();
    const line = printable(`${status} (${Math.round((lastShown - start) / 1000)} s)`);
    // With wrapping off a long line stays one line, which can be erased.
    process.stderr.write(inPlace ? `\r\x1b[K\x1b[?7l${line}\x1b[?7h` : `${line}\n`);
  };
  const timer = setInterval(show, 250).unref();
  try {
    return await work((text) => {
      status = text;
      // Loading modules may never yield to the timer.
      show();
    });
  } finally {
    clearInterval(timer);
    if (inPlace && lastShown !== start) process.stderr.write("\r\x1b[K");
  }
}
