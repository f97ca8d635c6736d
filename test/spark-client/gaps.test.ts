import { readFileSync } from "node:fs";
import { EngineError, SchemaError, readArrow, readCsv, readJson, schema, udf } from "pavise";
import { readTable } from "pavise/spark";
import { expect, test } from "vitest";
import { failureOf } from "./failure.js";
import { mockSpark, numbers } from "./mock-server.js";

const N = schema({ n: "int32" });
const doubled = numbers.add("twice", (c) => udf([c.n], "int32", (n) => 2 * n));

const manual = readFileSync(new URL("../../docs/spark.md", import.meta.url), "utf8");
const section = manual.split("## What Spark cannot run")[1].split("\n## ")[0].replaceAll("`", "");
const documented = [...section.matchAll(/^\| (.*?) +\| (.*?) +\|$/gm)].slice(2);

const refusals = [
  ["udf", "add at", (on) => doubled.orderBy("n").limit(1).toRows(on)],
  ["readArrow", "readArrow at", (on) => numbers.join(readArrow("a.arrow", N), "n").toRows(on)],
  ["readCsv", "option 'skipLines'", (on) => readCsv("a.csv", N, { delimiter: ";", skipLines: 1 }).count(on)],
  ["readJson", "option 'records'", (on) => readJson("a.json", N, { records: "items" }).count(on)],
  ["writeCsv", "in writeCsv", (on) => numbers.writeCsv("a.csv", on)],
  ["writeJson", "in writeJson", (on) => numbers.writeJson("a.json", on)],
  ["writeArrow", "in writeArrow", (on) => numbers.writeArrow("a.arrow", on)],
] as const;

test.each(refusals)(
  "%s (%s) is refused with the manual's way out before anything is sent",
  async (name, step, action) => {
    const spark = await mockSpark();
    const engine = await spark.connect();
    spark.calls.length = 0;
    const error = await failureOf(action({ engine }));
    const [, , wayOut] = documented.find(([, what]) => what.includes(name));
    expect(error).toBeInstanceOf(EngineError);
    expect(error.message).toContain(`: ${wayOut}\n`);
    expect(error.message).toContain(step);
    expect(spark.calls).toEqual([]);
  },
);

test("a refusal gives the line that added the step", async () => {
  const error = await failureOf(doubled.limit(1).toRows({ engine: await (await mockSpark()).connect() }));
  const line = Number(/gaps\.test\.ts:(\d+)/.exec(error.message)?.[1]);
  expect(readFileSync(new URL(import.meta.url), "utf8").split("\n")[line - 1]).toContain("const doubled");
});

test("a udf whose result nothing reads is no obstacle", async () => {
  expect(await doubled.select("n").toRows({ engine: await (await mockSpark()).connect() })).toEqual([{ n: 0 }]);
});

test("each gap in the manual has a test above", () =>
  expect(documented.filter(([, what]) => !refusals.some(([name]) => what.includes(name)))).toEqual([]));

test("a table needs a name and a Spark engine", async () => {
  expect(() => readTable("a..b", N)).toThrow(SchemaError);
  expect(() => readTable("", N)).toThrow("is not the name of a table");
  await expect(readTable("orders", N).toRows()).rejects.toThrow("Spark");
  await expect(numbers.writeTable("orders", {} as never)).rejects.toThrow("Spark");
});
