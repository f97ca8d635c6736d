import { count, decimal, fromColumns, fromTuples, list, nullable, rank, schema, type TimeUnit } from "pavise";
import { expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds, refused } from "../../support/holds.js";

const [int, long] = [nullable("int32"), nullable("int64")];
const sales = fromTuples(
  [
    [1, new Date("2024-01-01"), 1, "a"],
    [2, new Date("2024-01-07"), 2, "b"],
    [3, new Date("2024-01-07"), 4, "a"],
    [4, new Date("2024-01-08"), 8, "a"],
    [5, new Date("2024-03-01"), 16, "a"],
  ],
  schema({ id: "int32", day: "date", n: "int32", shop: "string" }),
).orderBy("id");

test("a range goes by the key's value, and is nullable exactly when it leaves out the current row", async () => {
  const preceding = sales.columns.length + 2;
  await holds(
    sales.select((c) => ({
      week: c.n.sum().over({ orderBy: c.day, range: [-6, 0], unit: "day" }),
      down: c.n.sum().over({ orderBy: [c.day.desc()], range: { preceding }, unit: "day" }),
      earlier: c.n.sum().over({ partitionBy: c.shop, orderBy: c.day, range: [-1, -1], unit: "week" }),
      larger: c.n.sum().over({ orderBy: c.n, range: [3, 1e40] }),
      counted: count().over({ orderBy: c.n, range: [1, 3] }),
    })),
    schema({ week: "int64", down: "int64", earlier: long, larger: long, counted: "int64" }),
    [
      { week: 1n, down: 7n, earlier: null, larger: 28n, counted: 2n },
      { week: 7n, down: 14n, earlier: null, larger: 24n, counted: 1n },
      { week: 7n, down: 14n, earlier: null, larger: 24n, counted: 0n },
      { week: 14n, down: 8n, earlier: 1n, larger: 16n, counted: 0n },
      { week: 16n, down: 16n, earlier: null, larger: null, counted: 0n },
    ],
  );
});

test("first, last and toList go by the key, and then by the order that the rows have", async () => {
  await holds(
    sales
      .orderBy((c) => c.id.desc())
      .select((c) => {
        const rest = { orderBy: c.day, range: [0, "unbounded"], unit: "day" } as const;
        return {
          first: c.id.first().over(rest),
          last: c.id.last().over({ ...rest, range: [-9, -1] }),
          all: c.id.toList().over(rest),
          firstB: c.id.first().where(c.shop.eq("b")).over(rest),
          early: c.id.toList().where(c.id.lt(4)).over(rest),
        };
      }),
    schema({ first: "int32", last: int, all: list("int32"), firstB: int, early: nullable(list("int32")) }),
    [
      { first: 5, last: null, all: [5], firstB: null, early: null },
      { first: 4, last: 2, all: [4, 5], firstB: null, early: null },
      { first: 3, last: 1, all: [3, 2, 4, 5], firstB: 2, early: [3, 2] },
      { first: 3, last: 1, all: [3, 2, 4, 5], firstB: 2, early: [3, 2] },
      { first: 1, last: null, all: [1, 3, 2, 4, 5], firstB: 2, early: [1, 3, 2] },
    ],
  );
});

/** For each key, the indexes of the keys in its frame: "0 01 12". `window` gets the key's column. */
async function framesOf(type, keys, window) {
  const lists = await fromColumns({ id: [...keys.keys()], key: keys }, schema({ id: "int32", key: nullable(type) }))
    .orderBy("id")
    .select((c) => ({ ids: c["id"].toList().over({ orderBy: c["key"], ...window(c["key"]) }) }))
    .toColumn("ids", { engine });
  return lists.map((ids) => (Array.isArray(ids) ? ids.join("") : "-")).join(" ");
}

const floats = [-Infinity, -0, 0, 0.5, 1.7e308, Infinity, NaN, null, null];
const nines = "9".repeat(36);
const days = (...texts: string[]) => texts.map((text) => new Date(text));
const [earliest, latest] = [new Date(-8.64e15), new Date(8.64e15)];

