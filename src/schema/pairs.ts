import type { Unknown } from "./static.js";

/**
 * Every result schema is rebuilt from a union of these. A type mapped over the previous result would refer to every
 * earlier step, and fail with "excessively deep" before 200 steps; pairs refer to nothing earlier.
 */
export interface Pair<Name = PropertyKey, Type = unknown> {
  name: Name;
  type: Type;
}

/** `{ a: "int32"; b: "string" }` gives `Pair<"a", "int32"> | Pair<"b", "string">`. */
export type Pairs<S, K extends keyof S = keyof S> = K extends unknown ? Pair<K, S[K]> : never;

export type PairsWithout<S, Gone, K extends keyof S = keyof S> = K extends Gone ? never : Pair<K, S[K]>;

/** The pairs of `S`, each nullable if `Null` is `null`. */
export type PairsOrNull<S, Null, K extends keyof S = keyof S> = K extends unknown ? Pair<K, S[K] | Null> : never;

// For each key the compiler checks whether the lookup is generic. It caches the answer only for an intersection.
/** The inverse of `Pairs`. */
export type FromPairs<P extends Pair> = Flat<ByName<P> & object, P["name"]>;

type ByName<P extends Pair> = { [Each in P as Each["name"]]: Each["type"] };

// The compiler recomputes `keyof` a type with an `as` clause on each use, so this copies it into one without.
// The result of a conditional type has no alias, so a hover shows the columns.
type Flat<Lookup extends Record<PropertyKey, unknown>, Names extends PropertyKey> = [Names] extends [unknown]
  ? { [K in Names]: Lookup[K] }
  : never;

/** The names that users can write. */
export type Names<S> = keyof S & string;

export type KeyName<K> = K extends string | number ? `${K}` : never;

export type PairOrUnknown<Name extends string, T> = Unknown extends T ? Unknown : Pair<Name, T>;

export type PairsOrUnknown<S> = S extends Unknown ? Unknown : Pairs<S>;

/** The schema of pairs, unless one of them is `Unknown`. Unlike `[P]`, `P | 0` keeps the error type after a typo. */
export type SchemaOfPairs<P> = P | 0 extends Pair | 0 ? FromPairs<Extract<P, Pair>> : Unknown;
