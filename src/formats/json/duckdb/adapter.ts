import { fieldsRead } from "../../../arrow/conform.js";
import { recordBatchOf } from "../../../arrow/layout.js";
import { arrowSchema } from "../../../arrow/schema.js";
import type { ScanRequest } from "../../../engine/duckdb/adapter.js";
import type { InputFile } from "../../../places/paths.js";
import { byteMeter, whileOpen, type OpenFile, type PlainFile } from "../../../places/plain-file.js";
import { DataError } from "../../../schema/errors.js";
import type { Misfit } from "../../../text/json/misfits.js";
import type { DuckdbAdapter } from "../../common/duckdb/adapter.js";
import { jsonBatches } from "../batches.js";
import { jsonDrift } from "../drift.js";
import { inferJson } from "../infer.js";
import { isJsonLines, openJson } from "../open.js";
import type { JsonOptions } from "../options.js";
import { writeJson } from "./write.js";

export const adapter: DuckdbAdapter<JsonOptions> = { scan, infer: inferJson, drift: jsonDrift, write: writeJson };

/** The records are parsed and checked here, and reach DuckDB as Arrow batches. */
async function scan(files: readonly InputFile[], { source, usage, session }: ScanRequest, options: JsonOptions) {
  const plain: PlainFile[] = [];
  for (const file of files) plain.push(await openJson(file, source.fields, options, session));
  const [only, other] = plain;
  // An empty file is valid as JSON Lines, or as one of several files.
  if (only?.size === 0 && !other && !isJsonLines(only.name))
    throw new DataError("the file is empty", { source: only.name });
  const fields = fieldsRead(source.fields, usage);
  const schema = arrowSchema(fields);
  const { onRead, progress } = byteMeter(plain);
  function* batchesOf(file: OpenFile) {
    const report = ({ reason, ...details }: Misfit) => {
      throw new DataError(reason, { source: file.name, ...details });
    };
    for (const batch of jsonBatches(file, { fields, usage, options, report })) yield recordBatchOf(schema, batch);
  }
  const parts = () =>
    plain.map((file) => ({ label: file.name, schema, batches: whileOpen(file, batchesOf, onRead), trusted: true }));
  return { sql: session.scanArrow({ fields: source.fields, usage, parts, progress }) };
}
