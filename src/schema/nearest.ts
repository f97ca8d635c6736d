import { distance } from "fastest-levenshtein";
import type { Last as AnyOne } from "ts-toolbelt/out/Union/Last.js";

/**
 * One of `Names` that `Wanted` may be a misspelling of, or never: one edit away, or two for five letters or more.
 * `Nearest<"prize", "id" | "price">` is "price".
 */
export type Nearest<Wanted extends string, Names> = Closest<Wanted, Extract<Names, SameEnd<Wanted>>>;

/** Only names with the same first or last letter are compared. That spares an editor most of the work at each key. */
type SameEnd<Name> = Name extends `${infer First}${string}`
  ? `${AnyCase<First>}${string}` | `${string}${AnyCase<LastLetter<Name>>}`
  : never;

type AnyCase<Letter extends string> = Lowercase<Letter> | Uppercase<Letter>;
type LastLetter<Name extends string> = Tail<Name> extends "" ? Name : LastLetter<Tail<Name>>;

type Closest<Wanted extends string, Names> = [Near<Wanted, Names, EditsFor<Wanted, 1>>] extends [never]
  ? AnyOne<Near<Wanted, Names, EditsFor<Wanted, 2>>>
  : AnyOne<Near<Wanted, Names, EditsFor<Wanted, 1>>>;

/** A count of edits, as a tuple. A short name is close to too many others. */
type EditsFor<Name, Most> = Most extends 1
  ? Tail<Name> extends ""
    ? []
    : [0]
  : Tail<Tail<Tail<Tail<Name>>>> extends ""
    ? never
    : [0, 0];

type Near<Wanted extends string, Name, Edits> = [Edits] extends [never]
  ? never
  : Name extends string
    ? true extends IsWithin<Lowercase<Wanted>, Lowercase<Name>, Edits>
      ? Name
      : never
    : never;

type Tail<Text> = Text extends `${infer _}${infer Rest}` ? Rest : "";

/** Includes `true` if so many insertions, deletions, replacements and swaps turn `A` into `B`. */
type IsWithin<A, B, Edits> = A extends B
  ? true
  : Edits extends [0, ...infer Fewer]
    ? [A, B] extends [`${infer X}${infer As}`, `${infer Y}${infer Bs}`]
      ? X extends Y
        ? IsWithin<As, Bs, Edits>
        : IsWithin<As, Bs, Fewer> | IsWithin<As, B, Fewer> | IsWithin<A, Bs, Fewer> | IsSwap<X, As, Y, Bs, Fewer>
      : IsWithin<Tail<A>, Tail<B>, Fewer>
    : false;

type IsSwap<X extends string, As, Y extends string, Bs, Edits> = [As, Bs] extends [`${Y}${infer A}`, `${X}${infer B}`]
  ? IsWithin<A, B, Edits>
  : false;

export type DidYouMean<Name> = [Name] extends [never] ? "" : `. Did you mean '${Name & string}'?`;

/** Up to three of `names` that `wanted` may be a misspelling of, best first. */
export function nearestNames(wanted: string, names: readonly string[]): string[] {
  const tolerance = Math.max(2, Math.floor(wanted.length / 3));
  return names
    .map((name) => ({ name, edits: distance(wanted.toLowerCase(), name.toLowerCase()) }))
    .filter(({ name, edits }) => edits <= tolerance && edits < Math.max(name.length, wanted.length))
    .toSorted((a, b) => a.edits - b.edits)
    .slice(0, 3)
    .map(({ name }) => name);
}

/** The end of a message: `. Did you mean 'a' or 'b'?`, or nothing without names. */
export const didYouMean = (names: readonly string[]): string =>
  names.length > 0 ? `. Did you mean ${names.map((name) => `'${name}'`).join(" or ")}?` : "";
