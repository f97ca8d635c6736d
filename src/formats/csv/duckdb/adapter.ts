import type { DuckdbAdapter } from "../../common/duckdb/adapter.js";
import type { CsvOptions, WriteCsvOptions } from "../options.js";
import { csvDrift } from "./drift.js";
import { inferCsv } from "./infer.js";
import { scanCsv } from "./scan.js";
import { writeCsv } from "./write.js";

export const adapter: DuckdbAdapter<CsvOptions, WriteCsvOptions> = {
  scan: scanCsv,
  infer: inferCsv,
  drift: csvDrift,
  write: writeCsv,
};
