import {
  count,
  list,
  lit,
  nullable,
  schema,
  udf,
  type Dataset,
  type Json,
  type List,
  type MapOf,
  type Relation,
} from "pavise";
import { expectType } from "tsd";
import { homes, posts, type Home, type Post } from "./datasets.js";

type Table<S> = Dataset<Relation, S>;
type Documents<S> = Dataset<Json, S>;
type PostBy<User> = Documents<{ id: "int64"; user: User; tags: Post["tags"]; votes: MapOf<"string", "int32"> }>;

// select
expectType<Table<{ id: "int32" }>>(homes.select("id"));
expectType<Documents<{ name: "string"; city: "string" | null }>>(posts.select(["user.name", "user.place.city"]));
expectType<Table<{ id: "int32"; cost: "float64" | null; one: "float64"; "2024": "int64"; next: "int32" }>>(
  homes.select("id", { cost: "price", one: 1, 2024: 5n }, (c) => ({ next: c.id.plus(1) })),
);
expectType<Table<{ who: "string" }>>(homes.select(() => ({ who: "seller" })));

// Verbs that keep the schema
expectType<Table<Home>>(homes.filter((c) => c.price.gt(1)).remove((c) => c.id.mod(2)));
expectType<Table<Home>>(homes.orderBy("id", (c) => [c.price.desc({ nulls: "first" }), c.seller]));
expectType<Table<Home>>(homes.distinct().limit(3));

// add
expectType<Table<{ id: "int32"; seller: "string"; price: "float64" | null; half: "float64" }>>(
  homes.add("half", (c) => c.id.div(2)),
);
expectType<Table<{ id: "int32"; copy: "int32" }>>(homes.select("id").add("copy", "id"));
expectType<Table<{ id: "int32"; n: "int8" | null }>>(homes.select("id").add("n", lit(null, nullable("int8"))));
expectType<PostBy<{ name: "string"; place: { city: "string" | null; codes: List<"int32"> } | null }>>(
  posts.add("user.place.codes", lit([1], list("int32"))),
);

// update
expectType<Table<{ id: "int32"; seller: "string"; price: "float64" }>>(homes.update("price", (x) => x.fillNull(0)));
expectType<PostBy<{ name: "string"; place: { city: "boolean" } | null }>>(
  posts.update("user.place.city", (x, c) => udf([x, c.id], "boolean", (city, id) => city === null && id > 0n)),
);

// rename
expectType<Table<{ key: "int32"; seller: "string"; price: "float64" | null }>>(homes.rename("id", "key"));
expectType<PostBy<{ name: "string"; place: { town: "string" | null } | null }>>(
  posts.rename("user.place.city", "town"),
);

// drop
expectType<Table<{ id: "int32" }>>(homes.drop("seller", "price"));
expectType<Documents<{ id: "int64"; user: { name: "string" } }>>(posts.drop("user.place", "tags", "votes"));

// dropNulls
expectType<Table<{ id: "int32"; seller: "string"; price: "float64" }>>(homes.dropNulls());
expectType<PostBy<{ name: "string"; place: { city: "string" } }>>(posts.dropNulls("user.place.city"));
expectType<PostBy<{ name: "string"; place: { city: "string" | null } }>>(posts.dropNulls("user.place"));

// groupBy and agg
expectType<Table<{ seller: "string"; n: "int64"; top: "int32"; mean: "float64" | null }>>(
  homes.groupBy("seller").agg((c) => ({ n: count(), top: c.id.max(), mean: c.price.avg() })),
);
expectType<Table<{ n: "int64"; top: "int32" | null; total: "int64" }>>(
  homes.agg((c) => ({ n: count(), top: c.id.max(), total: c.id.sum().fillNull(0) })),
);
expectType<Documents<{ name: "string"; odd: "int64"; ids: List<"int64"> }>>(
  posts.groupBy("user.name", (c) => ({ odd: c.id.mod(2) })).agg((c) => ({ ids: c.id.toList() })),
);

// expect
expectType<Documents<{ id: "int64" | null; user: { name: "string" } }>>(
  posts.expect(schema({ id: nullable("int64"), user: { name: "string" } })),
);

// A column with a dot in its name wins over the nested one.
declare const dotted: Documents<{ "a.b": "string"; a: { b: "int32" } }>;
expectType<Documents<{ "a.b": "string"; nested: "int32" }>>(dotted.select("a.b", (c) => ({ nested: c.a.b })));

// A column may have the name of a member that every object inherits.
expectType<Dataset<Relation, { constructor: "int32"; toString: "string" }>>(
  homes.select({ constructor: "id" }).add("toString", () => lit("a")),
);
