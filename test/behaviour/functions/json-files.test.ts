import { readFileSync } from "node:fs";
import fc from "fast-check";
import { DataError, fromRows, readJson, schema, struct } from "pavise";
import { expect, test } from "vitest";
import { anyType } from "../../arrow/arbitrary.js";
import { file, target } from "../../files/scratch.js";
import { engine } from "../../support/engine.js";
import { untyped } from "../../support/untyped.js";
import { texts } from "./json-texts.js";

// The files are read and written by the embedded engine, and the functions run on the suite's.

const tableOf = (values: unknown[], type) =>
  untyped(fromRows)(
    values.map((value, id) => ({ id, value })),
    schema({ id: "int32", value: type }),
  );

const computed = (values: unknown[], type, compute: (column) => unknown) =>
  tableOf(values, type)
    .select((c) => ({ id: c.id, result: compute(c.value) }))
    .orderBy("id")
    .toColumn("result", { engine });

/** What `readJson` makes of the text as a column's value; undefined if it refuses it. */
async function fromFile(text: string, type): Promise<unknown> {
  const read = (record: string, columns) => untyped(readJson)(file("one.jsonl", record), schema(columns));
  try {
    const values = await read(`{"value":${text}}`, { value: type }).toColumn("value");
    // A text such as `1,"b":2` makes a valid record, but it is no value.
    JSON.parse(text.replaceAll(/NaN|Infinity/g, "1"));
    return values[0];
  } catch (error) {
    if (error instanceof DataError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

async function agreesWithFiles(type, given: string[]) {
  const expected: unknown[] = [];
  for (const text of given) expected.push(await fromFile(text, type));
  const labelled = (values: unknown[]) => values.map((value, at) => [given[at].slice(0, 200), value ?? null]);
  expect(labelled(await computed(given, "string", (text) => text.tryParseJson(type)))).toEqual(labelled(expected));
  const fitting = given.filter((_, at) => expected[at] !== undefined);
  const values = expected.filter((value) => value !== undefined);
  expect(await computed(fitting, "string", (text) => text.parseJson(type))).toEqual(values);
  return { taken: fitting.length, refused: given.length - fitting.length };
}

test.each(texts)("%s takes the texts that readJson takes", async (_, type, given) => {
  const { taken, refused } = await agreesWithFiles(type, given);
  expect(Math.min(taken, refused)).toBeGreaterThan(0);
});

const scraps = [...'"\\,:[]{}0-.e ', "null", "1.5", '"a"', '"a":1,', "\\u00e9", "\\ud800", "NaN"];

/** The text with a few characters cut out, and perhaps a scrap in their place. */
const damaged = (text: string) =>
  fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", "", "", ...scraps)).map(([place, cut, scrap]) => {
    const characters = Array.from(text);
    return characters.toSpliced(place % (characters.length + 1), cut, scrap).join("");
  });

const longFloat = /(?=[\d.]{8})\d+\.\d+/g;

const seeds = Array.from({ length: Number(process.env["PAVISE_JSON_SEEDS"] ?? 12) }, (_, seed) => seed);

test.each(seeds)("random values are written as by writeJson, and read back whole or damaged: %i", async (seed) => {
  const [{ spec, values: arbitrary }] = fc.sample(anyType(3), { seed, numRuns: 1 });
  const values = fc.sample(arbitrary, { seed, numRuns: 25 });
  const path = target("values.jsonl");
  await tableOf(values, spec).select("value").writeJson(path);
  const lines = readFileSync(path, "utf8").split("\n").slice(0, -1);
  const written = lines.map((line) => line.slice('{"value":'.length, -1));
  const found = await computed(values, spec, (value) =>
    struct({ text: value.toJson(), back: value.toJson().parseJson(spec) }),
  );
  const hasFloats = /float/.test(schema(untyped({ spec })).toString());
  // The engines may choose other last digits for a float. That both read back equal is checked below.
  const comparable = (text: string | null) =>
    (engine && hasFloats ? text?.replaceAll(longFloat, "a float") : text) ?? "null";
  expect(found.map(({ text }) => comparable(text))).toEqual(written.map(comparable));
  expect(found.map(({ back }) => back)).toEqual(values);
  await agreesWithFiles(
    spec,
    written.flatMap((text, at) => fc.sample(damaged(text), { seed: seed * 100 + at, numRuns: 1, unbiased: true })),
  );
});
