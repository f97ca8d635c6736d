import {
  count,
  cumeDist,
  denseRank,
  fromColumns,
  fromTuples,
  list,
  map,
  ntile,
  nullable,
  percentRank,
  rank,
  rowNumber,
  schema,
} from "pavise";
import { expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds, refused } from "../../support/holds.js";

const [int, long] = [nullable("int32"), nullable("int64")];
const scores = fromTuples(
  [
    [1, "a", 10, 1],
    [2, "a", 10, null],
    [3, "a", 30, 3],
    [4, null, 5, null],
  ],
  schema({ id: "int32", team: nullable("string"), score: "int32", bonus: int }),
).orderBy("id");

test("ranks share a place among ties, and row numbers keep the order that the rows have", async () => {
  await holds(
    scores.select((c) => {
      const window = { partitionBy: c.team, orderBy: c.score };
      return {
        number: rowNumber().over(window),
        rank: rank().over(window),
        dense: denseRank().over(window),
        percent: percentRank().over(window),
        share: cumeDist().over(window),
        half: ntile(2).over(window),
        nullsFirst: rank().over({ orderBy: [c.bonus.desc({ nulls: "first" }), c.score] }),
        asIs: rowNumber().over({}),
      };
    }),
    schema({
      number: "int64",
      rank: "int64",
      dense: "int64",
      percent: "float64",
      share: "float64",
      half: "int64",
      nullsFirst: "int64",
      asIs: "int64",
    }),
    [
      { number: 1n, rank: 1n, dense: 1n, percent: 0, share: 2 / 3, half: 1n, nullsFirst: 4n, asIs: 1n },
      { number: 2n, rank: 1n, dense: 1n, percent: 0, share: 2 / 3, half: 1n, nullsFirst: 2n, asIs: 2n },
      { number: 3n, rank: 3n, dense: 2n, percent: 1, share: 1, half: 2n, nullsFirst: 3n, asIs: 3n },
      { number: 1n, rank: 1n, dense: 1n, percent: 0, share: 1, half: 1n, nullsFirst: 1n, asIs: 4n },
    ],
  );
});

test("lag and lead are null past the ends, and over applies to a whole expression", async () => {
  await holds(
    scores.select((c) => ({
      before: c.score.lag().over({ partitionBy: c.team, orderBy: c.id }),
      ahead: c.score.lead(2).fillNull(0).over({ orderBy: c.id }),
      change: c.score.minus(c.score.lag()).over({ orderBy: c.id }),
      share: c.score.div(c.score.sum()).over({ partitionBy: [c.team] }),
      nested: c.score.max().over({ partitionBy: c.team }).sum().over({}),
    })),
    schema({ before: int, ahead: "int32", change: int, share: "float64", nested: "int64" }),
    [
      { before: null, ahead: 30, change: null, share: 0.2, nested: 95n },
      { before: 10, ahead: 5, change: 0, share: 0.2, nested: 95n },
      { before: 10, ahead: 0, change: 20, share: 0.6, nested: 95n },
      { before: null, ahead: 0, change: -25, share: 1, nested: 95n },
    ],
  );
});

test("without options, the window is all rows", async () => {
  await holds(
    scores
      .select((c) => ({ all: count().over(), rest: c.score.sum().minus(c.score).over(), number: rowNumber().over() }))
      .limit(2),
    schema({ all: "int64", rest: "int64", number: "int64" }),
    [
      { all: 4n, rest: 45n, number: 1n },
      { all: 4n, rest: 45n, number: 2n },
    ],
  );
  // @ts-expect-error
  refused(() => scores.add("y", (c) => c.score.over()), "over takes an aggregate");
  // @ts-expect-error
  refused(() => scores.add("y", () => rank().over()), "A rank needs an order");
});

test("a frame is nullable exactly when it leaves out the current row", async () => {
  const preceding = scores.columns.length - 3;
  await holds(
    scores.select((c) => ({
      withTies: c.score.sum().over({ orderBy: c.score }),
      running: c.score.sum().over({ orderBy: c.score, rows: ["unbounded", 0] }),
      moving: c.score.sum().over({ orderBy: c.id, rows: { preceding } }),
      earlier: c.score.sum().over({ orderBy: c.id, rows: [-2, -1] }),
      later: c.id.toList().over({ orderBy: c.id, rows: [1, "unbounded"] }),
      counted: count().over({ orderBy: c.id, rows: [1, 2] }),
    })),
    schema({
      withTies: "int64",
      running: "int64",
      moving: "int64",
      earlier: long,
      later: nullable(list("int32")),
      counted: "int64",
    }),
    [
      { withTies: 25n, running: 15n, moving: 10n, earlier: null, later: [2, 3, 4], counted: 2n },
      { withTies: 25n, running: 25n, moving: 20n, earlier: 10n, later: [3, 4], counted: 2n },
      { withTies: 55n, running: 55n, moving: 40n, earlier: 20n, later: [4], counted: 1n },
      { withTies: 5n, running: 5n, moving: 35n, earlier: 40n, later: null, counted: 0n },
    ],
  );
});

