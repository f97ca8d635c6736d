import type { Selector } from "./selector.js";
import type { IsAny, IsUnion, Unknown } from "./static.js";

// An argument is dynamic if only the running program knows its value. A schema that depends on one is `Unknown`.

/** True for `string`, `any` and patterns such as `x${number}`; false for `"a"` and `"a" | "b"`. */
export type IsWideString<P> = {} extends Record<P & string, true> ? true : false;

/** For a name or a mode: true for `string`, `"a" | "b"` and `boolean`; false for `"a"` and `true`. */
export type IsDynamic<V> = true extends IsUnion<V> | (V extends string ? IsWideString<V> : false) ? true : false;

/** False only for a single literal such as `"a.b"`, in a schema that is not `Unknown`. */
export type IsDynamicPath<S, P> = S extends Unknown ? true : true extends IsWideString<P> | IsUnion<P> ? true : false;

/** False only for a selector with a single literal, in a schema that is not `Unknown`. */
export type IsDynamicSelector<S, Given> =
  IsUnion<Given> extends true ? true : Given extends Selector<infer _, infer What> ? IsDynamicPath<S, What> : true;

type IsDynamicItem<S, I> = [I] extends [string] ? IsDynamicPath<S, I> : IsDynamicSelector<S, I>;

/** True for `"a"[]` and `["a", "b"?]`; false for `[string, string]`. */
export type HasDynamicLength<Items extends readonly unknown[]> = number extends Items["length"]
  ? true
  : IsDynamic<Items["length"]>;

/** True for `["a", string]` and `"a"[]`, and in an `Unknown` schema even for `[]`; false for `["a", "b"]`. */
export type HasDynamicPath<S, Paths extends readonly unknown[]> = true extends
  HasDynamicLength<Paths> | IsDynamicPath<S, ""> | { [I in keyof Paths]: IsDynamicItem<S, Paths[I]> }[number]
  ? true
  : false;

/** True for `Record<string, 1>`, `Record<number, 1>` and `{ a?: 1 }`; false for `{ a: 1 }`, `{ 2024: 1 }` and `{}`. */
export type HasDynamicKeys<O> = [keyof O & string] extends [never] ? HasNumberIndex<O> : HasDynamicNames<O>;

type HasNumberIndex<O> = number extends keyof O ? true : false;
type HasDynamicNames<O> = true extends IsAny<O> | IsUnion<O> | IsWideString<keyof O> ? true : HasOptionalKey<O>;
type HasOptionalKey<O> = O extends Required<O> ? false : true;
