import { sourceDataset, type Dataset } from "./dataset.js";
import type { FileFormat } from "./formats/common/file-format.js";
import { checkOptions, checkPaths } from "./formats/common/options.js";
import type { CsvOptions } from "./formats/csv/options.js";
import type { NestedInSource } from "./formats/csv/schema.js";
import { fileSource } from "./formats/files.js";
import { inferNow } from "./formats/infer-now.js";
import type { InferredFiles } from "./formats/infer.js";
import type { JsonOptions } from "./formats/json/options.js";
import { formats, inferRules, type InferOptions } from "./formats/registry.js";
import type { Raw } from "./model/basic.js";
import { fieldsFromSpec } from "./schema/declare.js";
import { SchemaError } from "./schema/errors.js";
import { refuseExtra } from "./schema/extra-arguments.js";
import { Schema } from "./schema/schema.js";
import type { Checked, Final, Unknown } from "./schema/static.js";

/** A file, a folder or a glob, or a list of them. */
type Paths = string | readonly string[];

/** For each schema that `inferSchema` gave, the options that its reader needs in addition. */
const inferences = new WeakMap<object, InferredFiles>();

/**
 * Reads Parquet files when an action runs. Without a schema, it is inferred at once and is `Unknown` to the compiler.
 *
 * @example
 * readParquet("orders.parquet", schema({ id: "int64", total: "float64" }));
 */
export function readParquet<S = Unknown>(path: Paths, schema?: Schema<S>): Dataset<Raw, Final<S>> {
  refuseExtra("readParquet", readParquet, arguments);
  return readFiles<S>(formats.parquet, path, schema, {});
}

/**
 * Reads Arrow IPC files or streams when an action runs. Without a schema, it is inferred at once.
 *
 * @example
 * readArrow("orders.arrow", schema({ id: "int64", tags: list("string") }));
 */
export function readArrow<S = Unknown>(path: Paths, schema?: Schema<S>): Dataset<Raw, Final<S>> {
  refuseExtra("readArrow", readArrow, arguments);
  return readFiles<S>(formats.arrow, path, schema, {});
}

/**
 * Reads CSV or TSV files when an action runs. Without a schema, it is inferred at once from the whole of them.
 *
 * @example
 * readCsv("exports/*.csv", schema({ day: "date", total: decimal(10, 2) }), { delimiter: ";" });
 */
export function readCsv<S = Unknown>(
  path: Paths,
  schema?: Checked<Schema<S>, NestedInSource<S>>,
  options: CsvOptions = {},
): Dataset<Raw, Final<S>> {
  refuseExtra("readCsv", readCsv, arguments, { most: 3 });
  return readFiles<S>(formats.csv, path, schema, options);
}

/**
 * Reads JSON arrays or JSON Lines when an action runs. Without a schema, it is inferred at once from the whole of them.
 *
 * @example
 * readJson("posts.json", schema({ id: "int64", user: { name: "string" } }), { records: "items" });
 */
export function readJson<S = Unknown>(
  path: Paths,
  schema?: Schema<S>,
  options: JsonOptions = {},
): Dataset<Raw, Final<S>> {
  refuseExtra("readJson", readJson, arguments, { most: 3 });
  return readFiles<S>(formats.json, path, schema, options);
}

/**
 * The narrowest schema that every row of the files fits. The format is found from their names or content.
 *
 * @example
 * console.log(await inferSchema("orders.parquet"));
 */
export async function inferSchema(path: Paths, options: InferOptions = {}): Promise<Schema<Unknown>> {
  refuseExtra("inferSchema", inferSchema, arguments, { most: 2 });
  const paths = checkPaths("inferSchema", path);
  const { format, ...readOptions } = checkOptions("inferSchema", options, inferRules);
  const { inferFiles } = await import("./formats/infer.js");
  const inferred = await inferFiles(paths, format, readOptions);
  const schema = new Schema<Unknown>(inferred.fields);
  inferences.set(schema, inferred);
  return schema;
}

/** @internal */
export function readFiles<S>(format: FileFormat, path: Paths, schema: unknown, given: object): Dataset<Raw, Final<S>> {
  const verb = format.reader;
  const options = checkOptions(verb, given, format.readRules);
  const paths = checkPaths(verb, path);
  const inferred = schema === undefined ? inferNow(paths, format.name, options) : inferences.get(Object(schema));
  const fields = inferred?.fields ?? fieldsFromSpec(verb, schema);
  const problems = format.schemaProblems?.(fields) ?? [];
  if (problems.length > 0) throw new SchemaError(verb, problems);
  for (const [name, more] of Object.entries((inferred?.format === format.name && inferred.additions) || {})) {
    Reflect.set(options, name, [Reflect.get(options, name) ?? [], more].flat());
  }
  return sourceDataset<Final<S>>(verb, fileSource(format, paths, fields, options));
}
