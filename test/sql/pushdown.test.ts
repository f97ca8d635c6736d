import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { and, count, fromRows, fromTuples, lit, nullable, readParquet, schema } from "pavise";
import { afterAll, beforeAll, expect, test } from "vitest";
import { defaultEngine } from "../../src/engine/duckdb/engine.js";
import { frameKey } from "../../src/plan/frame.js";
import { sourcesRead } from "../../src/plan/usage.js";
import { compile } from "../../src/sql/compile.js";
import { duckdbDialect } from "../../src/sql/duckdb/dialect.js";
import { untyped } from "../support/untyped.js";

const folder = await mkdtemp(join(tmpdir(), "pavise-pushdown-"));
const file = join(folder, "rows.parquet");
const Row = schema({ id: "int32", text: "string", price: nullable("float64"), user: { age: "int32", name: "string" } });
const data = readParquet(file, Row);

beforeAll(() => {
  const rows = Array.from({ length: 20 }, (_, id) => ({ id, text: `${id}`, price: id, user: { age: id, name: "n" } }));
  return fromRows(rows, Row).writeParquet(file);
});
afterAll(() => rm(folder, { recursive: true }));

/** The operators of DuckDB's physical plan. */
function operatorsOf(dataset) {
  const { plan } = dataset[frameKey];
  return defaultEngine.withSession({}, async (session) => {
    const scans = new Map();
    for (const read of sourcesRead(plan))
      scans.set(read.source, (await untyped(read.source).format.duckdb({ ...read, plan, session })).sql);
    const sql = compile(plan, duckdbDialect, { scan: ({ source }) => scans.get(source), udf: () => "" });
    const [{ explain_value: json }] = await session.rows(`EXPLAIN (FORMAT json) ${sql}`);
    const operators = JSON.parse(json as string);
    for (const operator of operators) operators.push(...operator.children);
    return operators;
  });
}

/** A scan calls the columns of its file p0, p1, … */
const scansOf = async (dataset) =>
  (await operatorsOf(dataset)).filter(({ name }) => name.includes("PARQUET")).map((scan) => scan.extra_info);

const before = {
  nothing: data,
  "a column that can fail": data.add("n", (c) => c.text.cast("int32").plus(c.id)),
  "a filter that can fail": data.filter((c) => c.text.cast("int32").gt(0)),
  "a sort": data.orderBy("price"),
  "a union of steps with themselves": ((shared) => shared.union(shared))(
    data.filter((c) => c.text.ne("3")).add("one", lit(1)),
  ),
  "a grouping": data.groupBy("id").agg(() => ({ rows: count() })),
  distinct: data.distinct(),
  "a join": data.join(data.select("id", { other: "text" }), "id"),
  "nest and flatten": data.nest("both", ["id", "text"]).flatten("both"),
};

test.each(Object.keys(before))("a filter reaches the scan through %s", async (name) => {
  const scans = await scansOf(before[name].filter((c) => c.id.gt(15)));
  expect(scans.length).toBeGreaterThan(0);
  for (const scan of scans) expect(String(scan.Filters)).toMatch(/p0 > 15/);
});

test("a filter on a field of a new struct reaches the scan, also when a field beside it has changed", async () => {
  const nested = data.nest("both", ["id", "text"]).update("both.text", (text) => text.cast("int32"));
  const [scan] = await scansOf(nested.filter((c) => c.both.id.gt(15)));
  expect(String(scan.Filters)).toMatch(/p0 > 15/);
});

test("each condition of and reaches the scan, also beside one that can fail", async () => {
  const [scan] = await scansOf(data.filter((c) => and(c.id.gt(15), null, c.text.cast("int32").gt(0), c.price.lt(18))));
  expect(String(scan.Filters)).toMatch(/p0 > 15/);
  expect(String(scan.Filters)).toMatch(/p2 < 18/);
});

test("a comparison with a time as text reaches the scan", async () => {
  const Visit = schema({ day: "date", at: "timestamp" });
  const path = join(folder, "visits.parquet");
  await fromTuples(
    [
      ["2024-01-01", "2024-01-01"],
      ["2024-03-01", "2024-03-01"],
    ],
    Visit,
  ).writeParquet(path);
  const late = readParquet(path, Visit).filter((c) =>
    c.day.gte("2024-02-01").and(c.at.gt("2024-02-01T00:00:00.000001Z")),
  );
  const [scan] = await scansOf(late);
  expect(String(scan.Filters)).toMatch(/p0 >= .*2024-02-01/);
  expect(String(scan.Filters)).toMatch(/p1 >= .*2024-02-01 00:00:00.000001/);
});

test("a scan reads only the columns that the result needs", async () => {
  const [scan] = await scansOf(
    data
      .add("n", (c) => c.text.cast("int32"))
      .orderBy("id")
      .select("price"),
  );
  expect([scan.Projections].flat().toSorted((a, b) => a.localeCompare(b))).toEqual(["p0", "p2"]);
});

test("a sort that nothing shows is left out, and one before a limit keeps only the top rows", async () => {
  const namesOf = async (dataset) => (await operatorsOf(dataset)).map(({ name }) => name);
  expect(
    await namesOf(
      data
        .orderBy("id")
        .groupBy("text")
        .agg(() => ({ rows: count() })),
    ),
  ).not.toContain("ORDER_BY");
  expect(await namesOf(data.orderBy("price").drop("price").limit(3))).toContain("TOP_N");
  expect(await namesOf(data.orderBy("id"))).toContain("ORDER_BY");
});

test("a join on a key that can fail is still a hash join", async () => {
  const joined = data
    .filter((c) => c.id.gt(3))
    .join(data.select({ key: "id" }), (l, r) => l.text.cast("int32").eq(r.key));
  expect((await operatorsOf(joined)).map(({ name }) => name)).toContain("HASH_JOIN");
});

test("an as-of join sorts its sides, however few rows DuckDB expects of them", async () => {
  const joined = data.select("id").joinAsOf(data.select("id", "price"), "id");
  const names = (await operatorsOf(joined)).map(({ name }) => name);
  expect(names.filter((name) => name.includes("JOIN"))).toEqual(["ASOF_JOIN"]);
});
