import { sourceDataset, type Dataset } from "./dataset.js";
import { inferNow } from "./formats/infer-now.js";
import { checkOptions, checkPaths } from "./formats/common/options.js";
import type { Raw } from "./model/raw.js";
import type { CsvOptions, FileFormat, InferOptions, JsonOptions } from "./plan/file-format.js";
import { isScalar, type Fields } from "./schema/data-type.js";
import { fieldsFromSpec } from "./schema/declare.js";
import { SchemaError } from "./schema/errors.js";
import { refuseExtra } from "./schema/extra-arguments.js";
import { Schema } from "./schema/schema.js";
import type { Checked, Final, Scalar, Unknown } from "./schema/static.js";

/** A file, a folder or a glob, or a list of them. */
type Paths = string | readonly string[];

type NestedInCsv<S> = S extends Unknown
  ? never
  : { [K in keyof S & string]: S[K] extends Scalar | null ? never : NotInCsv<K> }[keyof S & string];

type NotInCsv<Name extends string> = `CSV cannot hold '${Name}', which is nested: read it as a string, or use readJson`;

const notInCsv = <Name extends string>(name: Name): NotInCsv<Name> =>
  `CSV cannot hold '${name}', which is nested: read it as a string, or use readJson`;

/** For an inferred schema, the columns that were made strings because their JSON values are of mixed types. */
const mixedColumns = new WeakMap<object, readonly string[]>();

/** Reads Parquet files when an action runs. Without a schema, it is inferred at once and is `Unknown` to the compiler. */
export function readParquet<S = Unknown>(path: Paths, schema?: Schema<S>): Dataset<Raw, Final<S>> {
  refuseExtra(readParquet, arguments);
  return read<S>("readParquet", path, schema, { name: "parquet" });
}

/** Reads Arrow IPC files or streams when an action runs. Without a schema, it is inferred at once. */
export function readArrow<S = Unknown>(path: Paths, schema?: Schema<S>): Dataset<Raw, Final<S>> {
  refuseExtra(readArrow, arguments);
  return read<S>("readArrow", path, schema, { name: "arrow" });
}

/** Reads CSV or TSV files when an action runs. Without a schema, it is inferred at once from the whole of them. */
export function readCsv<S = Unknown>(
  path: Paths,
  schema?: Checked<Schema<S>, NestedInCsv<S>>,
  options: CsvOptions = {},
): Dataset<Raw, Final<S>> {
  refuseExtra(readCsv, arguments, { most: 3 });
  return read<S>("readCsv", path, schema, { name: "csv", options: checkOptions("readCsv", options) });
}

/** Reads JSON arrays or JSON Lines when an action runs. Without a schema, it is inferred at once from the whole of them. */
export function readJson<S = Unknown>(
  path: Paths,
  schema?: Schema<S>,
  options: JsonOptions = {},
): Dataset<Raw, Final<S>> {
  refuseExtra(readJson, arguments, { most: 3 });
  return read<S>("readJson", path, schema, { name: "json", options: checkOptions("readJson", options) });
}

/** The narrowest schema that every row of the files fits. The format is found from their names or content. */
export async function inferSchema(path: Paths, options: InferOptions = {}): Promise<Schema<Unknown>> {
  refuseExtra(inferSchema, arguments, { most: 2 });
  const request = [checkPaths("inferSchema", path), checkOptions("inferSchema", options)] as const;
  const { inferFiles } = await import("./formats/infer.js");
  const { fields, asText } = await inferFiles(...request);
  const schema = new Schema<Unknown>(fields);
  mixedColumns.set(schema, asText);
  return schema;
}

function read<S>(verb: string, path: Paths, schema: unknown, format: FileFormat): Dataset<Raw, Final<S>> {
  const paths = checkPaths(verb, path);
  const { fields, asText } =
    schema === undefined
      ? inferNow(paths, { ...("options" in format ? format.options : {}), format: format.name })
      : { fields: fieldsFromSpec(verb, schema), asText: mixedColumns.get(Object(schema)) ?? [] };
  if (format.name === "csv") refuseNested(verb, fields);
  if (format.name === "json" && asText.length > 0) {
    format = { name: "json", options: { ...format.options, asText: [...(format.options.asText ?? []), ...asText] } };
  }
  return sourceDataset<Final<S>>(verb, { kind: "file", fields, paths, format });
}

function refuseNested(verb: string, fields: Fields): void {
  const problems = fields.flatMap(({ name, type }) =>
    isScalar(type) ? [] : [{ message: notInCsv(name), column: name }],
  );
  if (problems.length > 0) throw new SchemaError(verb, problems);
}
