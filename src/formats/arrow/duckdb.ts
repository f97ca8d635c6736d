import type { Schema } from "apache-arrow";
import { matchFields } from "../../arrow/match.js";
import { arrowPart, plainArrow } from "./read.js";
import { matchColumns } from "../common/match-columns.js";
import type { InputFile } from "../../places/paths.js";
import { byteMeter, type PlainFile } from "../../places/plain-file.js";
import type { Read } from "../../plan/usage.js";
import { namesOf, type Fields } from "../../schema/data-type.js";
import type { Session } from "../../engine/duckdb/session.js";
import type { FileScan } from "../common/duckdb/sql.js";

export async function scanArrow(
  files: readonly InputFile[],
  fields: Fields,
  usage: Read["usage"],
  session: Session,
): Promise<FileScan> {
  const checkSchema = (source: string, schema: Schema) => {
    matchColumns(namesOf(fields), schema.names.map(String), { source });
    matchFields(schema.fields, fields, usage, { source, by: "name" });
  };
  const plain: PlainFile[] = [];
  for (const file of files) plain.push(await plainArrow(file, session, (schema) => checkSchema(file.name, schema)));
  const { onRead, progress } = byteMeter(plain);
  const parts = plain.map((file) => arrowPart(file, onRead));
  for (const { label, schema } of parts) checkSchema(label, schema);
  return { sql: session.scanArrow({ fields, usage, parts: () => parts, progress }) };
}
