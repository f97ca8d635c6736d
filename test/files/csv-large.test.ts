import fc from "fast-check";
import { readCsv, readParquet, schema } from "pavise";
import { expect, test } from "vitest";
import { defaultEngine } from "../../src/engine/duckdb/engine.js";
import { openTable, readCall } from "../../src/formats/csv/duckdb/table.js";
import { layoutOf } from "../../src/formats/csv/layout.js";
import { QuoteTracker } from "../../src/formats/csv/quotes.js";
import { inputFile } from "../../src/places/paths.js";
import { csv, dataError, target } from "./scratch.js";

const Pair = schema({ n: "float64", word: "string" });

/** 1,024 bytes. */
const filler = `1,${"x".repeat(1021)}\n`;
const latin1 = (text) => csv(Buffer.from(text, "latin1"));

/** `middle` lies past the 32 MiB that are inspected for a plan that may end early. */
const around = (middle) => latin1(`n,word\n${filler.repeat(35_000)}${middle}${filler.repeat(500)}`);
const unusual = (path, options?) => readCsv(path, Pair, options).remove((c) => c.word.startsWith("x"));

async function streamed(data) {
  const rows: unknown[] = [];
  for await (const batch of data.batches()) rows.push(...batch.toArray().map((row) => row.toJSON()));
  return rows;
}

test.each([
  ["an empty row", ",\n", []],
  ["another line end", "2,b\r\n", [{ n: 2, word: "b" }]],
  ["Windows-1252", "2,Z\xfcrich\n", [{ n: 2, word: "Zürich" }]],
  ["a decimal comma", '"2,5",b\n', [{ n: 2.5, word: "b" }]],
])("%s far into the file changes no answer", async (_, middle, rows) => {
  const path = around(middle);
  expect(await unusual(path).toRows()).toEqual(rows);
  expect(await unusual(path).limit(5).toRows()).toEqual(rows);
});

test("a write starts again too, and batches() asks for an option", async () => {
  const [path, copy] = [around("  \n2,b\n"), target("copy.parquet")];
  await unusual(path).limit(5).writeParquet(copy);
  expect(await readParquet(copy, Pair).toRows()).toEqual([{ n: 2, word: "b" }]);
  await dataError(streamed(unusual(path)), "inspectAll");
  expect(await streamed(unusual(path, { inspectAll: true }))).toEqual([{ n: 2, word: "b" }]);
});

test("a cell that does not fit far into the file has its line", async () => {
  await dataError(readCsv(around("x,b\n"), Pair).toRows(), "line 35002", '"x"');
});

test("a quote that is never closed is refused, not dropped with the rows below it", async () => {
  const path = around(`2,"b ""c""\n`);
  await dataError(unusual(path).toRows(), "line 35002", "never closed");
  await dataError(streamed(unusual(path)), "line 35002", "never closed");
});

test("a last line that is too long is refused, not dropped", async () => {
  await dataError(readCsv(csv(`n,word\n1,${"x".repeat(40 * 2 ** 20)}`), Pair).count(), "limit of 16 MiB");
});

test.each([
  ["in place", "\n"],
  ["from a tidied copy", "\r\n"],
])("lines that look like rows stay in their cell, far into a file that is read %s", async (_, lineEnd) => {
  // DuckDB cuts a file about every 16 MiB. The cell lies across the third cut.
  const word = `${"7,row\n".repeat(100_000)}7,row`;
  const path = latin1(`n,word${lineEnd}${filler.repeat(48 * 1024 - 200)}2,"${word}"\n${filler.repeat(500)}`);
  const lengths = unusual(path).select((c) => ({ n: c.n, length: c.word.length() }));
  const rows = [{ n: 2, length: word.length }];
  expect(await lengths.toRows()).toEqual(rows);
  expect(await lengths.limit(2).toRows()).toEqual(rows);
  if (lineEnd === "\n") expect(await streamed(lengths)).toEqual(rows);
});

/** DuckDB reads a file in buffers of this size. */
const buffer = 2 ** 24 + 2;

/** Rows that end `gap` bytes before the end of the `nth` buffer. */
function rowsUpTo(nth: number, gap: number, lineEnd: string): string {
  const start = `word,n${lineEnd}${`${"x".repeat(1000)},1${lineEnd}`.repeat(nth * 16_600)}`;
  return `${start}${"x".repeat(nth * buffer - gap - start.length - 2 - lineEnd.length)},1${lineEnd}`;
}

test("long rows at the end of a buffer are read once", async () => {
  const words = ["a", "b", "c"].map((letter) => letter.repeat(3000));
  const path = latin1(rowsUpTo(1, 1000, "\n") + words.map((word) => `${word},2\n`).join(""));
  expect(await unusual(path).toColumn("word")).toEqual(words);
});

test.each(["\n", "\r\n"])("empty lines of %j at the end of a buffer are skipped", async (lineEnd) => {
  const rest = `${lineEnd.repeat(3)}b,2${lineEnd}${`x,1${lineEnd}`.repeat(20_000)}`;
  const path = latin1(rowsUpTo(3, 1, lineEnd) + rest);
  expect(await unusual(path).toColumn("word")).toEqual(["b"]);
  expect(await unusual(path).limit(2).toColumn("word")).toEqual(["b"]);
});

const tableOf = async (path, session) =>
  openTable(await layoutOf(await inputFile(path), { fields: [], options: {} }), session);

test("a large file with ordinary quotes is read in parallel", async () => {
  const path = latin1(`n,word\n${filler.repeat(17_000)}2,"a, b ""c"""\n"3",""\n`);
  expect((await defaultEngine.withSession({}, (session) => tableOf(path, session))).parallel).toBe(true);
});

test("DuckDB's threads find their rows wherever the quotes are not taken for misleading", async () => {
  const text = fc.string({ unit: fc.constantFrom("a", ",", '""', " ", "\n"), maxLength: 3 });
  const cell = fc
    .oneof(
      text.map((inside) => `"${inside}"`),
      fc.constantFrom("", "a", '5"'),
    )
    .filter((one) => {
      const quotes = new QuoteTracker(",");
      quotes.push(Buffer.from(one));
      return !quotes.misleading;
    });
  await defaultEngine.withSession({}, (session) =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 3 }), async (rows) => {
        const lines = rows.map(([first, second]) => `${first},1,${second}\n`).join("");
        const table = await tableOf(csv(`a,b,c\n${lines.repeat(100)}`), session);
        const inPieces = readCall({ ...table, parallel: true }).replace(/_size = \d+/g, "_size = 71");
        expect(await session.rows(`FROM ${inPieces}`)).toEqual(await session.rows(`FROM ${readCall(table)}`));
      }),
      { numRuns: 40 },
    ),
  );
});
