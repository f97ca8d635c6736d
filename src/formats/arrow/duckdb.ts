import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import type { Schema } from "apache-arrow";
import { matchFields } from "../../arrow/match.js";
import type { Scan, ScanRequest } from "../../engine/duckdb/adapter.js";
import type { InputFile } from "../../places/paths.js";
import { byteMeter, type PlainFile } from "../../places/plain-file.js";
import type { DuckdbAdapter } from "../common/duckdb/adapter.js";
import { inferAcrossFiles } from "../common/inferred.js";
import { requireColumns } from "../common/match-columns.js";
import { arrowDrift } from "./drift.js";
import { inferArrow } from "./infer.js";
import { arrowPart, plainArrow } from "./read.js";
import { arrowBytes } from "./write.js";

export const adapter: DuckdbAdapter = {
  scan,
  infer: async (files, session) => ({ fields: await inferAcrossFiles(files, (file) => inferArrow(file, session)) }),
  drift: arrowDrift,
  write({ fields, batches }, { draft, name }) {
    const kind = /\.(?:arrows|stream)$/i.test(name) ? "stream" : "file";
    return pipeline(arrowBytes(fields, batches(), kind), createWriteStream(draft));
  },
};

async function scan(files: readonly InputFile[], { source: { fields }, usage, session }: ScanRequest): Promise<Scan> {
  const checkSchema = (source: string, schema: Schema) => {
    requireColumns(fields, schema.fields, { source });
    matchFields(schema.fields, fields, usage, { source, by: "name" });
  };
  const plain: PlainFile[] = [];
  for (const file of files) plain.push(await plainArrow(file, session, (schema) => checkSchema(file.name, schema)));
  const { onRead, progress } = byteMeter(plain);
  const parts = plain.map((file) => arrowPart(file, onRead));
  for (const { label, schema } of parts) checkSchema(label, schema);
  return { sql: session.scanArrow({ fields, usage, parts: () => parts, progress }) };
}
