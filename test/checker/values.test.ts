import { compileFunction } from "node:vm";
import * as pavise from "pavise";
import { expect, test } from "vitest";
import { editorIn } from "../../bench/checker/editor.js";
import { checkerIn } from "../../bench/checker/instantiations.js";
import { parseTime } from "../../src/schema/iso-time.js";
import { timeTexts } from "../support/time-texts.js";
import { projectForThisFile } from "./project.js";

const project = projectForThisFile();
const editor = editorIn(project);
const names = Object.keys(pavise);

const setting = `
const Visit = schema({ id: "int64", day: "date", name: nullable("string"), stay: nullable({ at: list("timestamp") }) });
const visits = fromRows([], Visit);
const [noText, noNumber, nullText] = [["a"].at(1), [1].at(1), ["a"].at(1) ?? null];
`;
const head = `import { ${names.join(", ")} } from "pavise";${setting}`;

/** A step with «…» around what the compiler underlines, its sentence, and the run time's if that is another. */
const refusals: [step: string, sentence: string, atRunTime?: string][] = [
  [`Visit.extend(«{ day: "string" }»)`, "'day' is there already: omit it first"],
  [`Visit.pick("id", «"dya"»)`, "There is no column 'dya'"],
  [`Visit.omit(«"stay.at"», "id")`, "There is no column 'stay.at'"],
  [`Visit.pick("id").omit(«"id"»)`, "At least one attribute is needed: omit fewer columns"],

  [`visits.filter((c) => c.day.gte(«"yesterday"»))`, "'yesterday' is no date: write one in ISO 8601"],
  [`visits.filter((c) => c.day.between("2024-01-01", «"2024-13-01"»))`, "'2024-13-01' is no date"],
  [`visits.filter((c) => c.day.isIn(«["2024-01-01", "2024-01-01T00:00"]»))`, "'2024-01-01T00:00' is no date"],
  [`visits.add("x", (c) => c.day.since(«"then"», "day"))`, "'then' is no date"],
  [`visits.add("x", (c) => coalesce(c.day, «"never"»))`, "'never' is no date"],
  [`visits.add("x", (c) => c.stay.fillNull(«{ at: ["noon"] }»))`, "'noon' is no timestamp"],
  [`visits.add("x", lit(«"noon"», nullable("timestamp")))`, "'noon' is no timestamp"],
  [`visits.groupBy("id").pivot("day", «["Monday"]», () => count())`, "'Monday' is no date"],
  [`fromRows([{ id: 1, day: "2024-02-29" }, { id: 2, «day»: "2023-02-29" }], Visit)`, "'2023-02-29' is no date"],
  [`fromRows([{ id: 1, day: "2024-02-29", stay: { at: [«"noon"»] } }], Visit)`, "'noon' is no timestamp"],
  [`fromColumns({ id: [1], day: [«"today"»] }, Visit)`, "'today' is no date"],
  [`fromTuples([[1, «"today"»]], Visit.pick("id", "day"))`, "'today' is no date"],

  [
    `fromRows([{ id: 1 }, { «id»: "2" }], Visit.pick("id"))`,
    "not assignable to type 'number | bigint'",
    "expected int64",
  ],
  [`fromRows([«{ id: 1 }»], Visit)`, "Property 'day' is missing", "expected date"],
  [
    `fromRows(«["1"].map((id) => ({ id }))», Visit.pick("id"))`,
    "'id' must be int64, but may be a string",
    "expected int64",
  ],
  [
    `fromRows(«new Set([{ stay: { at: [1] } }])», Visit.pick("stay"))`,
    "'stay.at[]' must be timestamp, but may be a number",
    "expected timestamp",
  ],
  [`fromColumns({ «id»: new Set([null]) }, Visit.pick("id"))`, "'id' must be int64, but may be null", "expected int64"],
  [`fromTuples([[1], [«true»]], Visit.pick("id"))`, "not assignable to type 'number | bigint'", "expected int64"],
  [`fromTuples(«new Set([[true]])», Visit.pick("id"))`, "Each tuple is an array of values", "expected int64"],

  [`fromRows(«[]»)`, "There is no value to tell the columns by: pass a schema"],
  [`fromRows(«[1]»)`, "Without a schema, each row is a plain object"],
  [`fromRows(«[{ a: { b: null } }]»)`, "'a.b' has no value to tell its type by: pass a schema"],
  [`fromRows(«[{ a: [] }]»)`, "'a[]' has no value to tell its type by"],
  [`fromRows(«[{ a: 1 }, { a: 1n }]»)`, "'a' has values of several types: convert them to one, or pass a schema"],
  [`fromRows(«[{ a: new Set([1]) }]»)`, "'a' holds a value that is not plain data"],
  [`fromRows(«[{ a: new Map([[[1], 1]]) }]»)`, "'a (a key)' holds a value that is not plain data"],
  [`fromColumns(«{ a: [] }»)`, "'a' has no value to tell its type by"],
  [`fromColumns(«{ a: "text" }»)`, "'a' is no array", "expected an array"],
  [`fromTuples(«[[1], ["x"]]», ["a"])`, "'a' has values of several types"],
  [`fromTuples(«[[1]]», ["a", "b"])`, "one value for each name", "expected an array of 2 values"],
  [`fromTuples([[1, 2]], «["a", "a"]»)`, "'a' would be there twice"],
  [`fromTuples([[1]], «[]»)`, "fromTuples takes a schema or the names of the columns"],

  [`visits.filter((c) => c.name.eq(«noText»))`, "as in and(x === undefined ? undefined : c.a.eq(x))"],
  [`visits.filter((c) => c.id.between(0, «noNumber»))`, "Nothing compares with undefined: test the value first"],
  [
    `visits.filter((c) => c.name.eq(«nullText»))`,
    "test it first, or use eqNullSafe",
    "eqNullSafe for a value that may be null",
  ],
  [`visits.filter((c) => c.name.isIn(«[noText]»))`, "isIn takes no null and no undefined: filter them out"],
  [`visits.filter((c) => c.name.includes(«noText»))`, "A value cannot be undefined: test it first"],
  [`visits.add("x", (c) => c.id.plus(«noNumber»))`, "A value cannot be undefined"],
  [`visits.add("x", (c) => c.name.fillNull(«noText»))`, "A value cannot be undefined"],
  [`visits.add("x", (c) => coalesce(c.name, «noText»))`, "A value cannot be undefined"],
  [`visits.add("x", lit(«noText»))`, "A value cannot be undefined"],
  [`visits.filter((c) => c.name.includes(«nullText»))`, "This value may be null: test it first", "give it a type"],
];

