import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import {
  fromColumns,
  fromRows,
  inferSchema,
  nullable,
  readArrow,
  readCsv,
  readJson,
  readParquet,
  schema,
  udf,
} from "pavise";
import { describe, expect, test } from "vitest";
import { extremeRows, Flat, flatRows, Nested, nestedRows } from "./every-type.js";
import { dataError, file, folder, target } from "./scratch.js";

const formats = [
  ["out.parquet", "writeParquet", readParquet],
  ["out.arrow", "writeArrow", readArrow],
  ["out.arrows", "writeArrow", readArrow],
  ["out.json", "writeJson", readJson],
  ["out.jsonl.gz", "writeJson", readJson],
  ["out.csv", "writeCsv", readCsv],
  ["out.tsv.gz", "writeCsv", readCsv],
];

const Numbers = schema({ n: "int32" });
const numbers = (length) => fromColumns({ n: Int32Array.from({ length }, (_, n) => n) }, Numbers);

describe.each(formats)("%s", (name, write, read) => {
  async function readsBack(rows, Schema) {
    const path = target(name);
    await fromRows(rows, Schema)[write](path);
    expect(await read(path, Schema).toRows()).toStrictEqual(rows);
  }

  test("every scalar reads back", () => readsBack([...flatRows, ...extremeRows], Flat));
  test("floats that DuckDB's cast miswrites read back", () =>
    readsBack([{ x: 2 ** 81 }, { x: -(2 ** 91) }, { x: 2 ** 807 }], schema({ x: "float64" })));
  test("no rows read back", () => readsBack([], Flat));
  if (write !== "writeCsv") test("nested values read back", () => readsBack(nestedRows, Nested));

  test("odd names read back", async () => {
    const names = ["a", "A", " b ", 'q"', "x,y", "it's", "line\nbreak", "a.b", "é", ""];
    const [columns, row] = [names.map((one) => [one, "int32"]), names.map((one, n) => [one, n])].map(
      Object.fromEntries,
    );
    await readsBack([row], schema(columns));
    if (write !== "writeCsv") await readsBack([{ s: row }], schema({ s: columns }));
  });

  test("the target may be the source, and many rows keep their order", async () => {
    const path = target(name);
    await numbers(200_000)[write](path);
    await read(path, Numbers)
      .update("n", (n) => n.plus(1))
      [write](path);
    const found = await read(path, Numbers).toColumn("n");
    expect([found.length, found.findIndex((n, index) => n !== index + 1)]).toEqual([200_000, -1]);
  });

  test("a failure or a cancellation leaves the old file, and nothing else", async () => {
    const path = file(name, "old");
    await dataError(
      numbers(200_000)
        .update("n", (n) => n.times(20_000))
        [write](path),
      "overflows",
    );
    const stop = new AbortController();
    const stopping = numbers(200_000).update("n", (n) => udf([n], "int32", (x) => (x === 150_000 && stop.abort(), x)));
    await expect(stopping[write](path, { signal: stop.signal })).rejects.toMatchObject({ name: "AbortError" });
    expect([readFileSync(path, "utf8"), readdirSync(dirname(path))]).toEqual(["old", [name]]);
  });
});

async function written(data, write, name, options = {}) {
  const path = target(name);
  await data[write](path, options);
  return readFileSync(path);
}

test("other readers take the files", async () => {
  expect(String(await written(numbers(2), "writeJson", "a.json"))).toBe('[\n{"n":0},\n{"n":1}\n]\n');
  expect(String(await written(numbers(2), "writeJson", "a.jsonl"))).toBe('{"n":0}\n{"n":1}\n');
  expect(JSON.parse(await written(numbers(300_000), "writeJson", "a.json"))).toHaveLength(300_000);
  expect(JSON.parse(await written(fromRows(extremeRows, Flat), "writeJson", "a.json"))[0].single).toBe("NaN");
  expect(
    tableFromIPC(await written(numbers(200_000), "writeArrow", "a.arrow"))
      .getChild("n")
      .at(-1),
  ).toBe(199_999);
});

test("1.234 between semicolons reads back", async () => {
  const [path, Pair] = [target("a.csv"), schema({ x: "float64", y: "float64" })];
  await fromRows([{ x: 1.234, y: -12.345 }], Pair).writeCsv(path, { delimiter: ";" });
  expect(await readCsv(path, Pair).toRows()).toEqual([{ x: 1.234, y: -12.345 }]);
});

