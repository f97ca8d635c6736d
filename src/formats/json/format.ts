import type { FileFormat } from "../common/file-format.js";
import { readRules, type JsonOptions } from "./options.js";

export const json: FileFormat<JsonOptions> = {
  name: "json",
  content: "text",
  reader: "readJson",
  writer: "writeJson",
  extension: /\.(?:json|jsonl|ndjson|geojson)(?:\.gz)?$/i,
  textStart: /^\s*(?:\{\s*["}]|\[\s*[{\]])/,
  readRules,
  writeRules: {},
  addressing: ({ records }) => ({ records }),
  duckdb: () => import("./duckdb/adapter.js"),
  spark: () => import("./spark/adapter.js"),
};
