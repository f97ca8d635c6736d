import { callSite, type Location } from "./call-site.js";
import { didYouMean } from "./nearest.js";
import { printable } from "./printable.js";

/** One thing that is wrong with a step. */
export interface Problem {
  /** The sentence that the compiler gives for the same mistake. */
  readonly message: string;
  readonly column?: string | undefined;
  readonly expected?: string;
  readonly found?: string;
  /** Existing names that are close to a missing one. */
  readonly nearest?: readonly string[];
  /** The side of a join. */
  readonly side?: "left" | "right" | undefined;
}

/** A step does not fit the schema or the model. It is thrown as the step is added, before any data is read. */
export class SchemaError extends Error {
  override readonly name = "SchemaError";
  readonly problems: readonly Problem[];
  /** The file and line that added the step. */
  readonly location: Location | undefined;

  constructor(step: string, problems: readonly Problem[], location = callSite()()) {
    const where = location ? ` at ${location.file}:${location.line}` : "";
    const lines = problems.map((problem) => printable(problemText(problem)));
    super(
      lines.length === 1
        ? `${lines[0]}\n  in ${step}${where}`
        : `${lines.length} problems in ${step}${where}\n${lines.map((line) => `  - ${line}`).join("\n")}`,
    );
    this.problems = problems;
    this.location = location;
  }
}

function problemText({ message, nearest = [], side }: Problem): string {
  const onSide = side ? ` (on the ${side} side)` : "";
  return message + onSide + didYouMean(nearest);
}

export interface DataErrorDetails {
  /** A file's path, or the function that was given the data. */
  readonly source?: string | undefined;
  readonly column?: string | undefined;
  /** Counted from 0, as an index. */
  readonly row?: number | undefined;
  /** Counted from 1, as an editor does. */
  readonly line?: number | undefined;
  readonly value?: unknown;
  readonly expected?: string | undefined;
  readonly cause?: unknown;
}

/** Data does not fit its declared schema, or a computation on it has no answer. */
export class DataError extends Error {
  override readonly name = "DataError";
  readonly source: string | undefined;
  readonly column: string | undefined;
  readonly row: number | undefined;
  readonly line: number | undefined;
  readonly value: unknown;
  readonly expected: string | undefined;

  /** The message is `reason` behind the place: `a.csv, line 3, column 'n': expected int32, found "1.5"`. */
  constructor(reason: string, details: DataErrorDetails = {}) {
    const { source, column, row, line, cause } = details;
    const place = [
      source,
      line === undefined ? undefined : `line ${line}`,
      row === undefined ? undefined : `row ${row}`,
      column === undefined ? undefined : `column '${column}'`,
    ].filter((part) => part !== undefined);
    super(
      printable(place.length > 0 ? `${place.join(", ")}: ${reason}` : reason),
      cause === undefined ? {} : { cause },
    );
    this.source = source;
    this.column = column;
    this.row = row;
    this.line = line;
    this.value = details.value;
    this.expected = details.expected;
  }
}

/** The engine failed or refused for a reason that is neither the schema nor the data. */
export class EngineError extends Error {
  override readonly name = "EngineError";
}

/** Under Jest, the errors of Node and of DuckDB are not instances of the `Error` that this code sees. */
export const isError = (value: unknown): value is Error =>
  value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";

export const messageOf = (error: unknown): string => (isError(error) ? error.message : String(error));
