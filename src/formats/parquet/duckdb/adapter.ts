import type { DuckdbAdapter } from "../../common/duckdb/adapter.js";
import { parquetDrift } from "./drift.js";
import { inferParquet } from "./infer.js";
import { scanParquet } from "./scan.js";
import { writeParquet } from "./write.js";

export const adapter: DuckdbAdapter = {
  scan: scanParquet,
  infer: inferParquet,
  drift: parquetDrift,
  write: writeParquet,
};
