import type { Result, Scan, ScanRequest } from "../../../engine/duckdb/adapter.js";
import type { Session } from "../../../engine/duckdb/session.js";
import type { InputFile } from "../../../places/paths.js";
import type { Fields } from "../../../schema/data-type.js";
import type { Inferred } from "../inferred.js";
import type { Tally } from "../tally.js";

/** A file format on the embedded engine. Files come to it found, and known to be of no other format. */
export interface DuckdbAdapter<Options = object, WriteOptions = object> {
  scan(files: readonly InputFile[], options: Options, request: ScanRequest): Promise<Scan>;
  /** The narrowest schema that every row fits. */
  infer(files: readonly InputFile[], options: Options, session: Session): Promise<Inferred>;
  /** Counts what does not fit `fields`. */
  drift(file: InputFile, fields: Fields, options: Options, tally: Tally, session: Session): Promise<void>;
  /** Fills the file `draft`, which is to become `name`. */
  write(result: Result, file: Output<WriteOptions>, session: Session): Promise<void>;
}

export interface Output<Options> {
  readonly draft: string;
  readonly name: string;
  readonly options: Options;
}
