import { fromRows, list, nullable, schema } from "pavise";
import { expect, test } from "vitest";
import { holds, refused } from "../../support/holds.js";

const Order = schema({ id: "int32", total: "float64", note: nullable("string") });

test("extend appends, pick takes the order of its names, and omit keeps the schema's", async () => {
  const Tagged = Order.omit("total")
    .extend({ tags: list("string") })
    .extend(schema({ paid: "boolean" }));
  const row = { id: 1, note: null, tags: ["a"], paid: true };
  await holds(
    fromRows([row], Tagged),
    schema({ id: "int32", note: nullable("string"), tags: list("string"), paid: "boolean" }),
    [row],
  );
  await holds(fromRows([row], Tagged.pick("paid", "id", "paid")), schema({ paid: "boolean", id: "int32" }), [
    { paid: true, id: 1 },
  ]);
  expect(Order.fields.map(({ name }) => name)).toEqual(["id", "total", "note"]);
});

test("columns may have the names of these methods", () => {
  const Odd = schema({ extend: "int8", pick: schema({ omit: "int8" }) }).extend({ omit: "int8" });
  const expected = schema({ pick: { omit: "int8" }, omit: "int8" });
  return holds(fromRows([], Odd).select("pick", "omit"), expected, []).then(() =>
    holds(fromRows([], Odd.omit("extend")), expected, []),
  );
});

test("names that are known only at run time are checked then", () => {
  refused(() => Order.pick(..."id,totl".split(",")), "There is no column 'totl'", "Did you mean 'total'");
  refused(() => Order.omit(..."id,total,note".split(",")), "At least one attribute is needed");
  refused(() => Order.extend(Object.fromEntries([["id", "int8" as const]])), "'id' is there already");
  // @ts-expect-error
  refused(() => Order.pick(), "name the columns to pick");
  // @ts-expect-error
  refused(() => Order.pick(["id"]), 'Expected names, as in pick("id", "total")');
  // @ts-expect-error
  refused(() => Order.extend({ a: "int8" }, { b: "int8" }), "put all columns in one object");
  // @ts-expect-error
  refused(() => schema({ ...Order, extra: "string" }), "use extend");
});
