import type { Schema } from "apache-arrow";
import { hasMagic, paddedMagicLength } from "./file.js";
import {
  alignment,
  decodeMessage,
  firstMessage,
  lacksLength,
  maxMetadata,
  metadataRange,
  paddingIn,
} from "./message.js";
import { cutShort, damage } from "./refusal.js";
import { bytesAfterEnd, schemaIn } from "./stream.js";

/**
 * Passes on the content of a gzipped file while its messages are valid, so that a small file cannot fill the disk
 * before it is refused. The whole check comes later, on the decompressed copy.
 */
export async function* whileValid(chunks: AsyncIterable<Buffer>, checkSchema: SchemaCheck): AsyncGenerator<Buffer> {
  const walk = walkMessages(checkSchema);
  let wanted = walk.next().value;
  let held: Buffer[] = [];
  let end = 0;
  for await (const chunk of chunks) {
    held.push(chunk);
    end += chunk.length;
    while (wanted.position + wanted.length <= end) {
      const all = held.length === 1 && held[0] ? held[0] : Buffer.concat(held);
      const bytes = all.subarray(wanted.position - end);
      held = [bytes];
      wanted = walk.next(bytes).value;
    }
    if (wanted.position >= end) held = [];
    yield chunk;
  }
}

export type SchemaCheck = (schema: Schema) => void;

/** A coroutine: it yields the range of bytes that it needs next, and is resumed with them once they have arrived. */
type Walk = Generator<{ position: number; length: number }, never, Buffer>;

function* walkMessages(checkSchema: SchemaCheck): Walk {
  const isFile = hasMagic(yield { position: 0, length: paddedMagicLength });
  let position = isFile ? paddedMagicLength : 0;
  for (let isFirst = true; ; isFirst = false) {
    if (isFile) position += paddingIn(yield { position, length: alignment });
    const prefix = yield { position, length: 8 };
    if (isFile && lacksLength(prefix)) {
      // Only the footer has no length prefix, and the schema at the start of a file that Polars wrote.
      if (!isFirst) break;
      const { message, end } = firstMessage(yield { position, length: maxMetadata });
      checkSchema(schemaIn(message));
      position += end;
      continue;
    }
    const { start, end } = metadataRange(prefix);
    const metadata = start === end ? undefined : yield { position: position + start, length: end - start };
    const message = metadata && decodeMessage(metadata.subarray(0, end - start));
    position += end + (message?.bodyLength ?? 0);
    if (isFirst && (!isFile || message?.kind === "schema")) checkSchema(schemaIn(message));
    else if (message?.kind === "schema") throw damage("it has a second schema");
    if (!message) break;
  }
  // Any byte beyond the largest possible footer is an error.
  const hasFooter = isFile && paddingIn(yield { position, length: alignment }) < alignment;
  yield { position: position + (hasFooter ? maxMetadata + alignment : 0), length: 1 };
  throw isFile ? cutShort() : bytesAfterEnd();
}
