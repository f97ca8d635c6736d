import { Vector, type RecordBatch, type Schema } from "apache-arrow";
import type { ArrowPart } from "../../arrow/conform.js";
import { recordBatchOf } from "../../arrow/layout.js";
import { chunksOf, isGzip, type Task } from "../../places/bytes.js";
import type { InputFile } from "../../places/paths.js";
import { plainCopy, whileOpen, withOpen, type OnRead, type OpenFile, type PlainFile } from "../../places/plain-file.js";
import { fileChanged } from "../../places/versions.js";
import { DataError, messageOf } from "../../schema/errors.js";
import { decodeColumns } from "./columns.js";
import { fileContents, hasMagic, paddedMagicLength } from "./file.js";
import { whileValid, type SchemaCheck } from "./gzip.js";
import { damage, Refusal } from "./refusal.js";
import { haveSameColumns } from "./schema.js";
import { readExactly, streamContents, type Contents } from "./stream.js";
import { loadZstd } from "./zstd.js";

/** Prepares a file for `arrowPart`. `checkSchema` can refuse a gzipped one before the rest of it is decompressed. */
export async function plainArrow(file: InputFile, task: Task, checkSchema: SchemaCheck = () => {}): Promise<PlainFile> {
  await loadZstd();
  if (!(await isGzip(file))) return file;
  return plainCopy(file, whileValid(chunksOf(file, task.signal), checkSchema), task).catch((error: unknown) => {
    throw error instanceof Refusal ? asDataError(file, error) : error;
  });
}

/** An IPC file or stream. Each pass over its batches reads them anew, one at a time. */
export function arrowPart(file: PlainFile, onRead?: OnRead): ArrowPart {
  try {
    const { schema } = withOpen(file, contentsOf);
    return { label: file.name, schema, batches: { [Symbol.iterator]: () => batchesOf(file, schema, onRead) } };
  } catch (error) {
    throw asDataError(file, error);
  }
}

function* batchesOf(file: PlainFile, schema: Schema, onRead?: OnRead): Generator<RecordBatch> {
  try {
    yield* whileOpen(file, (open) => recordBatches(open, schema), onRead);
  } catch (error) {
    throw asDataError(file, error);
  }
}

const contentsOf = (open: OpenFile): Contents =>
  hasMagic(open.read(0, paddedMagicLength)) ? fileContents(open) : streamContents(open);

function* recordBatches(open: OpenFile, expected: Schema): Generator<RecordBatch> {
  const { schema, messages } = contentsOf(open);
  if (!haveSameColumns(schema, expected)) throw new Refusal(fileChanged);
  const types = schema.fields.map(({ type }) => type);
  const dictionaries = new Map<number, Vector>();
  for (const { message, bodyStart } of messages) {
    const body = readExactly(open, bodyStart, message.bodyLength);
    if (message.kind === "rows") {
      const { batch } = message;
      yield recordBatchOf(schema, { length: batch.length, columns: decodeColumns(types, batch, body, dictionaries) });
    } else if (message.kind === "dictionary") {
      const { id, isDelta, batch } = message;
      const type = schema.dictionaries.get(id);
      if (!type) throw damage("a dictionary belongs to no column");
      const earlier = (isDelta && dictionaries.get(id)?.data) || [];
      dictionaries.set(id, new Vector([...earlier, ...decodeColumns([type], batch, body, dictionaries)]));
    }
  }
}

function asDataError({ name: source }: PlainFile, cause: unknown): DataError {
  if (cause instanceof DataError) return cause;
  if (cause instanceof Refusal) return new DataError(cause.message, { source });
  return new DataError(`damaged or unsupported Arrow data (${messageOf(cause).slice(0, 200)})`, { source, cause });
}
