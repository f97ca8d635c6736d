import type * as Arrow from "apache-arrow";
import { fromArrow, type Dataset, type List, type MapOf, type Raw, type Unknown } from "pavise";
import { expectType } from "tsd";

declare function table<T extends Arrow.DataType>(): Arrow.Table<{ v: T }>;

type Holding<T> = Dataset<Raw, { v: T | null }>;

expectType<Holding<"int16">>(fromArrow(table<Arrow.Uint8>()));
expectType<Holding<"string">>(fromArrow(table<Arrow.Dictionary<Arrow.LargeUtf8>>()));
expectType<Holding<List<"int8" | null>>>(fromArrow(table<Arrow.List<Arrow.Int8>>()));
expectType<Holding<MapOf<"string", "boolean" | null>>>(fromArrow(table<Arrow.Map_<Arrow.Utf8, Arrow.Bool>>()));
expectType<Holding<{ at: "date" | null }>>(fromArrow(table<Arrow.Struct<{ at: Arrow.DateDay }>>()));

// One part that says too little, at any depth, leaves the whole schema unknown.
expectType<Dataset<Raw, Unknown>>(fromArrow(table<Arrow.Int>()));
expectType<Dataset<Raw, Unknown>>(fromArrow(table<Arrow.Utf8 | Arrow.Bool>()));
expectType<Dataset<Raw, Unknown>>(fromArrow(table<Arrow.List<Arrow.Decimal>>()));
expectType<Dataset<Raw, Unknown>>(fromArrow(table<Arrow.Map_<Arrow.Utf8, Arrow.Int>>()));
expectType<Dataset<Raw, Unknown>>(fromArrow(table<Arrow.Struct<{ a: Arrow.Bool; b: Arrow.Struct<{}> }>>()));
