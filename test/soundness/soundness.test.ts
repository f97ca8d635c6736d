import { expect, test } from "vitest";
import { Dataset } from "../../src/dataset.js";
import { families } from "../../src/expr/families.js";
import { Grouped } from "../../src/grouped.js";
import { duckdb } from "../../src/index.js";
import { verbsOf } from "../support/methods.js";
import { Checker } from "./check/checker.js";
import { pipelineOf, programText } from "./generate/pipeline.js";
import { wrongExpressions } from "./mistakes/expressions.js";
import { wrongCalls } from "./mistakes/verbs.js";
import { survey } from "./survey.js";

test("types, schemas and rows agree on 100 random pipelines", async () => {
  const { counts, reports } = await survey({ seed: 1, pipelines: 100, typescript: "7", shrunk: 1 });
  expect(reports.join("\n")).toBe("");
  expect(counts["planted mistakes"]).toBe(100);
  expect(counts["results compared row by row"]).toBeGreaterThan(100);
}, 600_000);

test("the generator draws every verb, method and mistake", () => {
  const drawn = Array.from({ length: 4000 }, (_, seed) => pipelineOf({ seed, onSpark: false }));
  const used = new Set(drawn.flatMap(({ uses }) => uses.map((use) => use.replace(/^\w+\./, ""))));
  const planted = new Set(drawn.flatMap(({ branches }) => branches.map(({ mistake }) => mistake)));
  const verbs = [Dataset, Grouped].flatMap(verbsOf);
  const methods = families.flatMap((family) => Object.keys(family.methods));
  expect([...verbs, ...methods, "across", "ofType", "named"].filter((name) => !used.has(name))).toEqual([]);
  expect(Object.keys({ ...wrongCalls, ...wrongExpressions }).filter((name) => !planted.has(name))).toEqual([]);
});

test("a fault is reported, and shrinks to a small program", async () => {
  const broken = duckdb();
  await broken.close();
  const checker = new Checker({ engine: broken });
  const [{ pipeline, faults }] = await checker.run([{ seed: 3, onSpark: false }]);
  const small = await checker.shrink({ pipeline, fault: faults[0] });
  expect(small.fault.kind).toBe("an action fails");
  expect(pipeline.statements.length).toBeGreaterThan(2);
  expect(programText(small.pipeline)).toMatch(/^const d1 = from\w+\(.{0,200}\);$/);
});
