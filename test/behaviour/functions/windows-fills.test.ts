import { fromColumns, fromTuples, list, map, nullable, schema } from "pavise";
import { expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds, refused } from "../../support/holds.js";

const int = nullable("int32");
const readings = fromTuples(
  [
    [1, "a", null],
    [2, "a", 2],
    [3, "b", null],
    [4, "a", null],
    [5, "a", 5],
    [6, "a", null],
  ],
  schema({ id: "int32", site: "string", x: int }),
).orderBy("id");

test("a gap takes the nearest value in its partition, and the type stays", async () => {
  await holds(
    readings.select((c) => {
      const window = { partitionBy: c.site, orderBy: c.id };
      return {
        forward: c.x.fillForward().over(window),
        backward: c.x.fillBackward().over(window),
        down: c.x.fillForward().over({ orderBy: c.id.desc() }),
        both: c.x.fillForward().fillNull(c.x.fillBackward()).fillNull(0).over(window),
        full: c.id.fillBackward().over(window),
      };
    }),
    schema({ forward: int, backward: int, down: int, both: "int32", full: "int32" }),
    [
      { forward: null, backward: 2, down: 2, both: 2, full: 1 },
      { forward: 2, backward: 2, down: 2, both: 2, full: 2 },
      { forward: null, backward: null, down: 5, both: 0, full: 3 },
      { forward: 2, backward: 5, down: 5, both: 2, full: 4 },
      { forward: 5, backward: 5, down: 5, both: 5, full: 5 },
      { forward: 5, backward: null, down: null, both: 5, full: 6 },
    ],
  );
});

test("ties go by the order that the rows have", async () => {
  const filled = readings
    .orderBy((c) => c.id.desc())
    .select((c) => ({ asIs: c.x.fillForward().over(), tied: c.x.fillBackward().over({ orderBy: c.site }) }));
  expect(await filled.toColumn("asIs", { engine })).toEqual([null, 5, 5, 5, 2, 2]);
  expect(await filled.toColumn("tied", { engine })).toEqual([5, 5, 2, null, 2, null]);
});

test("any type is filled as it is, and NaN is a value", async () => {
  const Row = schema({
    id: "int32",
    float: nullable("float64"),
    items: nullable(list("float64")),
    entries: nullable(map("string", "int32")),
    fields: nullable({ a: int }),
  });
  const values = { float: NaN, items: [-0], entries: new Map([["k", 1]]), fields: { a: null } };
  const filled = fromTuples(
    [
      [1, values.float, values.items, values.entries, values.fields],
      [2, null, null, null, null],
    ],
    Row,
  )
    .orderBy("id")
    .select((c) => ({
      float: c.float.fillForward().over(),
      items: c.items.fillForward().over(),
      entries: c.entries.fillForward().over(),
      fields: c.fields.fillForward().over(),
    }));
  expect(await filled.toRows({ engine })).toStrictEqual([values, values]);
});

test("long gaps are filled", async () => {
  const id = Array.from({ length: 200_000 }, (_, index) => index);
  const totals = fromColumns({ id, x: id.map((n) => (n === 50_000 ? 1 : null)) }, schema({ id: "int32", x: int }))
    .select((c) => ({ a: c.x.fillForward().over({ orderBy: c.id }), b: c.x.fillBackward().over({ orderBy: c.id }) }))
    .agg((c) => ({ forward: c.a.count(), backward: c.b.count() }));
  expect(await totals.toRows({ engine })).toEqual([{ forward: 150_000n, backward: 50_001n }]);
});

test("mistakes are refused", () => {
  // @ts-expect-error
  refused(() => readings.add("y", (c) => c.x.fillForward()), "need a window");
  // @ts-expect-error
  refused(() => readings.add("y", (c) => c.x.fillForward().over({ rows: [-1, 0] })), "rows bounds an aggregate");
  // @ts-expect-error
  refused(() => readings.add("y", (c) => c.x.max().fillBackward().over()), "An aggregate cannot hold another");
  // @ts-expect-error
  refused(() => readings.add("y", (c) => c.x.fillForward(2).over()), "takes no arguments");
});
