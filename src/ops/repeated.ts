import type { Pair } from "../schema/pairs.js";
import type { IsUnion } from "../schema/static.js";
import type { Checker } from "./checker.js";

export const twice = <Name extends string>(name: Name) =>
  `'${name}' would be there twice: give one of them another name` as const;

export type Twice<Name> = ReturnType<typeof twice<Name & string>>;

/** A pair that knows which item gave it, so that two of one name stay apart. */
export interface ItemPair<Name = string, Type = unknown, At = unknown> extends Pair<Name, Type> {
  at: At;
}

/** The names that several of the pairs `P` have. Without the test for never, a `select` costs four times as much. */
export type Repeated<P extends ItemPair> = [P] extends [never]
  ? never
  : RepeatedKeys<{ [Each in P as Each["name"]]: Each["at"] }>;

/** `["a", "b", "a"]` gives `"a"`. */
export type RepeatedIn<List extends readonly unknown[]> = Repeated<
  { [I in keyof List]: List[I] extends string ? ItemPair<List[I], unknown, I> : never }[number]
>;

type RepeatedKeys<Places> = { [K in keyof Places]: IsUnion<Places[K]> extends false ? never : K }[keyof Places];

export function refuseRepeated(checker: Checker, attributes: readonly { readonly name: string }[]): void {
  const seen = new Set<string>();
  for (const { name } of attributes) {
    if (seen.has(name)) checker.refuse({ message: twice(name), column: name });
    seen.add(name);
  }
}
