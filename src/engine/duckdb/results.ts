import { setImmediate as nextTurn } from "node:timers/promises";
import type { DuckDBMaterializedResult, DuckDBResult } from "@duckdb/node-api";
import native, { type DataChunk } from "@duckdb/node-bindings";
import { batchRows, type Batch } from "../../arrow/layout.js";
import { BatchTooLarge } from "../../arrow/offsets.js";
import { typeText, type Fields } from "../../schema/data-type.js";
import { DataError, EngineError } from "../../schema/errors.js";
import { readVectors } from "./read-vector.js";
import { duckType } from "./types.js";

/** The `count` rows of a chunk that end at `end`. */
interface ChunkSlice {
  readonly chunk: DataChunk;
  readonly count: number;
  readonly end: number;
}

const chunksPerBatch = batchRows / native.vector_size();
const streamedBatchBytes = 2 ** 23;

export async function* batchesOfWhole(
  result: DuckDBMaterializedResult,
  fields: Fields,
  signal: AbortSignal,
): AsyncGenerator<Batch> {
  checkTypes(result, fields);
  const { chunkCount } = result;
  for (let first = 0; first < chunkCount; first += chunksPerBatch) {
    // Chunks are freed between turns of the event loop, and only there can a signal abort.
    if (first > 0) await nextTurn();
    signal.throwIfAborted();
    const length = Math.min(chunksPerBatch, chunkCount - first);
    yield* readBatches(
      Array.from({ length }, (_, index) => allRows(result.getChunk(first + index).chunk)),
      fields,
    );
  }
}

/** The first batch is one chunk, so that it comes early. Later ones grow while they stay small in bytes. */
export async function* batchesOfStream(
  result: DuckDBResult,
  fields: Fields,
  fetch: () => Promise<DataChunk | undefined>,
): AsyncGenerator<Batch> {
  checkTypes(result, fields);
  for (let wanted = 1, ended = false; !ended;) {
    const parts: ChunkSlice[] = [];
    while (parts.length < wanted && !ended) {
      const chunk = await fetch();
      if (chunk) parts.push(allRows(chunk));
      else ended = true;
    }
    const batches = readBatches(parts, fields);
    const bytes = batches.flatMap(({ columns }) => columns).reduce((sum, column) => sum + column.byteLength, 1);
    wanted = Math.max(1, Math.min(chunksPerBatch, 4 * wanted, Math.floor((wanted * streamedBatchBytes) / bytes)));
    yield* batches;
  }
}

function allRows(chunk: DataChunk): ChunkSlice {
  const count = native.data_chunk_get_size(chunk);
  return { chunk, count, end: count };
}

function readBatches(parts: readonly ChunkSlice[], fields: Fields): Batch[] {
  const length = parts.reduce((sum, { count }) => sum + count, 0);
  if (length === 0) return [];
  try {
    const columns = fields.map(({ name, type }, index) => {
      const slices = parts.map((part) => ({ ...part, vector: native.data_chunk_get_vector(part.chunk, index) }));
      return readVectors(slices, type, name);
    });
    return [{ length, columns }];
  } catch (error) {
    if (!(error instanceof BatchTooLarge)) throw error;
    if (length === 1) throw new DataError("one value of the result holds more than 2 GiB");
    return halves(parts).flatMap((half) => readBatches(half, fields));
  }
}

function halves(parts: readonly ChunkSlice[]): (readonly ChunkSlice[])[] {
  if (parts.length > 1) return [parts.slice(0, parts.length >> 1), parts.slice(parts.length >> 1)];
  return parts.flatMap(({ chunk, count, end }) => [
    [{ chunk, count: count - (count >> 1), end: end - (count >> 1) }],
    [{ chunk, count: count >> 1, end }],
  ]);
}

/** Vectors are read as raw memory, so their type has to be exactly the expected one. */
function checkTypes(result: DuckDBResult, fields: Fields): void {
  fields.forEach(({ name, type }, index) => {
    const found = index < result.columnCount ? result.columnType(index).toString() : "nothing";
    if (found === duckType(type).toString()) return;
    throw new EngineError(`DuckDB gave ${found} for '${name}', which is ${typeText(type)}`);
  });
}
