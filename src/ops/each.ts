import type { PathHint, PathProblem, Segments } from "../schema/path.js";
import type { Checked, Or } from "../schema/static.js";

/** The segments of each path, as a union. */
export type EachSegments<S, Paths extends readonly unknown[]> = Segments<S, Paths[number]>;

/**
 * `Checked` for a rest parameter of `Of`s. An item's `Own` problem, a sentence or a list or map with one inside, lands on it.
 * A problem of the `Whole` lands on the item
 * whose `Names` it quotes, or else on the last.
 */
export type CheckedEach<
  Of,
  Items extends readonly unknown[],
  Own extends readonly unknown[],
  Whole = never,
  Names = Items,
> = [Own[number] | Whole] extends [never]
  ? Items
  : // Callbacks take their parameter's type from the constraints of both branches, so this one is stated.
    Blamed<
        Items extends readonly [] ? [unknown] : Items,
        Own,
        [Own[number]] extends [never] ? Whole : never,
        Names
      > extends infer Each extends readonly Of[]
    ? Each
    : Items;

type Blamed<Items extends readonly unknown[], Own, Whole, Names> = {
  [I in keyof Items]: [Own[I & keyof Own]] extends [string]
    ? Checked<
        Items[I],
        Or<Own[I & keyof Own], I extends LastIndex<Items> ? Whole : Quoting<Whole, Names[I & keyof Names]>>
      >
    : Own[I & keyof Own];
};

type LastIndex<Items> = Items extends readonly [unknown, ...infer Rest] ? `${Rest["length"]}` : never;

type Quoting<Problem, Name> = Extract<Problem, `${string}'${Name & string}${"'" | "."}${string}`>;

export type CheckedPaths<S, Paths extends readonly unknown[], Whole = never> = CheckedEach<
  PathHint<S>,
  Paths,
  { [I in keyof Paths]: PathProblem<S, Paths[I]> },
  Whole
>;
