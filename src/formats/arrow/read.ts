import { Vector, type RecordBatch, type Schema } from "apache-arrow";
import type { ArrowPart } from "../../arrow/conform.js";
import { recordBatchOf } from "../../arrow/layout.js";
import { chunksOf, isGzip, type Task } from "../../places/bytes.js";
import { messageOf, type InputFile } from "../../places/paths.js";
import { OpenFile, plainCopy, type PlainFile } from "../../places/plain-file.js";
import { DataError } from "../../schema/errors.js";
import { decodeColumns } from "./columns.js";
import { fileContents, hasMagic, magicPadded } from "./file.js";
import { whileSound, type SchemaCheck } from "./gzip.js";
import { damage, Refusal } from "./refusal.js";
import { haveSameColumns } from "./schema.js";
import { exactly, streamContents, type Contents } from "./stream.js";
import { loadZstd } from "./zstd.js";

/** Prepares a file for `arrowPart`. `checkSchema` can refuse a gzipped one before the rest of it is unpacked. */
export async function plainArrow(file: InputFile, task: Task, checkSchema: SchemaCheck = () => {}): Promise<PlainFile> {
  await loadZstd();
  if (!(await isGzip(file))) return file;
  return plainCopy(file, whileSound(chunksOf(file, task.signal), checkSchema), task).catch((error: unknown) => {
    throw error instanceof Refusal ? dataErrorOf(file, error) : error;
  });
}

/** An IPC file or stream. Each pass over its batches reads them anew, one at a time. */
export function arrowPart(file: PlainFile, onRead?: (bytes: number) => void): ArrowPart {
  const open = new OpenFile(file);
  try {
    const { schema } = contentsOf(open);
    return { label: file.name, schema, batches: { [Symbol.iterator]: () => batchesOf(file, schema, onRead) } };
  } catch (error) {
    throw dataErrorOf(file, error);
  } finally {
    open.close();
  }
}

function* batchesOf(
  file: PlainFile,
  schema: Schema,
  onRead: ((bytes: number) => void) | undefined,
): Generator<RecordBatch> {
  const open = new OpenFile(file, onRead);
  try {
    yield* recordBatches(open, schema);
  } catch (error) {
    throw dataErrorOf(file, error);
  } finally {
    open.close();
  }
}

const contentsOf = (open: OpenFile): Contents =>
  hasMagic(open.read(0, magicPadded)) ? fileContents(open) : streamContents(open);

function* recordBatches(open: OpenFile, expected: Schema): Generator<RecordBatch> {
  const { schema, messages } = contentsOf(open);
  if (!haveSameColumns(schema, expected))
    throw new Refusal("the file changed while it was being read: try again once its writer has finished");
  const types = schema.fields.map(({ type }) => type);
  const dictionaries = new Map<number, Vector>();
  for (const { message, bodyStart } of messages) {
    const body = exactly(open, bodyStart, message.bodyLength);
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

function dataErrorOf({ name: source }: PlainFile, cause: unknown): DataError {
  if (cause instanceof DataError) return cause;
  if (cause instanceof Refusal) return new DataError(cause.message, { source });
  return new DataError(`damaged or unsupported Arrow data (${messageOf(cause).slice(0, 200)})`, { source, cause });
}
