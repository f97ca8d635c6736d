import { createContext, runInContext } from "node:vm";
import { buildSync } from "esbuild";
import * as pavise from "pavise";
import { expect, test } from "vitest";
import { projectForThisFile } from "../../checker/project.js";

const { outputFiles, warnings } = buildSync({
  stdin: {
    contents: `import * as pavise from "pavise";
      import * as graphology from "pavise/graphology";
      import * as spark from "pavise/spark";
      globalThis.library = { ...pavise, ...graphology, ...spark };`,
    resolveDir: projectForThisFile(["graphology"]),
  },
  bundle: true,
  minify: true,
  platform: "browser",
  write: false,
});

// Of a browser's own globals it has just these. Arrow needs them too.
const page = createContext({ TextEncoder, TextDecoder });
runInContext(outputFiles[0].text, page);

/** The function travels as its source, so it can use nothing from here. */
const inPage = (work) => runInContext(`(${work})(library)`, page);

test("the bundle builds without a warning, and holds nothing of Node or of an engine", () => {
  expect(warnings).toEqual([]);
  expect(outputFiles[0].text).not.toMatch(/"node:\w|@duckdb|grpc|read_parquet/);
});

test("schemas, models, verbs and toSql give what they give on Node", () => {
  const work = ({ Json, Relation, count, fromRows, list, map, readCsv, schema, violations }) => {
    const User = schema({ id: "int32", name: "string", tags: list("string"), votes: map("string", "int32") });
    const users = fromRows([{ id: 1, name: "Zoë", tags: ["é"], votes: new Map([["a", 1]]) }], User).as(Json);
    const orders = readCsv("orders.csv", schema({ id: "int32", day: "date" }), { nullValues: ["-"] });
    const report = users
      .join(orders, "id")
      .filter((c) => c.name.matches(/^Z/).and(c.day.gt(new Date("2024-01-31"))))
      .groupBy("name")
      .agg(() => ({ orders: count() }))
      .as(Relation);
    const texts = [report.describe(), report.explain(), report.toSql(), report.toSql("spark")];
    return JSON.stringify([texts, report.schema, violations(Relation, User)]);
  };
  expect(inPage(work)).toBe(work(pavise));
  expect(inPage(work)).toContain("GROUP BY");
});

test.each([
  ["SchemaError", "no column 'm'", ({ fromRows, schema }) => fromRows([], schema({ n: "int32" })).select("m")],
  [
    "SchemaError",
    "&&",
    ({ fromRows, schema }) => fromRows([], schema({ n: "boolean" })).filter((c) => c.n && c.n.not()),
  ],
  ["DataError", "expected int32", ({ fromRows, schema }) => fromRows([{ n: 0.5 }], schema({ n: "int32" }))],
  ["EngineError", "needs Node", ({ readCsv }) => readCsv("a.csv")],
])("a %s says %s", (name, words, work) =>
  expect(() => inPage(work)).toThrow(expect.objectContaining({ name, message: expect.stringContaining(words) })),
);

test.each([
  ...["toRows", "toArrow", "count", "collect", "show"].map((action) => `rows.${action}()`),
  ...["Csv", "Json", "Parquet", "Arrow", "Table"].map((format) => `rows.write${format}("a")`),
  'rows.toColumn("n")',
  "rows.batches().next()",
  "rows.toRows({ engine: library.duckdb() })",
  'library.inferSchema("a.csv")',
  'library.connectSpark("sc://localhost")',
  'library.toGraphology(rows.toGraph({ source: "n", dest: "n" }))',
])("%s says that it needs Node", async (action) => {
  const rows = 'library.fromRows([{ n: 1 }], library.schema({ n: "int32" }))';
  await expect(runInContext(`((rows) => ${action})(${rows})`, page)).rejects.toMatchObject({
    name: "EngineError",
    message: expect.stringMatching(/^An action needs Node/),
  });
});
