// Small cases of the faults that `npm run soundness` found where an engine rewrites a query.
import {
  DataError,
  decimal,
  fromRows,
  greatest,
  least,
  list,
  lit,
  makeDate,
  nullable,
  count,
  rank,
  schema,
  when,
} from "pavise";
import { expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds } from "../../support/holds.js";

const Text = schema({ text: "string" });
const texts = (...values: string[]) =>
  fromRows(
    values.map((text) => ({ text })),
    Text,
  );

test("a function of a constant null keeps its type", async () => {
  const none = lit(null, nullable(list("timestamp")));
  const result = texts("a")
    .add("bytes", lit(null, nullable(list("binary"))))
    .select((c) => ({
      hour: none.at(4).hour(),
      size: c.bytes.at(0).length(),
      beyond: lit([new Date(0)], list("timestamp"))
        .at(2n ** 40n)
        .hour(),
    }));
  const int = nullable("int32");
  await holds(result, schema({ hour: int, size: int, beyond: int }), [{ hour: null, size: null, beyond: null }]);
});

test("the null of a tryCast survives a comparison with a constant", async () => {
  const large = fromRows([{ n: 2n ** 40n, d: "99999999999.50" }], schema({ n: "int64", d: decimal(20, 2) }));
  const result = large.select((c) => ({
    above: c.n.tryCast("int32").gt(0),
    among: c.n.tryCast("int32").isIn([1, 2]),
    exact: c.d.tryCast(decimal(4, 2)).gt(0),
  }));
  const flag = nullable("boolean");
  await holds(result, schema({ above: flag, among: flag, exact: flag }), [{ above: null, among: null, exact: null }]);
});

test("a field too large for an index is not cast before it is tested", async () => {
  const rows = fromRows([{ s: { n: 2n ** 53n, other: true } }], schema({ s: { n: "int64", other: "boolean" } }));
  const flags = lit([true], list("boolean"));
  expect(await rows.join(rows, (_, r) => flags.at(r.s.n), { suffix: "2" }).count({ engine })).toBe(0);
  const dates = rows.select((c) => ({ day: when(c.s.n.lt(9999), makeDate(c.s.n, 1, 1)) }));
  await holds(dates, schema({ day: nullable("date") }), [{ day: null }]);
});

test("bytes from a function that can fail are cast to text", async () => {
  const decoded = (text: string) => texts(text).update("text", (old) => old.fromBase64().tryCast("string"));
  await holds(decoded("YQ=="), schema({ text: nullable("string") }), [{ text: "a" }]);
  await expect(decoded("?").toRows({ engine })).rejects.toThrow(DataError);
});

test("one side's condition is not applied to the other side", async () => {
  const numbers = texts("1", "2").filter((c) => c.text.cast("int32").gt(1));
  const words = texts("2", "many");
  await holds(words.intersect(numbers), Text, [{ text: "2" }]);
  await holds(numbers.except(words), Text, []);
  await holds(words.join(numbers, "text"), Text, [{ text: "2" }]);
  await holds(numbers.join(words, "text", { how: "left" }), Text, [{ text: "2" }]);
});

test("a small float fits a decimal that has no digit before its point", async () => {
  const small = fromRows(
    [{ x: 1e-7, y: -9.999999999999999e-5, z: 5e-9, w: 5e-324 }],
    schema({ x: "float64", y: "float64", z: "float64", w: "float64" }),
  );
  const result = small.select((c) => ({
    x: c.x.cast(decimal(9, 9)),
    y: c.y.cast(decimal(4, 4)),
    z: c.z.cast(decimal(4, 2)),
    w: c.w.cast(decimal(2, 2)),
  }));
  await holds(result, schema({ x: decimal(9, 9), y: decimal(4, 4), z: decimal(4, 2), w: decimal(2, 2) }), [
    { x: "0.000000100", y: "-0.0001", z: "0.00", w: "0.00" },
  ]);
});

test("a struct keeps its negative zero when a window is partitioned by it", async () => {
  const points = fromRows([{ at: { x: -0 } }, { at: { x: 0 } }], schema({ at: { x: "float64" } }));
  const rows = await points.add("n", (c) => count().over({ partitionBy: c.at })).toRows({ engine });
  expect(rows.map(({ n }) => n)).toEqual([2n, 2n]);
  expect(rows.filter(({ at }) => Object.is(at.x, -0))).toHaveLength(1);
});

test.skipIf(engine)(
  "the left rows of a union stay first after a window, though each side's order is open",
  async () => {
    const side = (name: string) => texts("a", "b").distinct().add("side", lit(name));
    const ranked = side("left")
      .union(side("right"))
      .add("n", (c) => rank().over({ orderBy: c.text }));
    expect((await ranked.toRows()).map((row) => row.side)).toEqual(["left", "left", "right", "right"]);
  },
);

test("integer constants are not regrouped", async () => {
  const rows = fromRows([{ zero: 0, low: -(2 ** 31) }], schema({ zero: "int32", low: "int32" }));
  const most = 2 ** 31 - 1;
  const result = rows
    .add("seconds", (c) => c.zero.times(86_400))
    .select((c) => ({
      product: c.zero.times(86_400).times(1_000_000),
      later: c.seconds.times(1_000_000),
      sum: c.low.plus(most).plus(most),
      negated: c.zero.times(-1).gt(-(2 ** 31)),
    }));
  expect(await result.toRows({ engine })).toEqual([{ product: 0, later: 0, sum: most - 1, negated: true }]);
  await expect(rows.select((c) => ({ n: c.low.plus(-1).plus(1) })).toRows({ engine })).rejects.toThrow(DataError);
});

test.each([/US$5/, /US^5/, /5^/, /$US/, /U.*^S/s, /^^US/, /S5$$/, /US(?:)/, /^US5$/, /^US/, /S$/, /^U.$/s])(
  "the anchors of %s hold",
  async (pattern) => {
    const values = ["US5", "US", "5", "xUS5", "U\nS", ""];
    const rows = await texts(...values)
      .add("matches", (c) => c.text.matches(pattern))
      .add("found", (c) => c.text.extract(pattern))
      .toRows({ engine });
    const expected = values.map((text) => ({
      text,
      matches: pattern.test(text),
      found: pattern.exec(text)?.[0] ?? null,
    }));
    expect(new Set(rows)).toEqual(new Set(expected));
  },
);

test("a minus stays on its side of a comparison", async () => {
  const rows = fromRows([{ x: 1, small: -128 }], schema({ x: "float64", small: "int8" }));
  const result = rows.select((c) => ({ below: c.x.neg().lt(NaN), above: c.small.neg().gt(-(2 ** 31)) }));
  expect(await result.toRows({ engine })).toEqual([{ below: true, above: true }]);
});

test("least and greatest take one column twice, in a step that is used twice", async () => {
  const rows = texts("b").select((c) => ({ low: least("c", c.text, c.text), high: greatest("c", c.text, c.text) }));
  expect(await rows.union(rows).toRows({ engine })).toEqual(Array.from({ length: 2 }, () => ({ low: "b", high: "c" })));
});
