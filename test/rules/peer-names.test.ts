import { fromRows, list, schema, SchemaError } from "pavise";
import { expect, test } from "vitest";
import { familiesWith } from "../../src/expr/families.js";
import { theirs as columnNames } from "../../src/expr/peer-names.js";
import { datasetNames, groupedNames } from "../../src/verbs/peer-names.js";

const rows = fromRows([], schema({ n: "int32", text: "string", tags: list("string") }));

test.each([
  [() => rows.head(5), "There is no method 'head': use limit(count)"],
  [() => rows.sort("n"), "use orderBy(...keys)"],
  [() => rows.where((c) => c.n.gt(1)), "use filter(condition)"],
  [() => rows.groupBy("n").size(), "use count()"],
  [() => rows.agg((c) => ({ m: c.n.mean() })), "has no method 'mean'. Did you mean 'avg'?"],
  [() => rows.add("x", (c) => c.text.toLowerCase()), "Did you mean 'lower'?"],
  [() => rows.add("x", (c) => c.tags.contains("a")), "Did you mean 'includes'?"],
])("%s names ours", (call, words) => {
  expect(call).toThrow(SchemaError);
  expect(call).toThrow(words);
});

test("a method that the column's type lacks is not offered", () =>
  expect(() => rows.agg((c) => ({ m: c.text.mean() }))).not.toThrow("avg"));

test.each([
  [rows, datasetNames],
  [rows.groupBy("n"), groupedNames],
])("each name that is offered is a method", (object, table) => {
  const offered = Object.keys(table).map((call) => /^\w+/.exec(call)[0]);
  const theirs = Object.values(table).flatMap((names) => names.split(" "));
  expect(offered.filter((name) => typeof object[name] !== "function" || theirs.includes(name))).toEqual([]);
});

test("so is each that is offered for a column", () =>
  expect(Object.keys(columnNames).filter((name) => familiesWith(name).length === 0)).toEqual([]));
