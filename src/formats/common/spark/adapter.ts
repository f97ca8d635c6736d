import type { ScanRequest, WriteRequest } from "../../../engine/spark/adapter.js";
import type { Settings } from "../../../engine/spark/settings.js";
import type { DataError } from "../../../schema/errors.js";
import type { FileList } from "./files.js";

/** A file format on Spark. */
export interface SparkAdapter<Options = object> {
  /** The reader's options that it supports. Any other is refused. */
  readonly options: readonly string[];
  /** The session's settings that it relies on. */
  readonly settings: Settings;
  /** `lists` has an entry for each path that the user gave. */
  scan(lists: readonly FileList[], request: ScanRequest, options: Options): Promise<string>;
  write?(path: string, request: WriteRequest): Promise<void>;
  /** Translates an error of Spark's, if it is about the content of the file `source`. */
  explain?(cause: Error, source: string | undefined): DataError | undefined;
}
