import { array, concat, count, fromRows, list, lit, nullable, schema, struct, udf, type Column } from "pavise";
import { expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds, refused } from "../../support/holds.js";

const [number, flag] = [nullable("int32"), nullable("boolean")];
const zero = lit(0, "int32");

// More rows than an engine takes in one batch, with lists of many lengths.
const rows = Array.from({ length: 2500 }, (_, k) => ({
  k,
  xs: Array.from({ length: k % 6 }, (_, i) => (k + i * 3) % 7),
}));
const lists = fromRows(rows, schema({ k: "int32", xs: list("int32") }));
const few = lists.filter(({ k }) => k.lt(3));
const sum = (xs: number[]) => xs.reduce((total, x) => total + x, 0);

test("lambdas see their item, its index, outer items and the row", () =>
  holds(
    lists.orderBy("k").select(({ k, xs }) => ({
      mapped: xs.map((x, i) => struct({ text: x.plus(k).cast("string"), i })),
      kept: xs.filter((x, i) => x.gt(i)).filter((x) => x.mod(2)),
      nested: xs.map((x, i) => xs.filter((y, j) => y.lt(x).and(j.ne(i))).map((y) => y.times(x).plus(k))),
      any: xs.some((x, i) => xs.every((y) => y.lte(x.plus(i)))),
      plain: xs.map(() => "a"),
    })),
    schema({
      mapped: list({ text: "string", i: "int32" }),
      kept: list("int32"),
      nested: list(list("int32")),
      any: "boolean",
      plain: list("string"),
    }),
    rows.map(({ k, xs }) => ({
      mapped: xs.map((x, i) => ({ text: String(x + k), i })),
      kept: xs.filter((x, i) => x > i && x % 2),
      nested: xs.map((x, i) => xs.filter((y, j) => y < x && j !== i).map((y) => y * x + k)),
      any: xs.some((x, i) => xs.every((y) => y <= x + i)),
      plain: xs.map(() => "a"),
    })),
  ));

test("reduce folds from the left into any type", () =>
  holds(
    lists.orderBy("k").select(({ k, xs }) => ({
      same: xs.reduce(k, (total, x) => total.times(2).minus(x).plus(k)),
      float: xs.reduce(0.5, (total, x) => total.plus(x)),
      text: xs.reduce("", (total, x) => concat(total, x.plus(k).cast("string"))),
      list: xs.reduce(lit([], list("int32")), (total, x) => array(x).concat(total)),
      pair: xs.reduce(struct({ n: zero, last: k }), (total, x) => struct({ last: x, n: total.n.plus(1) })),
      inMap: xs.map((x) => xs.reduce(x, (total, y) => total.plus(y).plus(x).plus(k))),
      inReduce: xs.reduce(zero, (total, x) => xs.reduce(total, (inner, y) => inner.plus(x.times(y)))),
    })),
    schema({
      same: "int32",
      float: "float64",
      text: "string",
      list: list("int32"),
      pair: { n: "int32", last: "int32" },
      inMap: list("int32"),
      inReduce: "int32",
    }),
    rows.map(({ k, xs }) => ({
      same: xs.reduce((total, x) => total * 2 - x + k, k),
      float: 0.5 + sum(xs),
      text: xs.map((x) => x + k).join(""),
      list: xs.toReversed(),
      pair: { n: xs.length, last: xs.at(-1) ?? k },
      inMap: xs.map((x) => x + sum(xs) + (x + k) * xs.length),
      inReduce: sum(xs) ** 2,
    })),
  ));

test("null lists and null items", () =>
  holds(
    fromRows(
      [[], [1, null], [null, 5], [5], null].map((xs) => ({ xs })),
      schema({ xs: nullable(list(number)) }),
    ).select(({ xs }) => ({
      kept: xs.filter((x) => x.gt(2)),
      some: xs.some((x) => x.gt(2)),
      every: xs.every((x) => x.gt(2)),
      sum: xs.reduce(lit(0, number), (total, x) => total.plus(x)),
      last: xs.reduce(lit(null, nullable("string")), (total, x) => x.cast("string").fillNull(total)),
    })),
    schema({ kept: nullable(list(number)), some: flag, every: flag, sum: number, last: nullable("string") }),
    [
      { kept: [], some: false, every: true, sum: 0, last: null },
      { kept: [], some: null, every: false, sum: null, last: "1" },
      { kept: [5], some: true, every: null, sum: null, last: "5" },
      { kept: [5], some: true, every: true, sum: 5, last: "5" },
      { kept: null, some: null, every: null, sum: null, last: null },
    ],
  ));