const code = (step: string) => step.replaceAll(/[«»]/g, "");
const firstLine = head.split("\n").length - 1;
const errors = editor.errors(head + refusals.map(([step]) => `${code(step)};`).join("\n"));

test.each(refusals.map((refusal, index) => [refusal[0], refusal, index] as const))(
  "%s is one short error, and is refused at run time",
  (step, [, sentence, atRunTime = sentence], index) => {
    const found = errors.filter(({ line }) => line === firstLine + index);
    expect(found).toMatchObject([{ at: /«(.*)»/.exec(step)[1], message: expect.stringContaining(sentence) }]);
    expect(found[0].message.split("\n").length).toBeLessThanOrEqual(2);
    expect(() => compileFunction(setting + code(step), names)(...Object.values(pavise))).toThrow(atRunTime);
  },
);

test.each(["date", "timestamp"] as const)("the compiler and the run time take the same text for a %s", (kind) => {
  const calls = timeTexts.map((text) => `lit(${JSON.stringify(text)}, "${kind}");`);
  const wrong = editor.errors(head + calls.join("\n")).map(({ line }) => timeTexts[line - firstLine]);
  expect(wrong).toEqual(timeTexts.filter((text) => !parseTime(text, kind)));
});

test("the compiler points from a spread schema to extend", () =>
  expect(editor.errors(`${head}schema({ ...Visit, n: "int8" });`)).toMatchObject([
    { message: expect.stringContaining("cannot be spread: use extend") },
  ]));

test("a derived schema has a flat hover, and its names complete", () => {
  const { type } = editor.hover(`${head}const Sm¦all = Visit.omit("stay").extend({ n: "int8" }).pick("id", "n");`);
  expect(type).toBe('const Small: Schema<{ id: "int64"; n: "int8"; }>');
  expect(editor.completions(`${head}Visit.pick("id", "¦")`)).toEqual(expect.arrayContaining(["day", "name"]));
  expect(editor.completions(`${head}Visit.omit("¦")`)).toEqual(expect.arrayContaining(["day", "name"]));
});

test("the editor offers a row's keys, and the option int64", () => {
  expect(editor.completions(`${head}fromRows([{ id: 1, ¦ }], Visit)`)).toEqual(["day", "name", "stay"]);
  expect(editor.completions(`${head}visits.toRows({ ¦ })`)).toContain("int64");
  expect(editor.completions(`${head}visits.toRows({ int64: "¦" })`)).toEqual(["bigint", "number"]);
});

test.each([", Visit", ""])("a thousand rows that are written out cost in line with their number (%j)", (schema) => {
  const check = checkerIn(project);
  const cost = (length: number) => {
    const day = (index: number) => new Date(index * 86_400_000).toISOString().slice(0, 10);
    const rows = Array.from({ length }, (_, id) => `{ id: ${id}, day: "${day(id)}", name: "n${id}" }`);
    const { errors, instantiations } = check(`${head}fromRows([${rows.join()}]${schema});`);
    expect(errors).toEqual([]);
    return instantiations;
  };
  expect(cost(1000)).toBeLessThan(10 * cost(100));
});
