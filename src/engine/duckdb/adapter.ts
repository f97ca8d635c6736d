import type { RecordBatch } from "apache-arrow";
import type { InputFile } from "../../places/paths.js";
import type { Plan } from "../../plan/node.js";
import type { Format } from "../../plan/source.js";
import type { Read } from "../../plan/usage.js";
import type { Fields } from "../../schema/data-type.js";
import type { DataError } from "../../schema/errors.js";
import type { Target } from "../engine.js";
import type { Session } from "./session.js";

// What the embedded engine asks of the format of a source, and of a target.

export interface DuckdbSource extends Format {
  readonly duckdb?: (request: ScanRequest) => Promise<Scan>;
}

export interface DuckdbTarget extends Target {
  readonly duckdb?: (result: Result, session: Session) => Promise<void>;
}

export interface ScanRequest extends Read {
  readonly plan: Plan;
  readonly session: Session;
  /** The plan may want only the first rows, so checking all of the source ahead could be wasted. */
  readonly mayEndEarly: boolean;
}

export interface Scan {
  /** A SELECT that gives `c<i>` for each field that is read, in its declared type and checked. */
  readonly sql: string;
  /** The result counts only if these do not change meanwhile. */
  readonly files?: readonly InputFile[];
  /** After the query failed: whether it may succeed without `mayEndEarly`. */
  needsFullCheck?(error: unknown): boolean;
  /** After the query failed: looks for the cause in the source, by a slower second pass. */
  explain?(error: unknown): Promise<DataError | undefined>;
}

/** A compiled plan, whose columns are `c0`, `c1`, … */
export interface Result {
  readonly sql: string;
  readonly fields: Fields;
  readonly batches: () => AsyncIterable<RecordBatch>;
  /** Throws if the rows that were written must not be kept. */
  readonly verify: () => void;
}
