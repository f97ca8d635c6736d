import type { Plan } from "../../plan/node.js";
import type { Format } from "../../plan/source.js";
import type { Read } from "../../plan/usage.js";
import type { DataError } from "../../schema/errors.js";
import type { Target } from "../engine.js";
import type { Workspace } from "./workspace.js";

// What Spark asks of the format of a source, and of a target.

export interface SparkSource extends Format {
  readonly spark?: () => Promise<Reader | Gap>;
}

export interface SparkTarget extends Target {
  readonly spark?: () => Promise<Writer | Gap>;
}

export interface Adapter {
  /** Translates an error of Spark's, if it is about this adapter's data. */
  explain(cause: Error): DataError | undefined;
}

export interface Reader extends Adapter {
  /** A SELECT that gives `c<i>` for each field that is read, in its declared type and checked. */
  scan(request: ScanRequest): Promise<string>;
}

export interface Writer extends Adapter {
  write(request: WriteRequest): Promise<void>;
}

export interface ScanRequest extends Read {
  readonly plan: Plan;
  readonly workspace: Workspace;
}

export interface WriteRequest {
  readonly plan: Plan;
  /** The compiled plan, whose columns are `c0`, `c1`, … */
  readonly query: string;
  readonly workspace: Workspace;
}

/** Something that the embedded engine does and Spark does not. */
export interface Gap {
  readonly what: string;
  readonly workaround: string;
}
