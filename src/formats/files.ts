import type { DuckdbSource, DuckdbTarget } from "../engine/duckdb/adapter.js";
import type { Target } from "../engine/engine.js";
import type { SparkSource, SparkTarget } from "../engine/spark/adapter.js";
import type { FileSource } from "../plan/source.js";
import type { Fields } from "../schema/data-type.js";
import type { FileFormat } from "./common/file-format.js";
import { checkOptions, checkTarget } from "./common/options.js";

// Files as a plan's source and as an action's target, with the adapters that engines ask for.

const onDuckdb = () => import("./on-duckdb.js");
const onSpark = () => import("./on-spark.js");

export function fileSource(format: FileFormat, paths: readonly string[], fields: Fields, options: object): FileSource {
  const adapted: DuckdbSource & SparkSource = {
    name: format.name,
    options,
    duckdb: async (request) => (await onDuckdb()).scanFiles(format, paths, options, request),
    spark: async () => (await onSpark()).readerOf(format, paths, options),
  };
  return { kind: "file", fields, paths, format: adapted };
}

export function fileTarget(format: FileFormat, path: string, given: object): Target {
  checkTarget(format.writer, path);
  const options = checkOptions(format.writer, given, format.writeRules);
  const target: DuckdbTarget & SparkTarget = {
    verb: format.writer,
    place: path,
    duckdb: async (result, session) => (await onDuckdb()).writeFile(format, path, options, result, session),
    spark: async () => (await onSpark()).writerOf(format, path),
  };
  return target;
}
