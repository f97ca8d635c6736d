import { writeFileSync } from "node:fs";
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { gzipSync } from "node:zlib";
import * as Arrow from "apache-arrow";
import lz4 from "lz4js";
import { fromRows, inferSchema, readArrow, schema } from "pavise";
import { describe, expect, test } from "vitest";
import { Flatbuffer } from "../../src/formats/arrow/flatbuffer.js";
import { whileValid } from "../../src/formats/arrow/gzip.js";
import { arrowPart } from "../../src/formats/arrow/read.js";
import { dataError, file, target } from "./scratch.js";

const N = schema({ n: "int32" });
const read = (bytes: Uint8Array, Row = N) => readArrow(file("a.arrow", bytes), Row).toColumn("n");
const batch = (...n: number[]) => Arrow.tableFromArrays({ n: Int32Array.from(n) });
const table = batch(1, 2, 3).concat(batch(4, 5, 6));
const ipc = (kind: "file" | "stream", of: Arrow.Table = table) => Buffer.from(Arrow.tableToIPC(of, kind));
const longs = (...values: number[]) => Buffer.from(BigInt64Array.from(values, BigInt).buffer);
const ints = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer);

/** `bytes` with the first `old` overwritten. */
function replaced(bytes: Buffer, old: Buffer, replacement: Buffer): Buffer {
  const copy = Buffer.from(bytes);
  expect(copy.includes(old)).toBe(true);
  replacement.copy(copy, copy.indexOf(old));
  return copy;
}

const stream = ipc("stream");
const schemaMessage = stream.subarray(0, 8 + stream.readInt32LE(4));
const batches = stream.subarray(schemaMessage.length, -8);
const firstBatch = batches.subarray(0, batches.length / 2);

/** The file as other writers make it, with `head` between the magic and the batches. */
function fileWith(head: Buffer): Buffer {
  const bytes = ipc("file");
  const block = (start: number) => Buffer.concat([longs(start), ints(firstBatch.length - 16)]);
  const moved = (file: Buffer, start: number) => replaced(file, block(start), block(start + head.length));
  const footer = [8 + firstBatch.length, 8].reduce(moved, bytes.subarray(8 + batches.length));
  return Buffer.concat([bytes.subarray(0, 8), head, batches, footer]);
}

test.each([
  ["pyarrow", schemaMessage],
  ["arrow-rs, with more padding", Buffer.concat([Buffer.alloc(56), schemaMessage])],
  ["Polars, without the schema's length", schemaMessage.subarray(8)],
])("a file is read that starts like those of %s", async (_, head) => {
  expect(await read(fileWith(head))).toEqual([1, 2, 3, 4, 5, 6]);
  expect(await read(gzipSync(fileWith(head)))).toEqual([1, 2, 3, 4, 5, 6]);
  await dataError(
    read(replaced(fileWith(head), Buffer.from("\x01\0\0\0n"), Buffer.from("\x01\0\0\0m"))),
    "copies of the schema",
  );
});

test("a stream may end without its mark", async () => {
  expect(await read(stream.subarray(0, -8))).toEqual([1, 2, 3, 4, 5, 6]);
});

const nodes = Buffer.concat([ints(1), longs(3, 0)]);
const buffers = Buffer.concat([ints(2), longs(0, 0, 0, 16)]);

describe.each(["file", "stream"] as const)("in a %s", (kind) => {
  test.each([
    ["a huge count of columns", nodes, ints(2 ** 30), "invalid offset or count"],
    ["no columns", nodes, ints(0), "does not match the schema"],
    ["a column that is shorter than its batch", nodes, ints(1, 2), "differ in length"],
    ["a column that is longer than its buffer", nodes, ints(1, 5), "too short"],
    ["a huge column", nodes, ints(1, 3, 1), "claims to have"],
    ["nulls without a bitmap", nodes, ints(1, 3, 0, 1), "nulls"],
    ["a misplaced buffer", buffers, ints(2, 0, 0, 0, 0, 4), "wrong offset"],
    ["a buffer beyond the body", buffers, ints(2, 0, 0, 0, 0, 0, 0, 24), "do not match its length"],
  ])("%s is refused", async (_, old, replacement, reason) => {
    await dataError(read(replaced(ipc(kind), old, replacement)), "a.arrow: damaged Arrow data", reason);
  });

  test("a name and a value may start with U+FEFF", async () => {
    const Row = schema({ "\ufeffa": "string", a: { "\ufeff": "int32" } });
    const rows = [{ "\ufeffa": "\ufeffb", a: { "\ufeff": 1 } }];
    const path = target(kind === "file" ? "a.arrow" : "a.arrows");
    await fromRows(rows, Row).writeArrow(path);
    expect(await readArrow(path, Row).toRows()).toEqual(rows);
    expect(await readArrow(path, await inferSchema(path)).toRows()).toEqual(rows);
  });
});

test("a footer that has lost a batch, or lists one twice, is refused", async () => {
  const first = Buffer.concat([ints(2), longs(8)]);
  await dataError(read(replaced(ipc("file"), first, ints(1))), "footer does not match");
  await dataError(read(replaced(ipc("file"), first, ints(2, 8 + firstBatch.length))), "footer does not match");
});

