import { decimal, fromColumns, fromRows, nullable, schema } from "pavise";
import { expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds } from "../../support/holds.js";
import { untyped } from "../../support/untyped.js";

const [key, time] = [nullable("string"), nullable("int32")];
const trades = fromColumns(
  { id: [1, 2, 3, 4, 5, 6, 7], key: ["a", "a", "a", "b", "a", null, "c"], t: [1, 2, 9, 5, null, 5, 5] },
  schema({ id: "int32", key, t: time }),
);
const quotes = fromColumns(
  {
    key: ["a", "a", "b", "a", null],
    t: [2, 4, 6, null, 3],
    price: [20, 40, 60, 0, 30],
    note: ["x", null, "y", "z", "w"],
  },
  schema({ key, t: time, price: "int32", note: nullable("string") }),
);
const prices = (rows) => rows.orderBy("id").toColumn("price", { engine });

test("every left row once, with the last right row at or before it", () =>
  holds(
    trades.joinAsOf(quotes, "t", { by: "key" }).orderBy("id").limit(4),
    schema({ id: "int32", key, t: time, price: nullable("int32"), note: nullable("string") }),
    [
      { id: 1, key: "a", t: 1, price: null, note: null },
      { id: 2, key: "a", t: 2, price: 20, note: "x" },
      // The null of the matching row is not filled from an earlier one.
      { id: 3, key: "a", t: 9, price: 40, note: null },
      { id: 4, key: "b", t: 5, price: null, note: null },
    ],
  ));

test("forward takes the first at or after it, and null matches nothing", async () => {
  expect(await prices(trades.joinAsOf(quotes, "t", { by: ["key"], direction: "forward" }))).toEqual([
    20,
    20,
    null,
    60,
    null,
    null,
    null,
  ]);
  expect(await prices(trades.joinAsOf(quotes, "t", { by: ["key"] }))).toEqual([null, 20, 40, null, null, null, null]);
});

test("without by, all right rows count", async () =>
  expect(await prices(trades.joinAsOf(quotes, "t", { suffix: "_r" }))).toEqual([null, 20, 60, 40, null, 40, 40]));

test("keys may have other names", async () => {
  const renamed = quotes.rename({ key: "symbol", t: "at" });
  const joined = trades.joinAsOf(renamed, { t: "at" }, { by: { key: "symbol" }, within: 4 });
  expect(joined.columns).toEqual(["id", "key", "t", "price", "note"]);
  expect(await prices(joined)).toEqual([null, 20, null, null, null, null, null]);
});

test("a side may be empty, or unread", async () => {
  expect(await prices(trades.joinAsOf(quotes.limit(0), "t", { by: "key" }))).toEqual(Array(7).fill(null));
  expect(await prices(trades.limit(0).joinAsOf(quotes, "t", { by: "key" }))).toEqual([]);
  expect(await trades.joinAsOf(quotes, "t", { by: "key" }).count({ engine })).toBe(7);
});

test("a later filter does not choose another match", async () => {
  const cheap = trades.joinAsOf(quotes, "t", { by: "key" }).filter((c) => c.price.eq(20));
  expect(await cheap.toColumn("id", { engine })).toEqual([2]);
});

const size = 50_000;
const tied = fromColumns(
  { t: Int32Array.from({ length: size }, (_, n) => n % 2), price: Int32Array.from({ length: size }, (_, n) => n) },
  schema({ t: "int32", price: "int32" }),
);
const both = fromColumns({ id: [1, 2], t: [0, 1] }, schema({ id: "int32", t: "int32" }));

test("among right rows with one key, their order decides", async () => {
  const falling = tied.orderBy((c) => c.price.desc());
  expect(await prices(both.joinAsOf(falling, "t"))).toEqual([0, 1]);
  expect(await prices(both.joinAsOf(falling, "t", { direction: "forward" }))).toEqual([size - 2, size - 1]);
});

test.skipIf(engine)("so does the order of the source", async () => {
  expect(await prices(both.joinAsOf(tied, "t"))).toEqual([size - 2, size - 1]);
  expect(await prices(both.joinAsOf(tied, "t", { direction: "forward" }))).toEqual([0, 1]);
});

const at = (iso: string) => new Date(iso);

test.each([
  ["int8", -128, [-128, 126, 127], { within: 254 }],
  ["int64", -(2n ** 63n), [-(2n ** 63n), 10n - 2n ** 63n, 2n ** 63n - 1n], { within: 10 }],
  ["float64", -0, [0, 0.5, 0.75], { within: 0.5 }],
  ["float64", Infinity, [Infinity, Infinity, NaN], { within: 0 }],
  [decimal(4, 2), "0.10", ["0.10", "0.30", "0.31"], { within: 0.2 }],
  ["date", at("2024-02-29"), [at("2024-02-29"), at("2024-03-07"), at("2024-03-08")], { within: 1, unit: "week" }],
  ["timestamp", new Date(0), [new Date(0), new Date(60_000), new Date(60_001)], { within: 1, unit: "minute" }],
])("within includes its end, for %o from %o", async (type, start, later, options) => {
  const side = (name: string, t: unknown[]) =>
    fromColumns(untyped({ [name]: t.map((_, index) => index), t }), untyped(schema)({ [name]: "int32", t: type }));
  const [left, right] = [untyped(side("id", later)), untyped(side("price", [start]))];
  expect(await prices(left.joinAsOf(right, "t", options))).toEqual([0, 0, null]);
  const forward = (index: number) =>
    right
      .joinAsOf(
        left.filter((c) => c.id.eq(index)),
        "t",
        { ...options, direction: "forward" },
      )
      .toColumn("id", { engine });
  expect([await forward(1), await forward(2)]).toEqual([[1], [null]]);
});

test("text is a key too, and a struct may be in by", async () => {
  const Row = { s: { a: "int32", b: "string" }, name: "string" } as const;
  const left = fromRows([{ s: { a: 1, b: "x" }, name: "b" }], schema(Row));
  const right = fromRows(
    ["B", "a", "c"].map((name) => ({ s: { a: 1, b: "x" }, name, found: name })),
    schema({ ...Row, s: { b: "string", a: "int32" }, found: "string" }),
  );
  expect(await left.joinAsOf(right, "name", { by: "s" }).toColumn("found", { engine })).toEqual(["a"]);
});

test("months count from the left row, and a limit that is undefined is none", async () => {
  const left = fromRows([{ id: 1, t: "2023-02-28" }], schema({ id: "int32", t: "date" }));
  const right = fromRows([{ t: "2023-03-31", price: 5 }], schema({ t: "date", price: "int32" }));
  const forward = (within?: number) =>
    prices(left.joinAsOf(right, "t", { direction: "forward", within, unit: "month" }));
  expect([await forward(1), await forward(2), await forward()]).toEqual([[null], [5], [5]]);
});