test.each([
  ["float64", floats, { range: [-0.5, 0] }, "0 12 12 123 4 5 6 78 78"],
  ["float64", floats, { range: [0.25, 1e308] }, "0 3 3 - 45 5 6 78 78"],
  ["float64", floats, { range: ["unbounded", -1] }, "0 0 0 0 01234 012345 0123456 012345678 012345678"],
  ["float64", floats, { range: [1, "unbounded"] }, "012345678 45678 45678 45678 45678 5678 678 78 78"],
  ["float32", [16777216, 16777218], { range: [-1.5, 0] }, "0 1"],
  ["int8", [-128, 126, 127, null], { range: [-254, 1] }, "0 012 12 3"],
  ["int32", [-(2 ** 31), 2 ** 31 - 1], { range: [4294967295, 1e30] }, "1 -"],
  ["int32", [-(2 ** 31), 2 ** 31 - 1], { range: [1e20, 1e30] }, "- -"],
  ["int64", [-(2n ** 63n), 2n ** 63n - 3n, 2n ** 63n - 2n, 2n ** 63n - 1n], { range: [-1, 1] }, "0 12 123 23"],
  ["int64", [-(2n ** 63n), 0n, 2n ** 63n - 1n], { range: [-1e30, -1e19] }, "- - 0"],
  [decimal(3, 1), ["-99.9", "0.1", "0.3", "99.9"], { range: [-0.2, 1e9] }, "0123 123 123 3"],
  [decimal(18, 0), ["-999999999999999999", "999999999999999999"], { range: [-1e30, 1] }, "0 01"],
  [decimal(38, 2), [`-${nines}.99`, `${nines}.48`, `${nines}.49`, `${nines}.99`], { range: [-0.5, 1] }, "0 123 123 23"],
  [decimal(38, 38), [`-0.${nines}99`, "-0.5", `0.${nines}99`], { range: [-0.5, 0.5] }, "01 01 2"],
  ["date", [earliest, latest], { range: [-1e30, 1], unit: "week" }, "0 01"],
  ["date", [earliest, latest], { range: [-10_000, 10_000], unit: "year" }, "0 1"],
  ["date", days("2024-02-28", "2024-02-29", "2024-03-31"), { range: [-1, 0], unit: "month" }, "0 01 12"],
  ["date", [...days("2023-11-30", "2024-02-29", "2024-03-01"), null], { range: [1, 1], unit: "quarter" }, "1 - - 3"],
  ["timestamp", [earliest, latest], { range: [-1e30, 1e6], unit: "week" }, "0 01"],
  ["timestamp", [0, 1, 2].map((ms) => new Date(ms)), { range: [-1999, -1], unit: "microsecond" }, "- 0 1"],
  [
    "timestamp",
    days("2024-03-09T12:00Z", "2024-03-10T12:00Z", "2024-03-10T12:01Z"),
    { range: [-1, 0], unit: "day" },
    "0 01 12",
  ],
])("keys at their edges, case %#", async (type, keys, options, expected) => {
  expect(await framesOf(type, keys, () => options)).toBe(expected);
});

test.each([
  ["int32", [1, 2, 4, null], "last", { range: [-2, -1] }, "1 2 - 3"],
  ["int32", [1, 2, 4, null], "first", { range: ["unbounded", -2] }, "32 32 3 3"],
  ["int32", [1, 2, 4, null], "first", { range: [1, "unbounded"] }, "- 0 10 3210"],
  ["float64", [1, Infinity, NaN, 2], "last", { range: [-1, 0] }, "30 1 2 3"],
  [decimal(38, 2), [`-${nines}.99`, `${nines}.48`, `${nines}.99`], "last", { range: [-0.51, 0.5] }, "0 21 2"],
  ["date", days("2024-01-31", "2024-02-29", "2024-03-01"), "last", { range: [-1, 0], unit: "month" }, "10 21 2"],
])("descending keys, case %#", async (type, keys, nulls, options, expected) => {
  expect(await framesOf(type, keys, (key) => ({ orderBy: key.desc({ nulls }), ...options }))).toBe(expected);
});

test("the unit and the keys may be chosen at run time", async () => {
  const counts = (unit: TimeUnit, isDescending: boolean) =>
    sales
      .add("x", (c) => {
        return count().over({ orderBy: isDescending ? c.day.desc() : c.day.asc(), range: { following: 1 }, unit });
      })
      .toColumn("x", { engine });
  expect(await counts("week", false)).toEqual([4n, 3n, 3n, 1n, 1n]);
  expect(await counts("day", true)).toEqual([1n, 2n, 2n, 3n, 1n]);
  refused(() => counts("hour", true), "A date has no time");
});

test("sort keys of different types fit in one array", async () => {
  const places = sales.add("x", (c) => {
    const orderBy = [c.shop.desc()];
    orderBy.push(c.n.desc());
    return rank().over({ orderBy });
  });
  expect(await places.toColumn("x", { engine })).toEqual([5n, 1n, 4n, 3n, 2n]);
});

test("mistakes are refused", () => {
  const d = sales.add("at", (c) => c.day.toTimestamp()).add("price", (c) => c.n.cast(decimal(38, 1)));
  const all = count();
  const size: number = d.columns.length;
  // @ts-expect-error
  refused(() => d.add("y", () => all.over({ range: [-1, 0] })), "add orderBy");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: [c.n, c.id], range: [-1, 0] })), "the value of one key");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.shop.desc(), range: [-1, 0] })), "not string");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.n, range: [-1, 0], rows: [-1, 0] })), "rows or range");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.day.desc(), range: [-1, 0] })), "needs a unit");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.n, range: [-1, 0], unit: "day" })), "leave it out");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.day, rows: [-1, 0], unit: "day" })), "leave it out");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.day, range: [-1, 0], unit: "days" })), "is no unit");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.day, range: [-1, 0], unit: "hour" })), "has no time");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.at, range: [-1, 0], unit: "month" })), ".toDate()");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.at, range: [-1.5, 0], unit: "day" })), "a shorter unit");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.n, range: { following: 0.5 } })), "more digits");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.price, range: [0, 0.25] })), "more digits");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.n.div(2), range: [0.5, 0.25] })), "cannot come after");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.n.div(2), range: [-0.25, -1] })), "cannot come after");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.n, range: { preceding: -1 } })), "at least 0");
  // @ts-expect-error
  refused(() => d.add("y", (c) => all.over({ orderBy: c.n, range: [-Infinity, 0] })), '"unbounded"');
  // @ts-expect-error
  refused(() => d.add("y", (c) => rank().over({ orderBy: c.n, range: [-1, 0] })), "range bounds an aggregate");
  refused(() => d.add("y", (c) => all.over({ orderBy: c.n, range: { preceding: size / 0 } })), "at least 0");
  refused(() => d.add("y", (c) => all.over({ orderBy: c.price, range: [0, 1e37] })), "too large for decimal(38, 1)");
  refused(() => d.add("y", (c) => all.over({ orderBy: c.day, range: [0, 10_001], unit: "year" })), "too large");
});