test("an expression with a lambda can be used again inside another", async () => {
  const reused = few.select(({ xs }) => {
    const doubled = xs.map((x) => x.times(2));
    return { out: xs.map((x) => doubled.map((y) => y.plus(x))) };
  });
  expect(await reused.toColumn("out", { engine })).toEqual([
    [],
    [[3]],
    [
      [6, 12],
      [9, 15],
    ],
  ]);
});

test("aggregates and windows over the rows work inside a lambda", async () => {
  await holds(
    few.orderBy("k").select(({ k, xs }) => ({ out: xs.map((x) => x.plus(k.max().over({}))) })),
    schema({ out: list("int32") }),
    [{ out: [] }, { out: [3] }, { out: [4, 7] }],
  );
  const centred = (data: typeof few) =>
    data.orderBy("k").agg(({ k }) => ({
      out: k.toList().map((x) => x.minus(k.avg())),
      sums: array(count()).map((n) => n.plus(k.sum())),
    }));
  const Centred = schema({ out: nullable(list("float64")), sums: nullable(list("int64")) });
  await holds(centred(few), Centred, [{ out: [-1, 0, 1], sums: [6n] }]);
  await holds(centred(few.limit(0)), Centred, [{ out: null, sums: null }]);
});

test("a failure inside a lambda is a DataError, and only for items that reach it", async () => {
  const safe = few.select(({ xs }) => ({ out: xs.filter((x) => x.ne(2)).map((x) => x.mod(x.minus(2))) }));
  expect(await safe.toColumn("out", { engine })).toEqual([[], [0], [2]]);
  const failing = few.select(({ xs }) => ({ out: xs.map((x) => x.mod(x.minus(2))) }));
  await expect(failing.toRows({ engine })).rejects.toMatchObject({ name: "DataError" });
});

test.skipIf(engine)("a udf runs on each item", async () => {
  const marked = few.select(({ k, xs }) => ({ out: xs.map((x) => udf([k, x], "string", (a, b) => `${a}:${b}`)) }));
  expect(await marked.toColumn("out")).toEqual([[], ["1:1"], ["2:2", "2:5"]]);
});

test("mistakes are refused", () => {
  // @ts-expect-error
  refused(() => few.add("x", ({ xs }) => xs.map((x) => x.sum())), "works on rows, not on a list's items");
  // @ts-expect-error
  refused(() => few.agg(({ k }) => ({ x: k.toList().map((x) => x.sum()) })), "not on a list's items");
  refused(() => few.add("x", ({ xs }) => xs.map((x) => x.sum().over({}))), "not on a list's items");
  refused(() => few.add("x", ({ k, xs }) => xs.map((x) => k.sum().over({ partitionBy: [x] }))), "a list's items");
  // @ts-expect-error
  refused(() => few.add("x", ({ k, xs }) => xs.map((x) => x.plus(k.sum()))), "An aggregate has no value for a single");
  // @ts-expect-error
  refused(() => few.add("x", ({ xs }) => xs.filter((x) => x.cast("string"))), "A condition is boolean or an integer");
  // @ts-expect-error
  refused(() => few.add("x", ({ xs }) => xs.map(() => undefined)), "cannot be undefined");
  // @ts-expect-error
  refused(() => few.add("x", ({ xs }) => xs.map((x) => ({ x }))), "use struct({ … })");
  // @ts-expect-error
  refused(() => few.add("x", ({ xs }) => xs.map("x")), "Expected a function");
  refused(
    // @ts-expect-error
    () => few.add("x", ({ xs }) => xs.reduce(zero, (total, x) => total.div(x))),
    "starts with int32",
    "gives float64",
  );
  // @ts-expect-error
  refused(() => few.add("x", ({ xs }) => xs.reduce(zero, (_, x) => xs.at(x))), "gives int32 | null");
});

test("an item has no value outside its lambda", () => {
  const smuggled: Column<"int32">[] = [];
  few.add("x", ({ xs }) => xs.map((x) => smuggled.push(x)));
  refused(() => few.add("x", () => smuggled[0]), "outside the function");
  refused(() => few.add("x", ({ xs }) => xs.map(() => smuggled[0])), "outside the function");
});
