import type { Result, Scan, ScanRequest } from "../../../engine/duckdb/adapter.js";
import type { Session } from "../../../engine/duckdb/session.js";
import type { InputFile } from "../../../places/paths.js";
import type { Fields } from "../../../schema/data-type.js";
import type { Inferred } from "../inferred.js";
import type { Tally } from "../tally.js";

/**
 * A file format on the embedded engine. The files that it gets exist, and do not start like those of another format.
 * The options come last, so a format without any leaves them out.
 */
export interface DuckdbAdapter<Options = object, WriteOptions = object> {
  scan(files: readonly InputFile[], request: ScanRequest, options: Options): Promise<Scan>;
  /** The narrowest schema that every row fits. */
  infer(files: readonly InputFile[], session: Session, options: Options): Promise<Inferred>;
  /** Counts in `tally` what does not fit `fields`. */
  drift(file: InputFile, request: DriftRequest, options: Options): Promise<void>;
  write(result: Result, output: Output, options: WriteOptions): Promise<void>;
}

export interface DriftRequest {
  readonly fields: Fields;
  readonly tally: Tally;
  readonly session: Session;
}

export interface Output {
  /** The temporary file to fill. */
  readonly draft: string;
  /** The path that the user gave, without `.gz`. Its extension may choose a variant, as `.tsv` does. */
  readonly name: string;
  readonly session: Session;
}