test("the last value that is not null fills the gaps", async () => {
  const filled = scores.add("filled", (c) => c.bonus.last().where(c.bonus.isNotNull()).over({ orderBy: c.id }));
  expect(await filled.toColumn("filled", { engine })).toEqual([1, 1, 3, 3]);
});

test("-0 and 0 are one partition, and so are all NaNs", async () => {
  const odd = fromColumns({ id: [1, 2, 3, 4], x: [0, NaN, -0, NaN] }, schema({ id: "int32", x: "float64" }));
  const found = odd.orderBy("id").add("sum", (c) => c.id.sum().over({ partitionBy: c.x }));
  expect(await found.toColumn("sum", { engine })).toEqual([4n, 6n, 4n, 6n]);
});

test("a filter sees the window over all rows", async () => {
  const best = scores.filter((c) => c.id.gt(1).and(rowNumber().over({ partitionBy: c.team, orderBy: c.score }).eq(1)));
  expect(await best.toColumn("id", { engine })).toEqual([4]);
});

test("every aggregate gives over a frame what it gives over a group of the same rows", async () => {
  const x = [null, 0, -0, NaN, NaN, 2, null, 4, 8];
  const series = fromColumns({ id: [...x.keys()], x }, schema({ id: "int32", x: nullable("float64") })).orderBy("id");
  const plain = [
    "count",
    "countDistinct",
    "sum",
    "avg",
    "median",
    "product",
    "max",
    "first",
    "last",
    "toList",
    "stddev",
    "variancePop",
  ];
  const aggregates = (c) =>
    [
      ...plain.map((name) => c.x[name]()),
      count(),
      c.x.quantile(0.25),
      c.x.corr(c.id),
      c.x.minBy(c.id),
      c.x.gt(0).any(),
      c.id.sum(),
    ].flatMap((one) => [one, one.where(c.id.mod(3))]);
  const named = (columns) => Object.fromEntries(columns.map((one, index) => [`a${index}`, one]));
  const windowed = series.select((c) => named(aggregates(c).map((one) => one.over({ orderBy: c.id, rows: [-3, -1] }))));
  const grouped = [...x.keys()].map((id) =>
    series
      .filter((c) => c.id.between(id - 3, id - 1))
      .agg((c) => named(aggregates(c)))
      .toRows({ engine }),
  );
  const digits = (rows) =>
    rows.map((row) => Object.values(row).map((value) => (typeof value === "number" ? value.toFixed(9) : value)));
  expect(digits(await windowed.toRows({ engine }))).toEqual(digits((await Promise.all(grouped)).flat()));
});

test("mistakes are refused", () => {
  // @ts-expect-error
  refused(() => scores.add("y", (c) => c.score.lag()), "need a window");
  // @ts-expect-error
  refused(() => scores.agg(() => ({ y: rowNumber() })), "'y' is no aggregate");
  // @ts-expect-error
  refused(() => scores.add("y", (c) => c.score.over({ orderBy: c.id })), "over takes an aggregate");
  // @ts-expect-error
  refused(() => scores.add("y", (c) => rank().over({ partitionBy: c.team })), "A rank needs an order");
  // @ts-expect-error
  refused(() => scores.add("y", () => count().over({ partitionBy: "team" })), "not names");
  // @ts-expect-error
  refused(() => scores.add("y", (c) => count().over({ orderBy: c.score.sum().desc() })), "no value for a single row");
  refused(
    // @ts-expect-error
    () => scores.add("y", (c) => count().over({ partition: c.team })),
    "over takes { partitionBy, orderBy, rows, range, unit }",
  );
  // @ts-expect-error
  refused(() => scores.add("y", () => count().over({ rows: [-Infinity, 0] })), '"unbounded"');
  // @ts-expect-error
  refused(() => scores.add("y", () => count().over({ rows: [2, 0] })), "from cannot come after to");
  // @ts-expect-error
  refused(() => scores.add("y", () => count().over({ rows: [-1, -2] })), "from cannot come after to");
  // @ts-expect-error
  refused(() => scores.add("y", () => count().over({ rows: { preceding: -1 } })), "preceding is a plain whole number");
  // @ts-expect-error
  refused(() => scores.add("y", () => rowNumber().over({ rows: [-1, 0] })), "rows bounds an aggregate");
  // @ts-expect-error
  refused(() => scores.add("y", (c) => c.score.lag().sum().over({})), "An aggregate cannot hold another");
  // @ts-expect-error
  refused(() => scores.add("y", (c) => c.score.lead(-1).over({})), "distance is a plain whole number of at least 0");
  // @ts-expect-error
  refused(() => scores.add("y", () => ntile(0).over({})), "buckets is a plain whole number of at least 1");
  const nested = fromTuples([], schema({ tags: list("string"), sizes: map("string", "int32") }));
  // @ts-expect-error
  refused(() => nested.add("y", (c) => count().over({ partitionBy: c.sizes })), "Maps cannot be compared");
  // @ts-expect-error
  refused(() => nested.add("y", (c) => count().over({ orderBy: c.tags })), "has no order");
});
