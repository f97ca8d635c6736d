import { RecordBatchFileWriter, RecordBatchStreamWriter, type RecordBatch } from "apache-arrow";
import { bytesOf } from "../../arrow/layout.js";
import { arrowSchema } from "../../arrow/schema.js";
import type { Fields } from "../../schema/data-type.js";

/** The bytes of an IPC file or stream. A batch is fetched only when those before it have been taken. */
export async function* arrowBytes(
  fields: Fields,
  batches: AsyncIterable<RecordBatch>,
  kind: "file" | "stream",
): AsyncGenerator<Uint8Array> {
  const written: Uint8Array[] = [];
  const Base = kind === "file" ? RecordBatchFileWriter : RecordBatchStreamWriter;
  // The writer's own queue has no bound, so its output is caught before it gets there.
  const writer = new (class extends Base {
    protected override _write(chunk: Uint8Array): this {
      written.push(bytesOf(chunk));
      this._position += chunk.byteLength;
      return this;
    }
  })();
  writer.reset(undefined, arrowSchema(fields));
  for await (const batch of batches) {
    writer.write(batch);
    yield* written.splice(0);
  }
  writer.finish();
  yield* written;
}
