import type { ScanRequest, WriteRequest } from "../../../engine/spark/adapter.js";
import type { DataError } from "../../../schema/errors.js";
import type { Found } from "./files.js";

/** A file format on Spark. */
export interface SparkAdapter<Options = object> {
  /** The reader's options that it follows. Any other is refused. */
  readonly options: readonly string[];
  /** The session's settings that it relies on. */
  readonly settings: Readonly<Record<string, string>>;
  scan(found: readonly Found[], options: Options, request: ScanRequest): Promise<string>;
  write?(path: string, request: WriteRequest): Promise<void>;
  /** Spark's complaint about the file `source`, in our words. */
  explain?(cause: Error, source: string | undefined): DataError | undefined;
}
