import { readFileSync, statSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { fromRows, inferSchema, map, nullable, readArrow, readCsv, readJson, readParquet, schema } from "pavise";
import { expect, test } from "vitest";
import { defaultEngine } from "../../src/engine/duckdb/engine.js";
import { plainJson } from "../../src/formats/json/open.js";
import { inputFile } from "../../src/places/paths.js";
import { csv, dataError, file, json, target } from "./scratch.js";

const Person = schema({ id: nullable("int32"), name: nullable("string") });
const readers = [readCsv, readJson, readParquet, readArrow] as const;

test.each([
  ["bzip2", "425a6839314159265359"],
  ["xz", "fd377a585a00"],
  ["zstd", "28b52ffd"],
  ["lz4", "04224d18"],
  ["zip", "504b0304"],
  ["7z", "377abcaf271c"],
  ["tar", `612e637376${"00".repeat(252)}757374617200`],
  ["SQLite", Buffer.from("SQLite format 3\0").toString("hex")],
])("%s is named by every reader, under gzip too", async (name, start) => {
  const bytes = Buffer.concat([Buffer.from(start, "hex"), Buffer.from("\nid,name\n1,Ann\n")]);
  for (const path of [file("data", bytes), file("data.csv.gz", gzipSync(bytes))]) {
    for (const read of readers) await dataError(read(path, Person).count(), ` ${name}`);
    await dataError(inferSchema(path), ` ${name}`);
  }
});

test("a file of one format names its reader to the others", async () => {
  const [parquet, arrow, data] = [target("a"), target("b"), fromRows([{ id: 1, name: "Ann" }], Person)];
  await Promise.all([data.writeParquet(parquet), data.writeArrow(arrow)]);
  for (const read of [readCsv, readJson, readArrow]) await dataError(read(parquet, Person).count(), "use readParquet");
  for (const read of [readCsv, readJson, readParquet]) await dataError(read(arrow, Person).count(), "use readArrow");
  await dataError(readParquet(file("a.gz", gzipSync(readFileSync(parquet))), Person).count(), "packed with gzip");
});

test("bytes of no known format are not taken for text, and text is not taken for a format", async () => {
  await dataError(inferSchema(csv(Uint8Array.from({ length: 999 }, (_, i) => i * 37 + 11))), "binary data");
  for (const name of ["BZh9", "PAR1", "ORC", "PK"]) {
    expect((await inferSchema(file("data", `${name},b\n1,2\n`))).fields[0]?.name).toBe(name);
  }
});

test.each([
  ["by index", '{"0":{"id":1,"name":"Ann"},"1":{"id":2,"name":"Bob"}}'],
  ["under keys, further in", '{"count":1,"users":{"u1":{"id":1},"u2":null}}'],
  ["by columns", '{"id":{"0":1,"1":2},"name":{"0":"Ann","1":"Bob"}}'],
  ["as one column", '{"id":{"0":1,"1":2}}'],
  ["as lists", '{"id":[1,2],"other":[3,4]}'],
  ["apart from its names", '{"columns":["id","name"],"index":[0],"data":[[1,"Ann"]]}'],
])("a JSON document that holds a table %s is not one row", async (_, text) => {
  await dataError(readJson(json(text), Person).count(), 'orient="records"');
});

test("one record with nested values is a row", async () => {
  expect(await readJson(json('{"user":{"id":1},"at":5}'), Person).toRows()).toEqual([{ id: null, name: null }]);
  expect(await readJson(json('{"id":1,"friend":{"a":{"id":2}}}'), Person).toColumn("id")).toEqual([1]);
  expect(await readJson(json('{"id":{"0":1}}'), schema({ id: map("string", "int32") })).count()).toBe(1);
  expect(await readJson(json('{"name":[1],"b":{}}'), Person, { asText: ["name"] }).toColumn("name")).toEqual(["[1]"]);
});

/** `start`, 200 MiB of `filler`, and `end`, in some 200 KB. */
function packed(start: string, filler: string, end = "") {
  const middle = gzipSync(Buffer.alloc(2 ** 20, filler));
  return file("data.json.gz", Buffer.concat([gzipSync(start), ...Array(200).fill(middle), gzipSync(end)]));
}

test("packed JSON is not unpacked far beyond a record that is too long", async () => {
  const path = packed('{"id":1}\n{"name":"', "x", '"}');
  const size = await defaultEngine.withSession({}, async (session) => {
    return statSync((await plainJson(await inputFile(path), {}, session)).path).size;
  });
  expect(size).toBeLessThan(24 * 2 ** 20);
  await dataError(readJson(path, Person).count(), "line 2", "limit of 16 MiB");
  await dataError(inferSchema(packed('{"name":[', "1,")), "limit of 16 MiB");
});

test("packed JSON with long stretches beside its records is read whole", async () => {
  const spaces = gzipSync(Buffer.alloc(24 * 2 ** 20, " "));
  const path = file("data.json.gz", Buffer.concat([gzipSync('[{"id":1},'), spaces, gzipSync('{"id":2}]')]));
  expect(await readJson(path, Person).toColumn("id")).toEqual([1, 2]);
});
