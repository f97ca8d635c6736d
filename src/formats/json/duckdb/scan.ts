import { fieldsRead, type ArrowPart } from "../../../arrow/conform.js";
import { recordBatchOf } from "../../../arrow/layout.js";
import { arrowSchema } from "../../../arrow/schema.js";
import { jsonBatches } from "../batches.js";
import type { Misfit } from "../misfits.js";
import { plainJson, tokensOf } from "../open.js";
import { refuseWrapper } from "../wrapper.js";
import { isJsonLines, type InputFile } from "../../../places/paths.js";
import { byteMeter, OpenFile, type PlainFile } from "../../../places/plain-file.js";
import type { JsonOptions } from "../../../plan/file-format.js";
import type { Read } from "../../../plan/usage.js";
import type { Fields } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import type { Session } from "../../../engine/duckdb/session.js";
import type { FileScan } from "../../common/duckdb/sql.js";

/** The records are parsed and checked here, and reach DuckDB as Arrow batches. */
export async function scanJson(
  files: readonly InputFile[],
  declared: Fields,
  usage: Read["usage"],
  options: JsonOptions,
  session: Session,
): Promise<FileScan> {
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

export async function openJson(file: InputFile, fields: Fields, options: JsonOptions, session: Session) {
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
