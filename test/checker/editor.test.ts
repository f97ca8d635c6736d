import { expect, test } from "vitest";
import { editorIn } from "../../bench/checker/editor.js";
import { projectForThisFile } from "./project.js";

const editor = editorIn(projectForThisFile());

const setting = `import { Json, count, fromRows, list, nullable, schema } from "pavise";
const Post = schema({ id: "int32", user: { name: "string", age: nullable("int32") }, tags: list("string") });
const posts = fromRows([], Post).as(Json).add("score", (c) => c.id.div(2)).rename("id", "key");
`;
const columns = ["key", "score", "tags", "user"];

test("a callback's parameter completes to the columns", () =>
  expect(editor.completions(`${setting}posts.filter((c) => c.¦)`)).toEqual(columns));

test.each([`select("¦")`, `groupBy("key", "¦")`, `drop("¦")`, `orderBy("¦")`, `rename("¦", "x")`, `toColumn("¦")`])(
  "%s completes to the columns",
  (call) => expect(editor.completions(`${setting}posts.${call}`)).toEqual(expect.arrayContaining(columns)),
);

test("a path completes to nested attributes", () =>
  expect(editor.completions(`${setting}posts.select("user.¦")`)).toEqual(
    expect.arrayContaining(["user.age", "user.name"]),
  ));

test("a column offers the methods of its type and no others", () => {
  const ofNumber = editor.completions(`${setting}posts.add("x", (c) => c.key.¦)`);
  const ofString = editor.completions(`${setting}posts.add("x", (c) => c.user.name.¦)`);
  expect([ofNumber.includes("plus"), ofNumber.includes("trim")]).toEqual([true, false]);
  expect([ofString.includes("plus"), ofString.includes("trim")]).toEqual([false, true]);
});

test("a hover shows a flat schema", () => {
  const { type } = editor.hover(
    `${setting}const re¦sult = posts.groupBy("user.name").agg((c) => ({ n: count(), age: c.user.age.max() }));`,
  );
  const [, members] = /^const result: Dataset<Json, \{ (.*); \}>$/.exec(type);
  expect(members.split("; ").sort()).toEqual(['age: "int32" | null', 'n: "int64"', 'name: "string"']);
});

test("a hover shows a column's type and a function's doc comment", () => {
  expect(editor.hover(`${setting}posts.add("x", (c) => { const ne¦xt = c.user.age.plus(1); return next; })`).type).toBe(
    'const next: NumberColumn<"int32" | null, "row">',
  );
  expect(editor.hover(`${setting}posts.filter((c) => c.key.isN¦ull())`).docs).toBe("Whether the value is null.");
});

test("a hover shows the digits of a computed decimal", () => {
  const prices = `import { decimal, fromRows, schema } from "pavise";
const prices = fromRows([], schema({ price: decimal(10, 2) }));`;
  expect(editor.hover(`${prices}const to¦tal = prices.update("price", (x) => x.plus(x));`).type).toBe(
    "const total: Dataset<Raw, { price: Decimal<11, 2>; }>",
  );
});

test("a misspelt property is one error, and the steps after it stay quiet", () => {
  const errors = editor.errors(
    `${setting}posts.add("x", (c) => c.scor.plus(1)).filter((c) => c.x.gt(1)).select("x", "key").limit(1);`,
  );
  expect(errors).toMatchObject([{ at: "scor", message: expect.stringContaining("Did you mean 'score'?") }]);
});

test("after a refused step, later steps are still inferred and checked", () => {
  const errors = editor.errors(`${setting}posts.orderBy("tags").filter((c) => c.key.gt(1)).drop("typo");`);
  expect(errors.map(({ at }) => at)).toEqual(['"tags"', '"typo"']);
});
