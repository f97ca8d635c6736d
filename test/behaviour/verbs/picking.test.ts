import { fromColumns, fromRows, map, nullable, schema } from "pavise";
import { describe, expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds, refused } from "../../support/holds.js";
import { Item, items, itemsWith, people } from "./data.js";

const numbers = fromColumns({ n: Int32Array.from({ length: 10_000 }, (_, n) => n) }, schema({ n: "int32" }));
const newestFirst = items.orderBy((c) => c.id.desc());

describe("distinct with keys", () => {
  test("keeps the first row of each, in order, with null as one key", () =>
    holds(newestFirst.remove((c) => c.id.eq(4)).distinct("kind"), Item, itemsWith(6, 5, 1)));

  test("takes NaN as one key, and -0 as 0", async () =>
    expect(await items.orderBy("id").distinct("size").toColumn("id", { engine })).toEqual([1, 2, 3, 4]));

  test("takes several keys, and paths", async () => {
    expect(await newestFirst.distinct("kind", "size").count({ engine })).toBe(6);
    expect(await people.orderBy("id").distinct("user.address.zip").toColumn("id", { engine })).toEqual([1, 2]);
  });

  test.skipIf(engine)("goes by the source's order", () => holds(items.distinct("kind"), Item, itemsWith(1, 2, 3)));

  test("is not passed by a later filter", async () => {
    const early = newestFirst.distinct("kind").filter((c) => c.id.lt(5));
    expect(await early.toColumn("id", { engine })).toEqual([4]);
  });

  test("allows a map beside the keys", async () => {
    const rows = fromRows(
      [1, 1].map((id) => ({ id, m: new Map() })),
      schema({ id: "int32", m: map("string", "int32") }),
    );
    expect(await rows.distinct("id").toRows({ engine })).toEqual([{ id: 1, m: new Map() }]);
  });
});

describe("limit with an offset", () => {
  test("gives a page", () => holds(newestFirst.limit(2, { offset: 1 }), Item, itemsWith(5, 4)));

  test("counts from the rows of an earlier limit", () =>
    holds(newestFirst.limit(4, { offset: 1 }).limit(2 ** 40, { offset: 2 }), Item, itemsWith(3, 2)));

  test("may be past the end", async () => {
    expect(await items.limit(3, { offset: 5 }).count({ engine })).toBe(1);
    expect(await items.limit(3, { offset: 6 }).toRows({ engine })).toEqual([]);
  });
});

describe.each([
  ["a source", numbers],
  ["groups", numbers.groupBy("n").count().select("n")],
])("a sample of %s", (_, rows) => {
  const drawn = async (options: { rows: number; seed?: number }) =>
    new Set(await rows.sample(options).toColumn("n", { engine }));

  test("has the number of rows, or all that there are", async () => {
    expect((await drawn({ rows: 100 })).size).toBe(100);
    expect((await drawn({ rows: 2 ** 40, seed: 1 })).size).toBe(10_000);
  });

  test("repeats with a seed, and is unrelated to that of another", async () => {
    const [once, again, other] = [
      await drawn({ rows: 5000, seed: 1 }),
      await drawn({ rows: 5000, seed: 1 }),
      await drawn({ rows: 5000, seed: 2 }),
    ];
    expect(again).toEqual(once);
    // Ten standard deviations, here and below.
    expect(Math.abs([...once].filter((n) => other.has(n)).length - 2500)).toBeLessThan(250);
    expect(Math.abs([...once].filter((n) => n < 5000).length - 2500)).toBeLessThan(250);
  });

  test("keeps each row with the chance of the fraction", async () => {
    const sizes = [0, 0.1, 1].map((fraction) => [rows.sample({ fraction }), rows.sample({ fraction, seed: -3 })]);
    const [none, some, all] = await Promise.all(
      sizes.map((both) => Promise.all(both.map((one) => one.count({ engine })))),
    );
    expect([none, all]).toEqual([
      [0, 0],
      [10_000, 10_000],
    ]);
    for (const size of some) expect(Math.abs(size - 1000)).toBeLessThan(300);
  });

  test("is the same whatever later steps read or keep", async () => {
    const some = rows.add("odd", (c) => c.n.mod(2)).sample({ fraction: 0.1, seed: 7 });
    const all = await some.toRows({ engine });
    expect(await some.count({ engine })).toBe(all.length);
    const late = await some.filter((c) => c.n.gt(5000)).toColumn("n", { engine });
    expect(new Set(late)).toEqual(new Set(all.map(({ n }) => n).filter((n) => n > 5000)));
  });

  test("without a seed is one sample for each use in a plan", async () => {
    const some = rows.sample({ fraction: 0.5 });
    expect(await some.except(some).count({ engine })).toBe(0);
  });
});

describe("a sample", () => {
  test.each([{ rows: 50 }, { rows: 50, seed: 1 }])("of %o keeps the order", async ({ rows, seed }) => {
    const values = await numbers
      .orderBy((c) => c.n.desc())
      .sample({ rows, seed })
      .toColumn("n", { engine });
    expect(values).toEqual(values.toSorted((a, b) => b - a));
    expect(values[0] - values[49]).toBeGreaterThan(5000);
  });

  test("draws equal rows one by one", async () => {
    const equal = numbers.orderBy("n").select({ same: 1 });
    expect(Math.abs((await equal.sample({ fraction: 0.5, seed: 1 }).count({ engine })) - 5000)).toBeLessThan(500);
  });

  test("takes rows of any type", async () => {
    const rows = fromRows([{ m: new Map([["a", 1]]) }, { m: null }], schema({ m: nullable(map("string", "int32")) }));
    const pairs = people.join(rows, [], { how: "cross" }).sample({ rows: 5, seed: 1 });
    expect(await pairs.toRows({ engine })).toHaveLength(5);
  });

  test("needs a size that makes sense", () => {
    refused(() => items.sample({ fraction: NaN }), "from 0 to 1");
    refused(() => items.sample({ rows: 1, seed: Infinity }), "seed is a whole number");
  });
});
