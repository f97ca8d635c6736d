import type { FileFormat } from "../common/file-format.js";

export const parquet: FileFormat = {
  name: "parquet",
  content: "Parquet",
  reader: "readParquet",
  writer: "writeParquet",
  extension: /\.(?:parquet|parq|pq)$/i,
  signatures: [[/^5041523115/, "a Parquet file"]],
  compressed: true,
  readRules: {},
  writeRules: {},
  duckdb: () => import("./duckdb/adapter.js"),
  spark: () => import("./spark/adapter.js"),
};
