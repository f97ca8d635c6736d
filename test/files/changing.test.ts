import {
  copyFileSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { fromColumns, inferSchema, readArrow, readCsv, readJson, readParquet, schema, udf } from "pavise";
import { describe, expect, test, vi } from "vitest";
import { driftOf } from "../../src/formats/drift.js";
import { fileMemo } from "../../src/places/memo.js";
import { inputFile } from "../../src/places/paths.js";
import { csv, dataError, file, target } from "./scratch.js";

/** Runs once, when the next action has found a file and has not read it yet. */
const hook = vi.hoisted(() => ({ onFound: undefined as (() => void) | undefined }));

vi.mock(import("../../src/places/versions.js"), async (original) => {
  const versions = await original();
  const versionOf: typeof versions.versionOf = (path, stats) => {
    hook.onFound?.();
    hook.onFound = undefined;
    return versions.versionOf(path, stats);
  };
  return { ...versions, versionOf };
});

const Pair = schema({ a: "int32", b: "int32" });
const Swapped = schema({ b: "int32", a: "int32" });
const changed = "the file changed while it was being read";

describe.each([
  ["csv", readCsv, "writeCsv"],
  ["json", readJson, "writeJson"],
  ["parquet", readParquet, "writeParquet"],
  ["arrow", readArrow, "writeArrow"],
] as const)("%s", (format, read, write) => {
  async function made(rows: number, columns = Pair) {
    const path = target(`data.${format}`);
    await fromColumns({ a: new Int32Array(rows).fill(1), b: new Int32Array(rows).fill(2) }, columns)[write](path);
    return path;
  }

  test("a file that is replaced is an error, and the next action reads the new one", async () => {
    const [path, next] = [await made(1), await made(2, Swapped)];
    const data = read(path, Pair);
    await data.toRows();
    hook.onFound = () => renameSync(next, path);
    expect(await dataError(data.toRows(), changed)).toMatchObject({ source: path });
    expect(await data.toColumn("a")).toEqual([1, 1]);
  });

  test("a link that is turned gives the version that it led to first", async () => {
    const [first, next, link] = [await made(1), await made(2, Swapped), target(`link.${format}`)];
    symlinkSync(first, link);
    hook.onFound = () => (rmSync(link), symlinkSync(next, link));
    expect(await read(link, Pair).toColumn("a")).toEqual([1]);
  });

  test("no batch is given after the file was overwritten", async () => {
    const [path, next] = [await made(50_000), await made(1, Swapped)];
    const batches = read(path, Pair).batches()[Symbol.asyncIterator]();
    await batches.next();
    copyFileSync(next, path);
    await dataError(batches.next(), changed);
  });

  test("a write keeps its old target", async () => {
    const [path, next, out] = [await made(1), await made(2), file(`out.${format}`, "old")];
    const overwriting = read(path, Pair).update("a", (a) => udf([a], "int32", (x) => (copyFileSync(next, path), x)));
    await dataError(overwriting[write](out), changed);
    expect([readFileSync(out, "utf8"), readdirSync(dirname(out))]).toEqual(["old", [`out.${format}`]]);
  });

  test("inference and the check of data tell too", async () => {
    const [path, next] = [await made(1), await made(2)];
    hook.onFound = () => copyFileSync(next, path);
    await dataError(inferSchema(path), changed);
    hook.onFound = () => copyFileSync(next, path);
    const source = { kind: "file", fields: Pair.fields, paths: [path], format: { name: format, options: {} } } as const;
    expect(await driftOf(source)).toMatchObject([{ rows: undefined, unreadable: expect.stringContaining(changed) }]);
  });
});

test("a change that keeps the size and the time of modification is seen", async () => {
  const path = csv("a,b\n1,2\n");
  utimesSync(path, 1000, 1000);
  hook.onFound = () => (writeFileSync(path, "b,a\n2,1\n"), utimesSync(path, 1000, 1000));
  await dataError(readCsv(path, Pair).toRows(), changed);
});

test("what was learnt while a file changed is not remembered", async () => {
  const [remembered, found] = [fileMemo<string>(), await inputFile(csv("old"))];
  const find = async () => (writeFileSync(found.path, "newer"), "newer");
  await dataError(remembered(found, "", find), changed);
  await dataError(remembered(found, "", find), changed);
});
