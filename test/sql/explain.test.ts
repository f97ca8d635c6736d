import { and, count, list, lit, nullable, or, readCsv, readParquet, schema } from "pavise";
import { expect, test } from "vitest";

const orders = readParquet(
  "orders.parquet",
  schema({ id: "int32", "unit price": "float64", user: nullable({ city: "string", age: "int32", name: "string" }) }),
);
const cities = readCsv("cities.csv", schema({ city: "string", size: "int32" }));

test("explain gives a line for each step, and only the columns that are read", () => {
  const plan = orders
    .filter((c) => c.user.age.gte(18).and(c.id.lt(5).or(c.id.gt(9))))
    .add("total", (c) => c["unit price"].plus(1).times(2))
    .join(cities, (l, r) => l.user.city.eq(r.city), { how: "left" })
    .groupBy("city")
    .agg((c) => ({ orders: count(), total: c.total.sum() }))
    .orderBy((c) => c.total.desc())
    .limit(3);
  expect(plan.explain().split("\n")).toEqual([
    "#1 read orders.parquet: id, `unit price`, user.city, user.age",
    "#2 filter: user.age >= 18 and (id < 5 or id > 9)",
    "#3 add: total = (`unit price` + 1) * 2",
    "#4 read cities.csv: city",
    "#5 left join (#3, #4): left.user.city == right.city",
    "#6 groupBy city: orders = count(), total = sum(total)",
    "#7 orderBy: total desc",
    "#8 limit: 3",
  ]);
});

test("a projection is told by what it changes", () => {
  const plan = orders
    .update("id", (id) => id.cast("string"))
    .rename("id", "key")
    .add("l", lit([1, 2], list("int32")))
    .drop("user")
    .select("l");
  expect(plan.explain().split("\n").slice(1)).toEqual([
    "#2 update: id = cast(id, string)",
    "#3 rename: id to key",
    "#4 add: l = [1, 2]",
    "#5 drop: user",
    "#6 select: l",
  ]);
});

test("a window shows its frame", () => {
  const plan = cities.select((c) => ({
    a: count().over(),
    b: c.size.sum().over({ orderBy: c.city.cast("date").desc(), range: [-6, 0], unit: "day" }),
    c: count().over({ orderBy: c.size, range: [1, "unbounded"] }),
    d: c.city.fillBackward().over({ partitionBy: c.size }),
    e: and(c.size, undefined, or(c.size.lt(5), c.size.gt(9)), c.city.ne("")),
  }));
  expect(
    plan
      .explain()
      .split(/, (?=\w = )|select: /)
      .slice(1),
  ).toEqual([
    "a = count() over (rows -Infinity to Infinity)",
    "b = sum(size) over (orderBy cast(city, date) desc; range -6 to 0 days)",
    "c = count() over (orderBy size; range 1 to Infinity)",
    "d = fillBackward(city) over (partitionBy size)",
    'e = size != 0 and (size < 5 or size > 9) and city != ""',
  ]);
});

test("a dataset that is used twice is listed once", () => {
  expect(cities.union(cities).explain()).toBe("#1 read cities.csv: city, size\n#2 union (#1, #1)");
});

test("control characters do not reach the terminal", () => {
  expect(cities.rename("city", "\u001B[2J\n").explain()).not.toMatch(/\u001B|\n(?!#)/);
});

test("an expression that reuses its parts stays short", () => {
  const plan = cities.select((c) => ({ n: Array.from({ length: 100 }).reduce((n) => n.plus(n), c.size) }));
  expect(plan.explain().length).toBeLessThan(5000);
});
