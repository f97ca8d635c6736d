// What selectors, maps of columns and options give where only the run time knows them, and what a `col` stays.
import { across, col, named, ofType, type Column, type Dataset, type Json, type Relation, type Unknown } from "pavise";
import { expectType } from "tsd";
import { homes, posts, type Home } from "./datasets.js";

declare const name: string;
declare const names: ("id" | "price")[];
declare const flag: boolean;

type Lost = Dataset<Relation, Unknown>;

expectType<Lost>(homes.select(named(name)));
expectType<Lost>(homes.drop(ofType(flag ? "int32" : "string")));
expectType<Lost>(homes.drop(flag ? named("id") : named("price")));
expectType<Lost>(homes.untyped().select(ofType("number")));
expectType<Lost>(homes.select(col(name, "int32")));
expectType<Lost>(homes.add("rooms", "id").select(flag ? col("id", "int32") : col("rooms", "int32")));
expectType<Lost>(homes.add("rooms", "id").select(flag ? [col("id", "int32")] : [col("rooms", "int32")]));
expectType<Lost>(homes.untyped().select(col("a.b", "int32")));
expectType<Lost>(homes.update((c) => across(c, names, (x) => x.abs())));
expectType<Lost>(homes.add((c) => across(c, ["id"], (x) => x.abs(), { suffix: name })));
expectType<Lost>(homes.add({ [name]: 1 }));
expectType<Lost>(homes.update({ [name]: 1 }));
expectType<Lost>(homes.untyped().update({ id: 1 }));
expectType<Lost>(homes.rename({ id: name }));
expectType<Lost>(homes.rename({ [name]: "key" }));
expectType<Lost>(homes.rename({ id: flag ? "key" : undefined }));
expectType<Lost>(homes.join(homes, { id: name }));
expectType<Lost>(homes.joinAsOf(homes, "id", { by: flag ? "seller" : undefined, suffix: "2" }));
expectType<Dataset<Json, Unknown>>(posts.join(posts, "id", { into: flag ? "other" : undefined }));

// These keep the schema, whatever they are given.
expectType<Dataset<Relation, Home>>(homes.distinct(...names).distinct(name, named(name)));
expectType<Dataset<Relation, Home>>(homes.sample(flag ? { rows: 1 } : { fraction: 0.5 }));
expectType<Dataset<Relation, Home>>(homes.limit(1, flag ? { offset: name.length } : undefined));

// A variable that holds a `col` takes any other column of its type.
let held = col("id", "int32");
held = col("rooms", "int32");
held = held.plus(1);
[col("id", "int32")].push(held);
held satisfies Column<"int32">;

// A verb that needs no column's type can be called on one of two datasets.
for (const either of [homes, homes.drop("price")]) await either.limit(3).distinct().toRows({ engine: undefined });
expectType<Promise<number[]>>((flag ? homes : homes.dropNulls()).rename("id", "key").toColumn("key"));

// oxlint-disable-next-line typescript/no-explicit-any
expectType<Promise<number>>(homes.pipe(name as any).count());
