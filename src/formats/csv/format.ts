import type { FileFormat } from "../common/file-format.js";
import { readRules, writeRules, type CsvOptions, type WriteCsvOptions } from "./options.js";
import { nestedInSource } from "./schema.js";

export const csv: FileFormat<CsvOptions, WriteCsvOptions> = {
  name: "csv",
  content: "text",
  reader: "readCsv",
  writer: "writeCsv",
  extension: /\.(?:csv|tsv|tab|psv)(?:\.gz)?$/i,
  readRules,
  writeRules,
  schemaProblems: nestedInSource,
  addressing: ({ header }) => ({ byPosition: header === false }),
  duckdb: () => import("./duckdb/adapter.js"),
  spark: () => import("./spark.js"),
};