test("spreadsheetSafe keeps formulas as text, and numbers as numbers", async () => {
  const rows = ["=1+1", "+1", "-1", "@a", " =1", "\tx", "a=b"].map((text) => ({ "=t": text, n: -1 }));
  const data = fromRows(rows, schema({ "=t": "string", n: "int32" }));
  expect(String(await written(data, "writeCsv", "a.csv", { spreadsheetSafe: true }))).toBe(
    `\ufeff'=t,n\n"'=1+1",-1\n"'+1",-1\n"'-1",-1\n"'@a",-1\n"' =1",-1\n"'\tx",-1\na=b,-1\n`.replaceAll('"', ""),
  );
  expect(String(await written(data, "writeCsv", "a.csv"))).toContain("=t,n\n=1+1,-1\n");
});

test("spreadsheetSafe quotes a formula that another delimiter would set free", async () => {
  const texts = ["a;=1+1", "a\t@b", "a| -1", "a =1", "a\r=1", 'a"b', "a;b", "", null];
  const Text = schema({ "x +y": nullable("string"), n: "int32" });
  const path = target("a.csv");
  await fromRows(
    texts.map((text) => ({ "x +y": text, n: 1 })),
    Text,
  ).writeCsv(path, { spreadsheetSafe: true });
  expect(readFileSync(path, "utf8")).toBe(
    `\ufeff"x +y",n\n"a;=1+1",1\n"a\t@b",1\n"a| -1",1\n"a =1",1\n"a\r=1",1\n"a""b",1\na;b,1\n"",1\n,1\n`,
  );
  expect(await readCsv(path, Text).toColumn("x +y")).toEqual(texts);
  const commas = fromRows([{ t: "a,=1" }], schema({ t: "string" }));
  expect(String(await written(commas, "writeCsv", "a.tsv", { spreadsheetSafe: true }))).toBe('\ufefft\n"a,=1"\n');
});

test.each([
  ["writeCsv", readCsv, "a.csv"],
  ["writeJson", readJson, "a.json"],
] as const)("U+FEFF stays in names and values through %s", async (write, read, name) => {
  const [path, rows] = [target(name), [{ "\ufeffa": "\ufeffx", "\ufeff": "\ufeff" }]];
  await fromRows(rows, schema({ "\ufeffa": "string", "\ufeff": "string" }))[write](path);
  expect(await read(path, await inferSchema(path)).toRows()).toEqual(rows);
});

test.each([
  ["writeCsv", readCsv, "a.csv", "t\n1969-12-31T23:59:59.9999999Z\n"],
  ["writeJson", readJson, "a.jsonl", '{"t":"1969-12-31T23:59:59.9999999Z"}\n'],
] as const)("an instant before 1970 is cut towards the past, in and through %s", async (write, read, name, text) => {
  const data = read(file(name, text), schema({ t: "timestamp" }));
  expect(await data.toColumn("t")).toEqual([new Date(-1)]);
  expect(String(await written(data, write, name))).toBe(text.replace("9Z", "Z"));
});

test("a link is followed, permissions stay, and folders are made", async () => {
  const real = file("real.csv", "old");
  const link = target("link.csv");
  chmodSync(real, 0o640);
  symlinkSync(real, link);
  await numbers(1).writeCsv(link);
  expect([readFileSync(real, "utf8"), statSync(real).mode & 0o777]).toEqual(["n\n0\n", 0o640]);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  const deep = join(folder(), "it's [new]", "a*.csv");
  await numbers(1).writeCsv(deep);
  expect(await readCsv(deep, Numbers).count()).toBe(1);
});

test("what is not a file's path is refused", async () => {
  await expect(numbers(1).writeCsv(folder())).rejects.toThrow("not the path of a regular file");
  await expect(numbers(1).writeCsv("")).rejects.toThrow("Expected the path of a file");
  await expect(numbers(1).writeCsv(target("a.csv"), { delimiter: "ab" })).rejects.toThrow("'delimiter'");
});

test.runIf(process.platform === "linux")("a folder that cannot be made fails the write, and names the target", () =>
  expect(fromRows([{ n: 1 }], schema({ n: "int32" })).writeCsv("/proc/none/a.csv")).rejects.toThrow(
    "Cannot write '/proc/none/a.csv'",
  ),
);
