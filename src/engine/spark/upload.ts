import { Table, tableToIPC, type RecordBatch } from "apache-arrow";
import { recordBatchOf } from "../../arrow/layout.js";
import { positionalRead } from "../../arrow/positional.js";
import { arrowSchema } from "../../arrow/schema.js";
import { take, type Picks } from "../../arrow/take.js";
import type { ArrowSource } from "../../plan/source.js";
import type { Read } from "../../plan/usage.js";
import type { Fields } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { cast, unionAll } from "./sql.js";
import type { Workspace } from "./workspace.js";

const mebibyte = 2 ** 20;
const pieceBytes = 8 * mebibyte;
const pieceRows = 2 ** 18;
/** A server takes messages of up to 128 MiB. */
const maxRowBytes = 120 * mebibyte;

/** Sends what the plan reads of a local table, as one temporary view for each piece. */
export async function upload(workspace: Workspace, source: ArrowSource, usage: Read["usage"]): Promise<string> {
  const { fields, batches } = positionalRead(source, usage);
  const selects: string[] = [];
  for (const data of piecesOf([...batches], fields, source.label)) {
    selects.push(`SELECT * FROM ${await workspace.view({ localRelation: { data } })}`);
  }
  if (selects.length > 0) return unionAll(selects);
  return `SELECT ${fields.map(({ name, type }) => `${cast("NULL", type)} AS ${name}`).join(", ")} WHERE false`;
}

/** IPC streams of one record batch each, since some servers read only the first. Each has about `pieceBytes`. */
function* piecesOf(batches: readonly RecordBatch[], fields: Fields, source: string): Generator<Uint8Array> {
  const schema = arrowSchema(fields);
  const total = batches.reduce((sum, batch) => sum + batch.numRows, 0);
  const bytes = batches.reduce((sum, batch) => sum + batch.data.byteLength, 1);
  const rowsFor = (rows: number, size: number) => Math.min(Math.ceil((rows * pieceBytes) / size), pieceRows);
  const chunks = fields.map((_, index) => batches.flatMap((batch) => batch.data.children[index] ?? []));

  for (let row = 0, wanted = rowsFor(total, bytes); row < total;) {
    const length = Math.min(wanted, total - row);
    const picks = pick(batches, row, length);
    const columns = fields.map(({ type }, index) => take(chunks[index] ?? [], type, picks));
    const piece = tableToIPC(new Table(recordBatchOf(schema, { length, columns })), "stream");
    wanted = rowsFor(length, piece.length);
    // Rows differ in size, so an estimate can be far off. Then it tries again with fewer rows.
    if (piece.length > 2 * pieceBytes && length > 1) continue;
    if (piece.length > maxRowBytes) {
      throw new DataError(`the row holds more than the ${maxRowBytes / mebibyte} MiB that Spark takes`, {
        source,
        row,
      });
    }
    yield piece;
    row += length;
  }
}

function pick(batches: readonly RecordBatch[], start: number, length: number): Picks {
  const picks = { chunks: new Int32Array(length), slots: new Int32Array(length) };
  let [skip, at] = [start, 0];
  batches.forEach(({ numRows }, chunk) => {
    for (let slot = skip; slot < numRows && at < length; slot++, at++) {
      picks.chunks[at] = chunk;
      picks.slots[at] = slot;
    }
    skip = Math.max(0, skip - numRows);
  });
  return picks;
}
