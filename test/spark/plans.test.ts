import { expect, test } from "vitest";
import { on, run, work } from "./cluster.js";

const rows = 200_000;
const numbers = (await work({ rows, tasks: 2 })).select((c) => ({ n: c.n, key: c.n.mod(10) }));

const planOf = async (dataset) => (await run(`EXPLAIN ${dataset.toSql("spark")}`)).join();

test.each([[["key"]], [[]]])("an as-of join by %o is a sort, and no join of pairs", async (by) => {
  const earlier = numbers.select((c) => ({ n: c.n.plus(10), key: c.key, before: c.n }));
  const joined = numbers.joinAsOf(earlier, "n", { by, suffix: "_r" });
  const plan = await planOf(joined);
  expect(plan).toContain("Window");
  expect(plan).not.toMatch(/Join|Cartesian/);
  expect(await joined.filter((c) => c.n.minus(c.before).eq(10)).count(on)).toBe(rows - 10);
});

test("distinct with keys keeps one row for each in every task, before the shuffle", async () => {
  const latest = numbers.orderBy((c) => c.n.desc()).distinct("key");
  expect(await planOf(latest)).toMatch(/WindowGroupLimit.*Partial/);
  expect(await latest.toColumn("n", on)).toEqual(Array.from({ length: 10 }, (_, back) => rows - 1 - back));
});