test("a message whose length takes in the next one is refused", async () => {
  const bytes = Buffer.from(stream);
  bytes.writeInt32LE(schemaMessage.length - 8 + firstBatch.length, 4);
  await dataError(read(bytes), "wrong length");
});

test("rows are never read by the schema of an earlier version of their file", () => {
  const path = file("a.arrows", stream);
  const { batches } = arrowPart({ name: "a.arrows", path, size: stream.length });
  writeFileSync(path, ipc("stream", Arrow.tableFromArrays({ m: Int32Array.of(1) })));
  expect(() => batches[Symbol.iterator]().next()).toThrow("changed");
});

test("a second schema is refused", async () => {
  await dataError(read(Buffer.concat([schemaMessage, firstBatch, stream])), "second schema");
});

test("big-endian data is refused by name", async () => {
  // A message, then the schema that it points to, with the byte order and no fields. Each follows its vtable.
  const shorts = (...values: number[]) => Buffer.from(Int16Array.from(values).buffer);
  const message = [ints(16), shorts(10, 12, 4, 6, 8, 0), ints(12), shorts(4, 1), ints(12)];
  const header = [shorts(6, 8, 4, 0), ints(8), shorts(1, 0), ints(0)];
  await dataError(read(Buffer.concat([ints(-1, 48), ...message, ...header])), "big-endian", "pyarrow");
});

test("nesting past the limit is refused", async () => {
  const nested = (levels: number) => {
    let type: Arrow.DataType = new Arrow.Int32();
    for (let i = 0; i < levels; i++) type = new Arrow.List(new Arrow.Field("item", type));
    const fields = [new Arrow.Field("n", new Arrow.Int32()), new Arrow.Field("deep", type)];
    return new Arrow.RecordBatchStreamWriter().reset(undefined, new Arrow.Schema(fields)).finish().toUint8Array(true);
  };
  expect(await read(nested(64))).toEqual([]);
  await dataError(read(nested(65)), "limit of 64 levels");
});

test("metadata whose parts are shared without end is refused", () => {
  const buffer = new Flatbuffer(Buffer.alloc(100));
  expect(() => Array.from({ length: 100 }, () => buffer.check(0, 100))).toThrow("invalid offset or count");
});

test.each([2 ** 40, 2 ** 20, -2])("a compressed buffer that claims %d bytes is refused", async (length) => {
  const { LZ4_FRAME } = Arrow.CompressionType;
  Arrow.compressionRegistry.set(LZ4_FRAME, { encode: (data) => lz4.compress(data) });
  const bytes = Buffer.from(Arrow.tableToIPC(batch(...Array<number>(100).fill(7)), "stream", LZ4_FRAME));
  longs(length).copy(bytes, bytes.indexOf(ints(0x184d2204)) - 8);
  await dataError(read(bytes), `claims to hold ${length}`);
});

describe("gzip is unpacked no further than the bytes that refuse it", () => {
  const mebibyte = Buffer.alloc(2 ** 20);
  const hugeBody = replaced(Buffer.concat([schemaMessage, firstBatch]), longs(16), longs(2 ** 30));

  test.each([
    ["zeros", Buffer.alloc(0), "no schema", 1],
    ["text", Buffer.from("word,n\n"), "not an Arrow", 1],
    ["bytes after the end", stream, "after its end", 1],
    ["a huge message", ints(-1, 2 ** 30), "not an Arrow", 1],
    ["a huge body", hugeBody, "do not match its length", 1],
    ["zeros after the magic", ipc("file").subarray(0, 8), "cut short", 1],
    ["bytes after the footer", ipc("file"), "cut short", 66],
  ])("%s", async (_, head, reason, mostMebibytes) => {
    let taken = 0;
    async function* content() {
      yield head;
      while (++taken < 800) yield mebibyte;
    }
    await expect(
      pipeline(
        whileValid(content(), () => {}),
        new Writable({ write: (_, __, done) => done() }),
      ),
    ).rejects.toThrow(reason);
    expect(taken).toBeLessThanOrEqual(mostMebibytes);
  });

  test("and a reader sees that cause, and not the cut far behind it", async () => {
    const cut = (head: Buffer) =>
      gzipSync(Buffer.concat([head, Buffer.alloc(2 ** 24)]), { level: 1 }).subarray(0, -100);
    await dataError(read(cut(stream)), "a.arrow", "after its end");
    await dataError(read(cut(stream), schema({ n: "string" })), "column 'n'");
  });
});

test("sound gzip passes in chunks of any size", async () => {
  for (const bytes of [stream, ipc("file"), fileWith(schemaMessage)]) {
    const passed: Buffer[] = [];
    for await (const chunk of whileValid(Readable.from(Array.from(bytes, (byte) => Buffer.of(byte))), () => {}))
      passed.push(chunk);
    expect(Buffer.concat(passed)).toEqual(bytes);
  }
});
