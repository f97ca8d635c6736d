import { count, lit, nullable, operator, Raw, schema } from "pavise";
import { expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds, refused } from "../../support/holds.js";
import { untyped } from "../../support/untyped.js";
import { items, people } from "./data.js";

const first = items.limit(1);

test("add gives several columns, from a callback or an object", () =>
  holds(
    first
      .select("id")
      .add((c) => ({ next: c.id.plus(1), "a.b": lit("x") }))
      .add({ copy: "next", half: 0.5 }),
    schema({ id: "int32", next: "int32", "a.b": "string", copy: "int32", half: "float64" }),
    [{ id: 1, next: 2, "a.b": "x", copy: 2, half: 0.5 }],
  ));

test("a new column cannot read another of the same step", () =>
  // @ts-expect-error
  refused(() => first.add({ a: "id", b: "a" }), "There is no column 'a'"));

test("update computes each column from the old values, in its place", () =>
  holds(
    first.update((c) => ({ size: c.id, id: c.size })),
    schema({ id: nullable("float64"), kind: nullable("string"), size: "int32" }),
    [{ id: 1.5, kind: "a", size: 1 }],
  ));

test("rename swaps two names, and reuses one that it frees", async () => {
  await holds(
    first.rename({ id: "kind", kind: "id" }),
    schema({ kind: "int32", id: nullable("string"), size: nullable("float64") }),
    [{ kind: 1, id: "a", size: 1.5 }],
  );
  expect(first.rename({ id: "2024", size: "id" }).columns).toEqual(["2024", "kind", "id"]);
});

test("an empty object changes nothing, and neither does a name that is undefined", () => {
  expect(first.add({}).update({}).rename({}).schema).toEqual(first.schema);
  expect(first.rename({ id: undefined, kind: "sort" }).columns).toEqual(["id", "sort", "size"]);
});

test("names that every object inherits are ordinary names", async () => {
  const odd = first.select({ constructor: "id" }).rename({}).rename({ constructor: "toString" }).add({ valueOf: 2 });
  expect(await odd.update({ valueOf: "toString" }).toRows({ engine })).toEqual([{ toString: 1, valueOf: 1 }]);
});

test("a key that looks like a path into a struct is refused", () => {
  // @ts-expect-error
  refused(() => people.add({ "user.age": 1 }), "'user.age' is nested");
  // @ts-expect-error
  refused(() => people.update({ "user.name": 1 }), "'user.name' is nested");
  // @ts-expect-error
  refused(() => people.rename({ "user.name": "n" }), "'user.name' is nested");
});

test("what is no object of columns is refused, not taken for an empty one", () => {
  refused(() => untyped(first).add((c) => c.id.desc()), "Give each column a name");
  refused(() => untyped(first).update(first), "Give each column a name");
  refused(() => untyped(first).rename(first), "rename takes a path and its new name");
  refused(() => untyped(first).rename({ id: 1 }), "Expected the name of a column, found 1");
});

test("in an operator they leave the caller's other columns alone", () => {
  const step = operator(Raw, { id: "int32" }, (d) =>
    d
      .add((c) => ({ twice: c.id.times(2) }))
      .update((c) => ({ id: c.twice }))
      .rename({ twice: "double" }),
  );
  return holds(first.drop("size").pipe(step), schema({ id: "int32", kind: nullable("string"), double: "int32" }), [
    { id: 2, kind: "a", double: 2 },
  ]);
});

test("groups are counted", async () => {
  await holds(items.groupBy("kind").count().orderBy("kind"), schema({ kind: nullable("string"), count: "int64" }), [
    { kind: "a", count: 2n },
    { kind: "b", count: 2n },
    { kind: null, count: 2n },
  ]);
  await holds(items.limit(0).groupBy().count(), schema({ count: "int64" }), [{ count: 0n }]);
});

test("pipe calls a plain function, and gives what that does", async () => {
  await holds(
    items.pipe((d) => d.agg(() => ({ n: count() }))),
    schema({ n: "int64" }),
    [{ n: 6n }],
  );
  const names: string[] = items.pipe((d) => d.columns);
  expect(names).toEqual(["id", "kind", "size"]);
});
