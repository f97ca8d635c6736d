import { compileFunction } from "node:vm";
import * as pavise from "pavise";
import { toGraphology } from "pavise/graphology";
import { expect, test } from "vitest";
import { editorIn } from "../../bench/checker/editor.js";
import { Actions } from "../../src/actions.js";
import { Dataset } from "../../src/dataset.js";
import { Grouped } from "../../src/grouped.js";
import { methodsOf, verbsOf } from "../support/methods.js";
import { projectForThisFile } from "./project.js";

const setting = `
const Row = schema({ a: "int32", ns: list("int32"), at: "timestamp" });
const Other = schema({ b: "int32" });
const d = fromRows([{ a: 1, ns: [2], at: new Date(0) }], Row);
const [a, big] = [col("a", "int32"), col("a", "int32").gt(1)];
`;

const refused = [
  [`d.filter((c) => c.a.gt(1), (c) => c.a.lt(3))`, "filter takes at most 1 argument: combine conditions"],
  [`d.limit(1, 1)`, "limit takes the options { offset }"],
  [`d.summary("a")`, "summary takes no arguments"],
  [`d.ensure(big, big)`, "combine conditions"],
  [`d.add({ b: 1 }, { c: 2 })`, "Expected the name of a column"],
  [`ofType("int32", "int64")`, "a selector for each type"],
  [`d.union(d, d)`, "once for each dataset"],
  [`d.join(d, "a", { how: "semi" }, 1)`, "join takes at most 3 arguments"],
  [`d.join(fromRows([], Other), big, big)`, "join takes the options"],
  [`d.groupBy("a").agg(() => ({ n: count() }), () => ({ m: count() }))`, "from one callback"],
  [`d.agg((c) => ({ n: count(c.a) }))`, "c.price.count()"],
  [`rank({ orderBy: a })`, ".over("],
  [`when(big, 1, 0)`, ".otherwise(…)"],
  [`when(big, 1).when(big, 2, 0)`, "when takes at most 2 arguments"],
  [`when(big, 1).otherwise(2, 0)`, "otherwise takes at most 1 argument"],
  [`d.orderBy(a.desc({ null: "first" }))`, "A direction takes"],
  [`d.orderBy(a.desc(undefined, a))`, "A direction takes"],
  [`d.add("x", (c) => c.ns.sort(c.a.desc()))`, "Expected options"],
  [`d.add("x", a.sum().over(a.desc()))`, "over takes"],
  [`d.add("x", a.sum().over({ rows: { preceding: 1, folowing: 1 } }))`, "{ preceding, following }"],
  [`list("int32", 3)`, "list takes at most 1 argument"],
  [`readParquet("a.parquet", Row, { header: true })`, "readParquet takes at most 2 arguments"],
  [`defineModel("Mine", { require: { a: "int32" } })`, "has no 'require'"],
  [`schema({ ...Row, extra: "string" })`, "cannot be spread"],
  [`schema({ ...Row, ...Other })`, "cannot be spread"],
  [`schema({ inner: { ...Row, extra: "string" } })`, "cannot be spread for 'inner'"],
  [`nullable({ ...Row, extra: list("string") })`, "cannot be spread"],
  [`fromRows([], { ...Row, extra: "string" })`, "cannot be spread"],
  [`operator(Raw, { ...Row, extra: "string" }, (e) => e)`, "cannot be spread"],
  [`defineModel("Mine", { requires: { ...Row, extra: "string" } })`, "cannot be spread"],
];

const accepted = [
  `[Row, Other].map(nullable).map(list)`,
  `Array.from([Row, Other], list)`,
  `new Set([Row]).forEach(nullable)`,
  `[2, 4].map(ntile)`,
  `d.filter([1, 2].map(a.eq).reduce((x, y) => x.or(y)))`,
  `[1, 2].map(d.limit.bind(d))`,
  `d.groupBy("at").pivot("a", [1], count)`,
  `schema({ inner: { ...Row }, fields: "string" })`,
];

const names = Object.keys(pavise);
const run = (code: string) => compileFunction(`${setting}return ${code}`, names)(...Object.values(pavise));

const head = `import { ${names.join(", ")}, type Declared, type Schema } from "pavise";${setting}
const generic = <T extends Declared, S>(type: T, row: Schema<S>) => [nullable(type), list(row), schema({ type, row })];
${accepted.join(";\n")};
`;

test("the compiler refuses each, and nothing else", () => {
  const steps = refused.map(([step]) => step);
  const errors = editorIn(projectForThisFile()).errors(head + steps.join(";\n"));
  const lines = (head + steps.join("\n")).split("\n");
  expect([...new Set(errors.map(({ line }) => lines[line]))]).toEqual(steps);
});

test.each(refused)("%s is refused at run time", (step, words) => {
  expect(() => run(step)).toThrow(pavise.SchemaError);
  expect(() => run(step)).toThrow(words);
});

test.each([...accepted, `d.limit(1, undefined)`, `count(undefined)`])("%s is accepted", (code) =>
  expect(() => run(code)).not.toThrow(),
);

test("a spread that the compiler lets pass is refused too", () => {
  expect(() => run(`schema({ ...Row, fields: "string" })`)).toThrow("cannot be spread");
  expect(() => run(`list({ ...nullable(Row), extra: "string" })`)).toThrow("cannot be spread");
});

test("reduce cannot lose its items to a method", () =>
  expect(() => run(`d.filter([big, big.not()].reduce(big.and))`)).toThrow("at most 1 argument"));

const many = Array.from({ length: 5 }, () => "x");

test("every function and verb counts its arguments, unless it takes any number", async () => {
  const d = run("d");
  const calls = [
    ...Object.entries(pavise).filter(([name, value]) => typeof value === "function" && !name.endsWith("Error")),
    ...verbsOf(Dataset).map((name) => [name, (...args) => d[name](...args)]),
    ...verbsOf(Grouped).map((name) => [name, (...args) => d.groupBy("a")[name](...args)]),
  ];
  const uncounted = [];
  for (const [name, call] of calls) {
    const said = await (async () => call(...many))().then(() => "", String);
    if (!/takes (no|at most \d) argument/.test(said)) uncounted.push(name);
  }
  const anyNumber = "and array coalesce concat distinct drop dropNulls greatest groupBy least or orderBy select";
  expect(new Set(uncounted)).toEqual(new Set(anyNumber.split(" ")));
});

test.each([...methodsOf(Actions), "collect"])("%s refuses them with a TypeError", async (name) => {
  const d = run("d");
  const call = async () => d[name](...many);
  await expect(call()).rejects.toBeInstanceOf(TypeError);
  await expect(call()).rejects.toThrow(`${name} takes`);
});

test("so do toGraphology, and the writers for options that they lack", async () => {
  await expect(toGraphology(run("d"), {}, 1)).rejects.toThrow("toGraphology takes at most 2 arguments");
  await expect(run(`d.writeTable("t", { mode: "append" })`)).rejects.toThrow('no option "mode"');
  await expect(run(`d.select("a").writeCsv("unwritten.csv", true)`)).rejects.toThrow("an object of options");
});
