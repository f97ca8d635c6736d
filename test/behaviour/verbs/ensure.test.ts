import { count, DataError, fromColumns, fromRows, nullable, schema, udf } from "pavise";
import { expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds } from "../../support/holds.js";
import { Item, itemRows, items, itemsWith, noItems, people } from "./data.js";

const size = 300_000;
const numbers = fromColumns({ n: Int32Array.from({ length: size }, (_, n) => n) }, schema({ n: "int32" }));
const failure = (rows: { toRows(options: { engine: typeof engine }): Promise<unknown> }) =>
  rows.toRows({ engine }).then(
    () => undefined,
    (error) => (error instanceof DataError ? error : Promise.reject(error)),
  );

test("rows that keep the rule stay, in order, and null passes", async () => {
  const sound = items.orderBy("id").ensure((c) => c.kind.lt("c"));
  await holds(sound, Item, itemRows);
  await holds(sound.filter((c) => c.id.gt(3)).limit(2), Item, itemsWith(4, 5));
});

test.skipIf(engine)("the source's order stays too, where the rows are checked apart", async () => {
  const kept = await numbers
    .ensure((c) => c.n.gte(0))
    .filter((c) => c.n.gte(1))
    .toColumn("n");
  expect(kept).toEqual(Array.from({ length: size - 1 }, (_, n) => n + 1));
});

test("without rows nothing offends", () => holds(noItems.ensure((c) => c.id.ne(c.id)).limit(1), Item, []));

test("the error has the rule, the column and the value", async () =>
  expect(await failure(items.ensure((c) => c.id.lt(6)))).toMatchObject({
    message: "column 'id': expected id < 6, found 6",
    column: "id",
    value: 6,
  }));

test("it shows each attribute that the rule reads", async () => {
  const error = await failure(people.ensure((c) => c.id.ne(2).or(c.user.address.zip.isNotNull()), "needs a zip"));
  expect(error).toMatchObject({
    message: "needs a zip, found id = 2, user.address.zip = null",
    value: { id: 2, "user.address.zip": null },
  });
});

test("messages and values stay text", async () => {
  const [odd, message] = ["a,%2C'%\n<end>", `it's {} "\${x}" <end>`];
  const rows = fromRows([{ a: odd, b: Uint8Array.of(255) }], schema({ a: nullable("string"), b: "binary" }));
  const error = await failure(rows.ensure((c) => c.a.isNull().and(c.b.isNotNull()), message));
  expect(error?.value).toEqual({ a: odd, b: "/w==" });
  expect(error?.message).toContain(message);
});

test("a rule may hold a window, or read only a list", async () => {
  const unique = items.ensure((c) => count().over({ partitionBy: c.kind }).eq(1), "twice");
  expect((await failure(unique.limit(1)))?.message).toContain("twice");
  expect((await failure(people.ensure((c) => c.tags.length().gt(0), "no tags")))?.message).toBe("no tags");
});

const last = numbers.ensure((c) => c.n.lt(size - 1), "too large");
const small = numbers.orderBy("n").limit(3);

test.each(
  Object.entries({
    "a filter": last.filter((c) => c.n.lt(5)),
    "a filter that is never true": last.filter((c) => c.n.lt(5).and(c.n.gt(5))),
    "a limit": last.limit(1),
    "a limit of none": last.limit(0),
    "a sorted limit": last.orderBy("n").limit(1),
    "dropping the column": last.select({ one: 1 }),
    "an unread aggregate": last.agg(() => ({ n: count() })).select({ one: 1 }),
    "a filter on groups": last
      .groupBy("n")
      .count()
      .filter((c) => c.n.eq(1)),
    "a join": small.join(last, "n"),
    "a join with no rows": last.join(small.limit(0), "n"),
    "an unread side of a join": small.join(last.distinct(), "n", { how: "left" }),
    "a union and a limit": small.union(last).limit(1),
    "a sample": last.sample({ rows: 0 }),
    "another rule": last.ensure((c) => c.n.isNotNull()).limit(0),
    "a step that fails for the offender": last.add("x", (c) => c.n.mod(c.n.minus(size - 1))).filter((c) => c.x.gt(0)),
  }),
)("%s does not hide an offender", async (_, rows) => expect((await failure(rows))?.message).toContain("too large"));

test("neither does counting", () => expect(last.count({ engine })).rejects.toThrow("too large"));

test("an earlier step does remove one", async () => {
  const guarded = numbers.filter((c) => c.n.lt(5)).ensure((c) => c.n.lt(5));
  expect(await guarded.join(small, "n").count({ engine })).toBe(3);
  expect(
    await small
      .ensure((c) => c.n.lt(size))
      .limit(2)
      .count({ engine }),
  ).toBe(2);
});

test.skipIf(engine)("a udf in or before the rule runs once for each row", async () => {
  let calls = 0;
  const checked = items.ensure((c) => udf([c.id], "boolean", () => ++calls > 0));
  expect(await checked.limit(1).toColumn("id")).toEqual([1]);
  expect(calls).toBe(6);
});
