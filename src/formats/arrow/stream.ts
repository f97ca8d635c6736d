import type { Schema } from "apache-arrow";
import type { OpenFile } from "../../places/plain-file.js";
import { decodeMessage, metadataRange, type Message } from "./message.js";
import { cutShort, damage, Refusal } from "./refusal.js";

export interface StoredMessage {
  readonly message: Message;
  readonly bodyStart: number;
}

/** What a file or stream holds. Its dictionaries come before the rows that use them. */
export interface Contents {
  readonly schema: Schema;
  readonly messages: Iterable<StoredMessage>;
}

export function streamContents(open: OpenFile): Contents {
  if (open.size === 0) throw new Refusal("the file is empty");
  const messages = streamMessages(open);
  return { schema: schemaIn(messages.next().value?.message), messages };
}

export function schemaIn(first: Message | undefined): Schema {
  if (first?.kind !== "schema") throw new Refusal("not an Arrow stream, or one that has no schema");
  return first.schema;
}

export const bytesAfterEnd = (): Refusal => new Refusal("not an Arrow stream, or one with more bytes after its end");

/** The format lets a stream end after any message, without the mark for its end. */
function* streamMessages(open: OpenFile): Generator<StoredMessage, undefined> {
  for (let position = 0; position < open.size;) {
    const { message, bodyStart } = messageAt(open, position);
    if (!message && bodyStart < open.size) throw bytesAfterEnd();
    if (!message) return;
    if (message.kind === "schema" && position > 0) throw damage("it has a second schema");
    yield { message, bodyStart };
    position = bodyStart + message.bodyLength;
  }
}

/** There is no message at the mark for the end of a stream. */
export function messageAt(open: OpenFile, position: number): { message: Message | undefined; bodyStart: number } {
  const { start, end } = metadataRange(open.read(position, 8));
  const message = start === end ? undefined : decodeMessage(readExactly(open, position + start, end - start));
  return { message, bodyStart: position + end };
}

export function readExactly(open: OpenFile, position: number, length: number): Buffer {
  const bytes = position >= 0 && position + length <= open.size && open.read(position, length);
  if (!bytes || bytes.length !== length) throw cutShort();
  return bytes;
}
