import { DataError, count, fromArrow, fromRows, nullable, rowNumber, schema, struct, udf } from "pavise";
import { expect, test } from "vitest";
import { carryingText } from "../../src/engine/duckdb/carried-text.js";
import { frameOf } from "../../src/plan/frame.js";

const Person = schema({ id: "int32", name: "string", note: nullable("string"), town: "int32" });
const Town = schema({ town: "int32", place: "string" });
const names = ["Zoë", "", "奈良 😀", "a name that is too long to be kept inline", "Ada"];
// More rows than one batch of values holds.
const people = Array.from({ length: 20_000 }, (_, id) => ({
  id,
  name: names[id % 5] + (id % 3 ? "" : id % 11),
  note: id % 4 === 0 ? null : `note ${20_000 - id}`,
  town: id % 7,
}));
const towns = [0, 1, 2, 9].map((town) => ({ town, place: `place ${9 - town}` }));
const size = (text) => text?.length ?? -1;

// Each pipeline, and the columns of its result that travel as numbers.
const cases = {
  "no step": [(p) => p, ["name", "note"]],
  "a filter and a sort on numbers": [
    (p) => p.filter((c) => c.town.gt(2)).orderBy((c) => c.id.desc()),
    ["name", "note"],
  ],
  "a copy under two names": [(p) => p.select({ a: "name", b: "name" }).limit(9000), ["a", "b"]],
  "swapped names, then a filter": [
    (p) => p.select({ name: "note", note: "name" }).filter((c) => c.note.eq("Ada")),
    ["name"],
  ],
  "a sort on text": [(p) => p.orderBy("name", "id"), ["note"]],
  "a test for null": [(p) => p.dropNulls("note"), ["name"]],
  "a function of text": [(p) => p.add("loud", (c) => c.name.upper()), ["note"]],
  "text in a struct": [(p) => p.add("inner", (c) => struct({ name: c.name })), ["note"]],
  "a window's key": [(p) => p.add("nth", (c) => rowNumber().over({ partitionBy: c.name, orderBy: c.id })), ["note"]],
  "a full join": [(p, t) => p.join(t, "town", { how: "full" }).orderBy("id"), ["name", "note", "place"]],
  "a join on text": [
    (p) =>
      p
        .limit(50)
        .join(p.limit(20).select("name", { other: "id" }), "name")
        .orderBy("id", "other"),
    ["note"],
  ],
  "a grouping": [
    (p) =>
      p
        .groupBy("name")
        .agg((c) => ({ n: count(), last: c.note.max() }))
        .orderBy("name"),
    [],
  ],
  distinct: [
    (p) =>
      p
        .select("name")
        .distinct()
        .orderBy((c) => c.name.length(), "name"),
    [],
  ],
  "a union of two sources": [(p, t) => p.select("name").union(t.select({ name: "place" })), []],
  "a udf": [
    (p) => p.add("n", (c) => udf([c.note, c.id], "int32", (note, id) => size(note) + id).plus(1)),
    ["name", "note"],
  ],
  "a udf in a filter and a key": [
    (p) => p.filter((c) => udf([c.note], "int32", size).gt(8)).orderBy((c) => udf([c.name], "int32", size), "id"),
    ["name", "note"],
  ],
  "a udf of the whole row": [(p) => p.add("n", (c) => udf([c], "int32", (row) => size(row.name))), []],
  "a udf after an outer join": [
    (p, t) =>
      p
        .join(t, "town", { how: "left" })
        .orderBy("id")
        .select((c) => ({ n: udf([c.place], "int32", size) })),
    [],
  ],
};

test.each(Object.entries(cases))("rows and Arrow give the same rows after %s", async (_, [pipeline, numbered]) => {
  const dataset = pipeline(fromRows(people, Person), fromRows(towns, Town));
  const { lookups } = carryingText(frameOf(dataset).plan);
  expect(dataset.columns.filter((_, index) => lookups[index])).toEqual(numbered);

  const inArrow = async (rows, columns) => fromArrow(await fromRows(rows, columns).toArrow(), columns);
  const expected = await pipeline(await inArrow(people, Person), await inArrow(towns, Town)).toRows();
  expect(expected.length).toBeGreaterThan(0);
  expect(JSON.stringify(await dataset.toRows(), spell)).toBe(JSON.stringify(expected, spell));
});

const spell = (_, value) => (typeof value === "bigint" || value === undefined ? `<${value}>` : value);

test("text is taken when the dataset is made, and one dataset serves actions of every kind", async () => {
  const rows = [
    { id: 0, name: "Ada", note: undefined, town: 0 },
    { id: 1, name: "Zoë", note: "x", town: 0 },
  ];
  const dataset = fromRows(rows, Person).filter((c) => c.id.gte(0));
  rows[0].name = "changed";
  expect(await dataset.toColumn("note")).toEqual([null, "x"]);
  expect([...(await dataset.toArrow()).getChild("name")]).toEqual(["Ada", "Zoë"]);
  expect(await dataset.toColumn("name")).toEqual(["Ada", "Zoë"]);
});

test("a udf's error shows the text of its argument", async () => {
  const wrong = fromRows(people, Person).select((c) => ({ n: udf([c.name], "int32", () => 0.5) }));
  await expect(wrong.toRows()).rejects.toThrow(DataError);
  await expect(wrong.toRows()).rejects.toThrow('udf("Zoë0")');
});
