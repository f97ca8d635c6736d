import { fromRows, nullable, schema } from "pavise";
import { describe, expect, test } from "vitest";
import { engine } from "../../support/engine.js";
import { holds } from "../../support/holds.js";

const posts = fromRows(
  [
    { id: 1, by: 10 },
    { id: 2, by: 20 },
    { id: 3, by: 30 },
  ],
  schema({ id: "int32", by: "int32" }),
);
const users = fromRows(
  [
    { id: 10, name: "Ada" },
    { id: 20, name: null },
    { id: 40, name: "Cy" },
  ],
  schema({ id: "int32", name: nullable("string") }),
);
const name = nullable("string");

describe("keys of different names", () => {
  test("appear once, under the left name", () =>
    holds(posts.join(users, { by: "id" }).orderBy("id"), schema({ id: "int32", by: "int32", name }), [
      { id: 1, by: 10, name: "Ada" },
      { id: 2, by: 20, name: null },
    ]));

  test("merge in a full join", () =>
    holds(
      posts
        .join(users, { by: "id" }, { how: "full" })
        .filter((c) => c.by.gt(20))
        .orderBy("by"),
      schema({ id: nullable("int32"), by: "int32", name }),
      [
        { id: 3, by: 30, name: null },
        { id: null, by: 40, name: "Cy" },
      ],
    ));

  test("leave a right column of the left key's name to the suffix", () =>
    holds(
      users.limit(1).join(posts, { id: "by" }, { suffix: "_post" }),
      schema({ id: "int32", name, id_post: "int32" }),
      [{ id: 10, name: "Ada", id_post: 1 }],
    ));

  test("may be several, and cross over", async () => {
    const mirrored = posts.rename({ id: "by", by: "id" });
    expect(await posts.join(mirrored, { id: "by", by: "id" }).count({ engine })).toBe(3);
    expect(await posts.join(users, { by: "id" }, { how: "anti" }).toColumn("id", { engine })).toEqual([3]);
  });
});

describe("into", () => {
  test("tells a missing match from a match of nulls", () =>
    holds(
      posts.join(users, { by: "id" }, { how: "left", into: "author" }).orderBy("id").drop("by"),
      schema({ id: "int32", author: nullable({ name }) }),
      [
        { id: 1, author: { name: "Ada" } },
        { id: 2, author: { name: null } },
        { id: 3, author: null },
      ],
    ));

  test("holds the whole right row after a condition, whatever its names", () =>
    holds(
      posts
        .join(users, (l, r) => l.by.eq(r.id), { into: "name" })
        .orderBy("id")
        .limit(1),
      schema({ id: "int32", by: "int32", name: { id: "int32", name } }),
      [{ id: 1, by: 10, name: { id: 10, name: "Ada" } }],
    ));

  test("is null without a match even if no field is read", async () => {
    const joined = posts.join(users, { by: "id" }, { how: "full", into: "author" });
    expect(await joined.filter((c) => c.author.isNull()).toColumn("id", { engine })).toEqual([3]);
  });
});
