import { MessageHeader, MetadataVersion, type Schema } from "apache-arrow";
import { codecs, type Codec } from "./compression.js";
import { Flatbuffer, type Table } from "./flatbuffer.js";
import { cutShort, damage } from "./refusal.js";
import { checkCustomMetadata, decodeSchema } from "./schema.js";

/** The metadata of one message of a file or stream. Its body follows it. */
export type Message = { readonly bodyLength: number } & (
  | { readonly kind: "schema"; readonly schema: Schema }
  | { readonly kind: "rows"; readonly batch: BatchLayout }
  | { readonly kind: "dictionary"; readonly batch: BatchLayout; readonly id: number; readonly isDelta: boolean }
);

export interface BatchLayout {
  readonly version: MetadataVersion;
  readonly length: number;
  /** One for each field, parents before their children. */
  readonly nodes: readonly { readonly length: number; readonly nullCount: number }[];
  readonly buffers: readonly Range[];
  /** For each column of views, the number of buffers that hold its long values. */
  readonly variadicCounts: readonly number[];
  readonly codec: Codec | undefined;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The most bytes of metadata in one place: a schema of several hundred thousand columns. */
export const maxMetadata = 2 ** 26;

/** Writers align to at most this many bytes, and every batch is longer. */
export const alignment = 64;

/** It comes before the length of each message, except in old streams. */
const continuationMarker = Buffer.alloc(4, 255);

/** Where the first message in `bytes` has its metadata. The range is empty at the end of a stream. */
export function metadataRange(bytes: Buffer): Range {
  const start = continuationMarker.equals(bytes.subarray(0, 4)) ? 8 : 4;
  if (bytes.length < start) throw cutShort();
  const length = bytes.readUInt32LE(start - 4);
  if (length > maxMetadata) throw cutShort();
  return { start, end: start + length };
}

export function decodeMessage(bytes: Buffer): Message {
  const buffer = new Flatbuffer(bytes);
  const message = messageIn(buffer);
  // A damaged length could cover whole later messages and end at the start of another, so their rows would be lost.
  const unread = bytes.subarray(buffer.readUpTo);
  if (unread.length > alignment && unread.includes(continuationMarker)) throw damage("a message states a wrong length");
  return message;
}

/** The number of zeros before the next message. */
export function paddingIn(bytes: Buffer): number {
  let length = 0;
  while (length < alignment && length + 4 <= bytes.length && bytes.readInt32LE(length) === 0) length += 4;
  return length;
}

/** Whether metadata starts here with no length prefix: its first word, the root's offset, is less than any length. */
export function lacksLength(bytes: Buffer): boolean {
  const first = bytes.length >= 4 ? bytes.readUInt32LE(0) : 0;
  return first > 0 && first < 32;
}

/** Polars writes the schema at the start of a file without its length. */
export function firstMessage(bytes: Buffer): { message: Message; end: number } {
  if (!lacksLength(bytes)) {
    const { start, end } = metadataRange(bytes);
    return { message: decodeMessage(bytes.subarray(start, end)), end };
  }
  const buffer = new Flatbuffer(bytes);
  const message = messageIn(buffer);
  const next = bytes.indexOf(continuationMarker, buffer.readUpTo);
  return { message, end: next < 0 ? buffer.readUpTo : next };
}

function messageIn(buffer: Flatbuffer): Message {
  const table = buffer.root();
  const version: MetadataVersion = table.integer(0, 2);
  if (version < MetadataVersion.V4) throw damage("a message has no valid version, or is older than Arrow 0.8");
  checkCustomMetadata(table, 4);
  const kind: MessageHeader = table.integer(1, 1);
  const [header, bodyLength] = [table.table(2), table.integer(3, 8)];
  if (header && kind === MessageHeader.Schema && bodyLength === 0) {
    return { kind: "schema", schema: decodeSchema(header), bodyLength };
  }
  if (header && kind === MessageHeader.RecordBatch) {
    return { kind: "rows", batch: decodeBatch(header, version, bodyLength), bodyLength };
  }
  const values = kind === MessageHeader.DictionaryBatch && header?.table(1);
  if (!header || !values) throw damage("a message is no schema, dictionary or batch");
  const batch = decodeBatch(values, version, bodyLength);
  return { kind: "dictionary", batch, id: header.integer(0, 8), isDelta: header.flag(2), bodyLength };
}

function decodeBatch(table: Table, version: MetadataVersion, bodyLength: number): BatchLayout {
  const long = (at: number) => table.buffer.signed(at, 8);
  const nodes = table.items(1, 16, (at) => ({ length: count(long(at)), nullCount: long(at + 8) }));
  const buffers = table.items(2, 16, (at) => ({ start: long(at), end: long(at) + long(at + 8) }));
  checkBuffers(buffers, bodyLength);
  const compression = table.table(3);
  const codec = compression && codecs[compression.integer(0, 1)];
  if (compression && (!codec || compression.integer(1, 1) !== 0)) throw damage("a batch has an unknown compression");
  const variadicCounts = table.items(4, 8, (at) => count(long(at)));
  return { version, length: count(table.integer(0, 8)), nodes, buffers, variadicCounts, codec };
}

function count(value: number): number {
  if (value < 0 || value >= 2 ** 31) throw damage(`a batch claims to have ${value} values`);
  return value;
}

/** Buffers follow each other with nothing but padding between them, so a wrong offset or length shows. */
function checkBuffers(buffers: readonly Range[], bodyLength: number): void {
  let reached = 0;
  const follows = (start: number) => start >= reached && start - reached <= alignment;
  for (const { start, end } of buffers) {
    if (start === end) continue;
    if (!follows(start) || start % 8 !== 0 || end < start) throw damage("a buffer has a wrong offset or length");
    reached = end;
  }
  if (!follows(bodyLength)) throw damage("the buffers of a batch do not match its length");
}
