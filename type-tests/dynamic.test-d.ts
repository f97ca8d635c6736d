// The types that decide whether an argument is known to the compiler.
import { expectType } from "tsd";
import type {
  HasDynamicKeys,
  HasDynamicLength,
  HasDynamicPath,
  IsDynamic,
  IsDynamicPath,
  IsWideString,
} from "../src/schema/dynamic.js";
import type { Unknown } from "../src/schema/static.js";

type Any = any; // oxlint-disable-line typescript/no-explicit-any
type Known = { a: "int32" };

declare function answer<T>(): T;

expectType<true>(answer<IsWideString<string>>());
expectType<true>(answer<IsWideString<`x${number}`>>());
expectType<true>(answer<IsWideString<Any>>());
expectType<false>(answer<IsWideString<"a">>());
expectType<false>(answer<IsWideString<"">>());
expectType<false>(answer<IsWideString<"a" | "b">>());

expectType<true>(answer<IsDynamic<string>>());
expectType<true>(answer<IsDynamic<"a" | "b">>());
expectType<true>(answer<IsDynamic<boolean>>());
expectType<true>(answer<IsDynamic<Any>>());
expectType<false>(answer<IsDynamic<"a">>());
expectType<false>(answer<IsDynamic<true>>());
expectType<false>(answer<IsDynamic<never>>());

expectType<true>(answer<IsDynamicPath<Known, string>>());
expectType<true>(answer<IsDynamicPath<Known, "a" | "b">>());
expectType<true>(answer<IsDynamicPath<Known, Any>>());
expectType<true>(answer<IsDynamicPath<Known, never>>());
expectType<true>(answer<IsDynamicPath<Unknown, "a">>());
expectType<false>(answer<IsDynamicPath<Known, "a">>());
expectType<false>(answer<IsDynamicPath<Known, "no.such">>());

expectType<true>(answer<HasDynamicLength<"a"[]>>());
expectType<true>(answer<HasDynamicLength<["a", "b"?]>>());
expectType<true>(answer<HasDynamicLength<["a", ..."b"[]]>>());
expectType<false>(answer<HasDynamicLength<[]>>());
expectType<false>(answer<HasDynamicLength<readonly [string, string]>>());

expectType<true>(answer<HasDynamicPath<Known, ["a", string]>>());
expectType<true>(answer<HasDynamicPath<Known, "a"[]>>());
expectType<true>(answer<HasDynamicPath<Unknown, []>>());
expectType<false>(answer<HasDynamicPath<Known, []>>());
expectType<false>(answer<HasDynamicPath<Known, ["a", "b"]>>());

expectType<true>(answer<HasDynamicKeys<Record<string, 1>>>());
expectType<true>(answer<HasDynamicKeys<Record<number, 1>>>());
expectType<true>(answer<HasDynamicKeys<Any>>());
expectType<true>(answer<HasDynamicKeys<{ a?: 1 }>>());
expectType<true>(answer<HasDynamicKeys<{ a: 1 } | { a: 1; b: 1 }>>());
expectType<false>(answer<HasDynamicKeys<{ a: 1 }>>());
expectType<false>(answer<HasDynamicKeys<{ 2024: 1 }>>());
expectType<false>(answer<HasDynamicKeys<{}>>());
