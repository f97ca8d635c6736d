import type { LastKey } from "ts-toolbelt/out/List/LastKey.js";
import type { PathHint, PathProblem, Segments } from "../schema/path.js";
import type { Resolved, Selector, SelectorProblem } from "../schema/selector.js";
import type { Checked, Or } from "../schema/static.js";

/** An item of a list of paths. */
export type PathOrSelector<S> = PathHint<S> | Selector;

/** The segments of each path, as a union. */
export type EachSegments<S, Paths extends readonly unknown[]> = Segments<S, Resolved<S, Paths[number]>>;

/**
 * `Checked` for a rest parameter whose items are `Of`. `Own` has each item's problem: a sentence, or a list or a map
 * with one inside. Otherwise the `Verb`'s problem goes on the last item, and on those whose `Names` it quotes.
 */
export type CheckedEach<
  Of,
  Items extends readonly unknown[],
  Own extends readonly unknown[],
  Verb = never,
  Names = Items,
> = [Own[number] | Verb] extends [never]
  ? Items
  : // A callback's parameter gets its type from the constraints of both branches, so `infer` states this one's.
    WithProblems<AtLeastOne<Items>, Own, Unless<Own[number], Verb>, Names> extends infer Each extends readonly Of[]
    ? Each
    : Items;

type Unless<Earlier, Problem> = [Earlier] extends [never] ? Problem : never;

/** A call without arguments needs a parameter to show the sentence on. */
type AtLeastOne<Items extends readonly unknown[]> = Items extends readonly [] ? [unknown] : Items;

type WithProblems<Items extends readonly unknown[], Own, Verb, Names> = {
  [I in keyof Items]: [Own[I & keyof Own]] extends [string]
    ? Checked<
        Items[I],
        Or<Own[I & keyof Own], I extends `${LastKey<Items>}` ? Verb : Quoting<Verb, Names[I & keyof Names]>>
      >
    : Own[I & keyof Own];
};

/** The sentences that have `'name'` or `'name.…'` in them. */
type Quoting<Problem, Name> = Extract<Problem, `${string}'${Name & string}${"'" | "."}${string}`>;

export type CheckedPaths<S, Paths extends readonly unknown[], Verb = never> = CheckedEach<
  PathOrSelector<S>,
  Paths,
  { [I in keyof Paths]: ItemProblem<S, Paths[I]> },
  Verb
>;

type ItemProblem<S, I> = I extends string ? PathProblem<S, I> : SelectorProblem<S, I>;
