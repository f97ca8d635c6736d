import type { Schema } from "apache-arrow";
import type { OpenFile } from "../../places/plain-file.js";
import { Flatbuffer, type Table } from "./flatbuffer.js";
import { alignment, firstMessage, maxMetadata, paddingIn, type Message, type Range } from "./message.js";
import { cutShort, damage } from "./refusal.js";
import { decodeSchema, haveSameColumns } from "./schema.js";
import { messageAt, readExactly, type Contents, type StoredMessage } from "./stream.js";

// An IPC file is the magic, a stream, a footer that lists the stream's messages, the footer's length, and the magic.

const magic = "ARROW1";
export const paddedMagicLength = 8;
const tailLength = 4 + magic.length;

export const hasMagic = (bytes: Buffer): boolean => bytes.toString("latin1", 0, magic.length) === magic;

/** What the footer says of one message. */
interface Block extends Range {
  readonly kind: Message["kind"];
  readonly bodyStart: number;
}

export function fileContents(open: OpenFile): Contents {
  const footerEnd = open.size - tailLength;
  const tail = readExactly(open, footerEnd, tailLength);
  const footerStart = footerEnd - tail.readUInt32LE(0);
  if (!hasMagic(tail.subarray(4)) || footerStart < paddedMagicLength || footerEnd - footerStart > maxMetadata)
    throw cutShort();
  const footer = new Flatbuffer(readExactly(open, footerStart, footerEnd - footerStart)).root();
  const schemaTable = footer.table(1);
  if (!schemaTable) throw damage("its footer has no schema");
  const schema = decodeSchema(schemaTable);
  const blocks = [...blocksOf(footer, 2, "dictionary"), ...blocksOf(footer, 3, "rows")];
  checkAllListed(open, schema, [...blocks, { start: footerStart, end: footerEnd }]);
  return { schema, messages: listedMessages(open, blocks) };
}

function blocksOf(footer: Table, slot: number, kind: Block["kind"]): Block[] {
  const { buffer } = footer;
  return footer.items(slot, 24, (at) => {
    const start = buffer.signed(at, 8);
    const bodyStart = start + buffer.signed(at + 8, 4);
    return { kind, start, bodyStart, end: bodyStart + buffer.signed(at + 16, 8) };
  });
}

const wrongFooter = () => damage("its footer does not match its batches");

/** A footer that has lost an entry would lose rows, so between its blocks there may be only padding. */
function checkAllListed(open: OpenFile, schema: Schema, ranges: readonly Range[]): void {
  let reached = paddedMagicLength;
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    if (start < reached || start - reached > maxMetadata || end <= start) throw wrongFooter();
    let gap = readExactly(open, reached, start - reached);
    if (reached === paddedMagicLength) gap = afterSchema(gap, schema);
    if (gap.length > alignment && !isBlank(gap)) throw wrongFooter();
    reached = end;
  }
}

/** Padding, and the mark for the end of a stream. */
const isBlank = (bytes: Buffer) => bytes.every((byte) => byte === 0 || byte === 255);

/** Most writers store the schema at the start too, which shows damage to either copy. */
function afterSchema(head: Buffer, schema: Schema): Buffer {
  if (isBlank(head)) return head;
  const { message, end } = firstMessage(head.subarray(paddingIn(head)));
  if (message.kind !== "schema") throw wrongFooter();
  if (!haveSameColumns(message.schema, schema)) throw damage("its two copies of the schema differ");
  return head.subarray(paddingIn(head) + end);
}

function* listedMessages(open: OpenFile, blocks: readonly Block[]): Generator<StoredMessage> {
  const ids = new Set<number>();
  for (const block of blocks) {
    const { message, bodyStart } = messageAt(open, block.start);
    if (message?.kind !== block.kind || bodyStart !== block.bodyStart) throw wrongFooter();
    if (bodyStart + message.bodyLength !== block.end) throw wrongFooter();
    if (message.kind === "dictionary") {
      if (ids.has(message.id) && !message.isDelta) throw damage("it replaces a dictionary, which only a stream may");
      ids.add(message.id);
    }
    yield { message, bodyStart };
  }
}
