import { fromRows, list, nullable, schema } from "pavise";
import { expect, test } from "vitest";
import { driftOf } from "../../src/formats/drift.js";
import { csv, json, target } from "./scratch.js";

const drift = (name, paths, columns) =>
  driftOf({ kind: "file", fields: schema(columns).fields, paths, format: { name, options: {} } }, { samples: 2 });
const Declared = { id: "int32", price: "float64" };
const renamed = { missing: [{ column: "price", nearest: ["prize"] }], undeclared: ["prize"], unreadable: undefined };

test.each([
  ["csv", csv("id,prize\n1,1\nx,1\n1.5,1\n,1\n"), [3, 4]],
  ["json", json(['{"id":1,"prize":1}', '{"id":"x"}', '{"id":1.5}', "{}"].join("\n")), [2, 3]],
])("%s: missing columns, counts and samples", async (format, path, lines) => {
  const samples = [
    { line: lines[0], reason: expect.stringContaining('found "x"') },
    { line: lines[1], reason: expect.stringContaining("1.5") },
  ];
  expect(await drift(format, [path], Declared)).toEqual([
    { file: path, rows: 4, ...renamed, misfits: [{ column: "id", expected: "int32", count: 3, samples }] },
  ]);
});

test.each([
  ["parquet", "writeParquet"],
  ["arrow", "writeArrow"],
])("%s: nulls and types", async (format, write) => {
  const path = target("data");
  const rows = [1, null, null, null].map((id) => ({ id, prize: 1, code: 1, tags: [id] }));
  const Stored = schema({ id: nullable("int32"), prize: "int32", code: "int32", tags: list(nullable("int32")) });
  await fromRows(rows, Stored)[write](path);
  const [found] = await drift(format, [path], { ...Declared, code: "string", tags: list("int32") });
  expect(found).toMatchObject({ rows: 4, ...renamed });
  expect(
    Object.fromEntries(
      found.misfits.map(({ column, count, samples }) => [column, [count, ...samples.map(({ row }) => row)]]),
    ),
  ).toEqual({
    id: [3, 1, 2],
    code: [4, undefined],
    "tags[]": [3, 1, 2],
  });
});

test("each file has an entry, and an extra column is no drift", async () => {
  const paths = [csv("id,price,note\n1,2,x\n"), csv("id,price\n1,2\n3\n"), target("gone.csv")];
  const found = await drift("csv", paths, Declared);
  expect(
    found.map(({ unreadable, missing, misfits }) => Boolean(unreadable) || missing.length + misfits.length > 0),
  ).toEqual([false, true, true]);
  expect(found.map(({ unreadable }) => unreadable)).toEqual([
    undefined,
    expect.stringContaining("line 3: expected 2 cells"),
    "no such file or folder",
  ]);
});
