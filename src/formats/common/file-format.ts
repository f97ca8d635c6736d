import type { FileKind } from "../../places/paths.js";
import type { Fields } from "../../schema/data-type.js";
import type { Problem } from "../../schema/errors.js";
import type { DuckdbAdapter } from "./duckdb/adapter.js";
import type { OptionRules } from "./options.js";
import type { SparkAdapter } from "./spark/adapter.js";

/** All that is known of a format before a file is opened. Its adapters need Node, and load on use. */
export interface FileFormat<Options = object, WriteOptions = object> extends FileKind {
  /** What its files hold, for the message "this is not Parquet, but a zip archive". */
  readonly content: string;
  /** The names of its public function and method, such as `readCsv` and `writeCsv`. */
  readonly reader: string;
  readonly writer: string;
  readonly readRules: OptionRules<Options>;
  readonly writeRules: OptionRules<WriteOptions>;
  /** The magic bytes at the start of its files, in hexadecimal, and what messages call such a file. */
  readonly signatures?: readonly (readonly [start: RegExp, description: string])[];
  /** How the text starts, by which a file without a known extension is recognised. */
  readonly textStart?: RegExp;
  /** It compresses its own content, and so is neither read from gzip nor written to it. */
  readonly compressed?: boolean;
  /** Why a schema cannot be read from it. */
  schemaProblems?(fields: Fields): Problem[];
  /** For the lock: whether columns are found by their position, and the path of the records in a document. */
  addressing?(options: Options): { readonly byPosition?: boolean; readonly records?: string | undefined };
  /** @internal */
  duckdb(): Promise<{ readonly adapter: DuckdbAdapter<Options, WriteOptions> }>;
  /** @internal */
  spark?(): Promise<{ readonly adapter: SparkAdapter<Options> }>;
}
