import { decimal, fromRows, list, nullable, Relation, schema } from "pavise";
import { expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds } from "../../support/holds.js";

const [text, float] = [nullable("string"), nullable("float64")];
const Summary = schema({
  name: "string",
  type: "string",
  count: "int64",
  nulls: "int64",
  distinct: nullable("int64"),
  least: text,
  greatest: text,
  mean: float,
  deviation: float,
  q1: float,
  median: float,
  q3: float,
});
const noFigures = { mean: null, deviation: null, q1: null, median: null, q3: null };
const noValues = { distinct: null, least: null, greatest: null, ...noFigures };

const rows = fromRows(
  [
    { n: 2, day: new Date("2024-03-10"), bytes: Uint8Array.of(255), tags: null },
    { n: 10, day: new Date("2024-03-10"), bytes: Uint8Array.of(0), tags: [] },
    { n: 6, day: new Date("2023-01-01"), bytes: Uint8Array.of(0), tags: ["a"] },
    { n: null, day: new Date("2024-03-10"), bytes: Uint8Array.of(0), tags: [] },
  ],
  schema({ n: nullable("int8"), day: "date", bytes: "binary", tags: nullable(list("string")) }),
);

test("a row for each column, in their order", () =>
  holds(rows.summary(), Summary, [
    {
      name: "n",
      type: "int8 | null",
      count: 3n,
      nulls: 1n,
      distinct: 3n,
      least: "2",
      greatest: "10",
      mean: 6,
      deviation: 4,
      q1: 4,
      median: 6,
      q3: 8,
    },
    {
      name: "day",
      type: "date",
      count: 4n,
      nulls: 0n,
      distinct: 2n,
      least: "2023-01-01",
      greatest: "2024-03-10",
      ...noFigures,
    },
    {
      name: "bytes",
      type: "binary",
      count: 4n,
      nulls: 0n,
      distinct: 2n,
      least: "AA==",
      greatest: "/w==",
      ...noFigures,
    },
    { name: "tags", type: "list<string> | null", count: 3n, nulls: 1n, ...noValues },
  ]));

test("without rows there are only counts", () =>
  holds(rows.limit(0).select("day", { x: 1 }).as(Relation).summary(), Summary, [
    { name: "day", type: "date", count: 0n, nulls: 0n, ...noValues, distinct: 0n },
    { name: "x", type: "float64", count: 0n, nulls: 0n, ...noValues, distinct: 0n },
  ]));

test("extreme values do not fail it", async () => {
  const most = "9".repeat(38);
  const extreme = fromRows(
    [
      { d: most, f: NaN },
      { d: most, f: -Infinity },
    ],
    schema({ d: decimal(38, 0), f: "float64" }),
  );
  expect(await extreme.summary().select("least", "greatest", "mean").toRows({ engine })).toEqual([
    { least: most, greatest: most, mean: expect.closeTo(1e38, -25) },
    { least: "-Infinity", greatest: "NaN", mean: NaN },
  ]);
});
