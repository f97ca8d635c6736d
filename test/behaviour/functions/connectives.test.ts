import { and, count, fromColumns, fromTuples, nullable, or, schema, type Column } from "pavise";
import { expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds, refused } from "../../support/holds.js";

const flag = nullable("boolean");
const rows = fromTuples(
  [
    [0, "n/a", true],
    [1, "10", null],
    [2, "3", false],
  ],
  schema({ id: "int32", text: "string", ok: flag }),
).orderBy("id");

test("the logic has three values, and is nullable if a condition is", async () => {
  await holds(
    rows.select((c) => ({
      all: and(c.id.lt(2), c.ok, c.text.ne("")),
      any: or(c.id.eq(2), c.ok, c.text.eq("")),
      certain: and(c.id, undefined, c.id.lt(2), null),
      one: or(c.id),
      noneOfAll: and(),
      noneOfAny: or(undefined),
    })),
    schema({ all: flag, any: flag, certain: "boolean", one: "boolean", noneOfAll: "boolean", noneOfAny: "boolean" }),
    [
      { all: true, any: true, certain: false, one: false, noneOfAll: true, noneOfAny: false },
      { all: null, any: null, certain: true, one: true, noneOfAll: true, noneOfAny: false },
      { all: false, any: true, certain: false, one: true, noneOfAll: true, noneOfAny: false },
    ],
  );
});

test("optional conditions are skipped", async () => {
  const search = (least?: number, text?: string) =>
    rows
      .filter((c) => and(least === undefined ? undefined : c.id.gte(least), text ? c.text.eq(text) : null))
      .toColumn("id", { engine });
  expect([await search(), await search(1), await search(1, "3")]).toEqual([[0, 1, 2], [1, 2], [2]]);
  expect(await rows.filter(() => and()).count({ engine })).toBe(3);
  expect(await rows.filter(() => or()).count({ engine })).toBe(0);
  expect(await rows.remove(() => or()).count({ engine })).toBe(3);
  expect(await rows.join(rows, () => and(), { suffix: "2" }).count({ engine })).toBe(9);
});

test("a nullable condition that may be absent makes the type nullable, and the schema if it is there", async () => {
  const checked = (isStrict: boolean) => rows.limit(1).select((c) => ({ x: and(c.id.lt(1), isStrict ? c.ok : null) }));
  await holds(checked(true), schema({ x: flag }), [{ x: true }]);
  expect(checked(false).schema.toJSON()).toEqual(schema({ x: "boolean" }).toJSON());
});

test("aggregates keep their level", async () => {
  await holds(
    rows.limit(0).agg((c) => ({ totals: and(count().eq(0), c.ok.count().eq(0)), any: or(count(), c.id.max().gt(0)) })),
    schema({ totals: "boolean", any: flag }),
    [{ totals: true, any: null }],
  );
});

test("each condition guards those after it", async () => {
  const parsed = rows.select((c) => ({
    all: and(c.id.gte(0), c.text.ne("n/a"), c.id.lt(9), c.text.cast("int32").gt(5)),
    any: or(c.text.eq("n/a"), c.id.lt(0), c.text.cast("int32").gt(5), c.text.cast("int32").lt(0)),
  }));
  await holds(parsed, schema({ all: "boolean", any: "boolean" }), [
    { all: false, any: true },
    { all: true, any: true },
    { all: false, any: false },
  ]);
  const large = rows.filter((c) => and(c.text.ne("n/a"), c.id.lt(9), c.text.cast("int32").gt(5)));
  expect(await large.toColumn("id", { engine })).toEqual([1]);
});

const ids = fromColumns({ id: [0, 1, 2999, 3000] }, schema({ id: "int32" })).orderBy("id");
const upTo = (length: number) => Array.from({ length }, (_, index) => index);

test.each([
  ["plain conditions", 3000, (id: Column<"int32">) => id],
  // Spark takes minutes over a thousand of these.
  ["conditions that can fail", engine ? 100 : 1000, (id: Column<"int32">) => id.plus(0)],
])(
  "a long spread of %s",
  async (_, length, read) => {
    const any = (id: Column<"int32">) => or(...upTo(length).map((n) => read(id).eq(2999 - n)));
    const all = (id: Column<"int32">) => and(...upTo(length).map((n) => read(id).ne(2999 - n)));
    const found = await ids
      .filter((c) => c.id.gt(2000))
      .select((c) => ({ any: any(c.id), all: all(c.id) }))
      .toRows({ engine });
    expect(found).toEqual([
      { any: true, all: false },
      { any: false, all: true },
    ]);
    expect(await ids.filter((c) => any(c.id)).toColumn("id", { engine })).toContain(2999);
    expect(await ids.filter((c) => all(c.id)).toColumn("id", { engine })).toEqual(
      length < 3000 ? [0, 1, 3000] : [3000],
    );
  },
  120_000,
);

test("the SQL of nested calls grows in proportion", () => {
  const nested = (depth: number) =>
    rows.select((c) => ({
      x: upTo(depth).reduce((inner, n) => (n % 2 ? and : or)(c.ok, inner, c.id.plus(n).gt(9)), c.ok),
    }));
  expect(nested(40).toSql().length).toBeLessThan(4 * nested(20).toSql().length);
});

test("mistakes are refused", () => {
  // @ts-expect-error
  refused(() => rows.filter((c) => and(c.ok, rows.columns.length === 0)), "not a plain boolean", "flag ? condition");
  // @ts-expect-error
  refused(() => rows.filter((c) => or(c.ok, rows.columns.length === 0 && c.ok)), "flag ? condition : undefined");
  // @ts-expect-error
  refused(() => rows.filter((c) => or(c.ok, c.text)), "A condition is boolean or an integer, not string");
  // @ts-expect-error
  refused(() => rows.filter((c) => or(...Object.values(c))), "not string");
  // @ts-expect-error
  refused(() => rows.filter((c) => and([c.ok, c.ok])), "spread it");
  // @ts-expect-error
  refused(() => rows.filter((c) => and(c.ok, c.ok.any())), "no value for a single row");
  // @ts-expect-error
  refused(() => rows.agg((c) => ({ x: or(c.ok, c.ok.any()) })), "'x' is no aggregate");
});
