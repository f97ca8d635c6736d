import { fieldNamed } from "../../../schema/data-type.js";
import type { DuckdbAdapter } from "../../common/duckdb/adapter.js";
import { widest } from "../../common/inferred.js";
import { inferPartitions } from "../partitions.js";
import { parquetDrift } from "./drift.js";
import { inferParquet } from "./infer.js";
import { scanParquet } from "./scan.js";
import { writeParquet } from "./write.js";

export const adapter: DuckdbAdapter = {
  scan: (files, _, request) => scanParquet(files, request),
  async infer(files, _, session) {
    const stored = await widest(files, (file) => inferParquet(file, session));
    return { fields: [...stored, ...inferPartitions(files).filter(({ name }) => !fieldNamed(stored, name))] };
  },
  drift: (file, fields, _, tally, session) => parquetDrift(file, fields, tally, session),
  write: writeParquet,
};
