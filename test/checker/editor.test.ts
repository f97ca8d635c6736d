import { expect, test } from "vitest";
import { editorIn } from "../../bench/checker/editor.js";
import { projectForThisFile } from "./project.js";

const editor = editorIn(projectForThisFile());

const setting = `import { Json, count, fromRows, list, named, nullable, schema } from "pavise";
const Post = schema({ id: "int32", user: { name: "string", age: nullable("int32") }, tags: list("string") });
const posts = fromRows([], Post).as(Json).add("score", (c) => c.id.div(2)).rename("id", "key");
`;
const columns = ["key", "score", "tags", "user"];

test("a callback's parameter completes to the columns", () =>
  expect(editor.completions(`${setting}posts.filter((c) => c.¦)`)).toEqual(columns));

test.each([
  `select("¦")`,
  `groupBy("key", "¦")`,
  `drop("¦")`,
  `orderBy("¦")`,
  `distinct("¦")`,
  `rename("¦", "x")`,
  `toColumn("¦")`,
])("%s completes to the columns", (call) =>
  expect(editor.completions(`${setting}posts.${call}`)).toEqual(expect.arrayContaining(columns)),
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

test.each([
  [`select("key", "scroe").filter((c) => c.score.gt(1)).add("x", (c) => c.score.plus(1)).orderBy("score")`, '"scroe"'],
  [`select(["user.nmae"]).filter((c) => c.name.eq("a")).drop("name", "name2" as string)`, '"user.nmae"'],
  [`select({ s: "Score" }).add("x", (c) => c.s.plus(1.5)).orderBy("x")`, "s"],
  [`groupBy("kye").agg(() => ({ n: count() })).orderBy("key")`, '"kye"'],
  [`rename("scor", "points").filter((c) => c.points.gt(1))`, '"scor"'],
  [`rename({ scor: "points" }).filter((c) => c.points.gt(1))`, "scor"],
  [`update("user.naem", (name) => name.trim()).select("user.name")`, '"user.naem"'],
  [`explode("tag").filter((c) => c.tags.startsWith("a"))`, '"tag"'],
  [`flatten("usr").select("name", "age")`, '"usr"'],
  [`nest("all", ["key", "scoer"]).select("all.score")`, '"scoer"'],
  [`select(named("x*")).select("key")`, 'named("x*")'],
  [`add((c) => ({ z: c.scor.plus(1) })).select("z").filter((c) => c.z.gt(1))`, "scor"],
  [`update((c) => ({ key: c.key.plsu(1) })).filter((c) => c.key.gt(1))`, "plsu"],
  [`add((c) => ({ z: c.score.sum() })).select("z")`, "(c) => ({ z: c.score.sum() })"],
  [`add("source", "web").filter((c) => c.source.eq("web"))`, '"web"'],
])("a misspelt path is one error, and later steps see what was meant: %s", (steps, at) =>
  expect(editor.errors(`${setting}posts.${steps};`)).toMatchObject([{ at }]),
);

test.each([
  `const typed: Dataset<Json, typeof Post> = fromRows([], Post).as(Json);`,
  `declare function load(d: Dataset<Json, typeof Post>): void; load(fromRows([], Post).as(Json));`,
  `const step = (d: Dataset<Json, typeof Post>) => d.select("id");`,
  `const step = (d: Dataset<Json, typeof Post>) => d.filter((c) => c.id.gt(1));`,
])("a declared schema in place of the static one is one error, with the repair: %s", (code) =>
  expect(editor.errors(`${setting}import type { Dataset } from "pavise";${code}`)).toMatchObject([
    { message: expect.stringContaining("write SchemaOf<typeof Order>") },
  ]),
);

test("a dataset of another schema is refused by its columns", () => {
  const code = `import type { Dataset } from "pavise"; const typed: Dataset<Json, { key: "int32" }> = posts;`;
  const [{ message }] = editor.errors(setting + code);
  expect(message).toContain("score");
  expect(message).not.toContain("SchemaOf");
});

test("the keys of an object complete to the columns", () => {
  expect(editor.completions(`${setting}posts.rename({ ¦ })`)).toEqual(columns);
  expect(editor.completions(`${setting}posts.join(posts, { ¦ })`)).toEqual(expect.arrayContaining(columns));
});
