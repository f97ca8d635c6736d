import { fieldsRead, type ArrowPart } from "../../../arrow/conform.js";
import { recordBatchOf } from "../../../arrow/layout.js";
import { arrowSchema } from "../../../arrow/schema.js";
import type { Scan, ScanRequest } from "../../../engine/duckdb/adapter.js";
import type { Session } from "../../../engine/duckdb/session.js";
import type { InputFile } from "../../../places/paths.js";
import { byteMeter, OpenFile, type PlainFile } from "../../../places/plain-file.js";
import type { Fields } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import type { DuckdbAdapter } from "../../common/duckdb/adapter.js";
import { jsonBatches } from "../batches.js";
import { jsonDrift } from "../drift.js";
import { fieldsOfShape, observe, Shape } from "../infer.js";
import type { Misfit } from "../misfits.js";
import { isJsonLines, plainJson, tokensOf } from "../open.js";
import type { JsonOptions } from "../options.js";
import { refuseWrapper } from "../wrapper.js";
import { writeJson } from "./write.js";

export const adapter: DuckdbAdapter<JsonOptions> = {
  scan,
  async infer(files, options, session) {
    const [shape, asText] = [new Shape(), new Set(options.asText)];
    for (const file of files) await observe(await plainJson(file, options, session), shape, options, session.signal);
    const fields = fieldsOfShape(files[0]?.name ?? "", shape, asText);
    return asText.size > 0 ? { fields, additions: { asText: [...asText] } } : { fields };
  },
  drift: async (file, fields, options, tally, session) =>
    jsonDrift(await openJson(file, fields, options, session), fields, options, tally, session.signal),
  write: writeJson,
};

/** The records are parsed and checked here, and reach DuckDB as Arrow batches. */
async function scan(files: readonly InputFile[], options: JsonOptions, request: ScanRequest): Promise<Scan> {
  const {
    source: { fields: declared },
    usage,
    session,
  } = request;
  const plain: PlainFile[] = [];
  for (const file of files) plain.push(await openJson(file, declared, options, session));
  const [only, other] = plain;
  // JSON Lines may have no line, and so may one part among many.
  if (only?.size === 0 && !other && !isJsonLines(only.name))
    throw new DataError("the file is empty", { source: only.name });
  const fields = fieldsRead(declared, usage);
  const schema = arrowSchema(fields);
  const { onRead, progress } = byteMeter(plain);
  function* batchesOf(file: PlainFile) {
    const report = ({ reason, ...details }: Misfit) => {
      throw new DataError(reason, { source: file.name, ...details });
    };
    for (const batch of jsonBatches(file, { fields, usage, options, report, onRead }))
      yield recordBatchOf(schema, batch);
  }
  const parts = () =>
    plain.map((file): ArrowPart => ({ label: file.name, schema, batches: batchesOf(file), trusted: true }));
  return { sql: session.scanArrow({ fields: declared, usage, parts, progress }) };
}

async function openJson(file: InputFile, fields: Fields, options: JsonOptions, session: Session) {
  const plain = await plainJson(file, options, session);
  if (options.records) return plain;
  const open = new OpenFile(plain);
  try {
    refuseWrapper(tokensOf(open), fields, options);
    return plain;
  } finally {
    open.close();
  }
}
