import { attributesOf, makeStruct, type Named } from "../expr/build.js";
import { modelProblems, type ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import type { HasDynamicPath } from "../schema/dynamic.js";
import type { FromPairs, Pair, PairsWithout } from "../schema/pairs.js";
import type { NonNull, NullOf, Unknown } from "../schema/static.js";
import { columnsOf, Draft, project } from "./draft.js";
import type { CheckedPaths, EachSegments } from "./each.js";
import { below, type Below } from "./edit.js";

export const emptied = <P extends string>(path: P) =>
  `'${path}' would have no attribute left: drop it as a whole` as const;

/** The attributes that are dropped as a whole: `["a"] | ["b", "c"]` gives `"a"`. */
type Gone<Paths> = Paths extends [infer Name] ? Name : never;

/** The structs that lose attributes but stay: `["a"] | ["b", "c"]` gives `"b"`. */
type Shrunk<Paths> = Exclude<Paths extends [infer Name, unknown, ...unknown[]] ? Name : never, Gone<Paths>>;

type Without<S, Paths> = FromPairs<PairsWithout<S, Gone<Paths> | Shrunk<Paths>> | InnerPairs<S, Paths, Shrunk<Paths>>>;

type InnerPairs<S, Paths, K> = K extends keyof S
  ? Pair<K, Without<NonNull<S[K]>, Below<Paths, K>> | NullOf<S[K]>>
  : never;

type Emptied<S, Paths, Prefix extends string = "", K = Shrunk<Paths>> = K extends keyof S & string
  ? keyof NonNull<S[K]> extends Gone<Below<Paths, K>>
    ? ReturnType<typeof emptied<`${Prefix}${K}`>>
    : Emptied<NonNull<S[K]>, Below<Paths, K>, `${Prefix}${K}.`>
  : never;

export type Dropped<S, Paths extends readonly unknown[]> =
  HasDynamicPath<S, Paths> extends true ? Unknown : Without<S, EachSegments<S, Paths>>;

export type DropPaths<M extends Model, S, Paths extends readonly unknown[]> = CheckedPaths<
  S,
  Paths,
  HasDynamicPath<S, Paths> extends true
    ? never
    : Emptied<S, EachSegments<S, Paths>> | ModelProblem<M, Dropped<S, Paths>>
>;

export function drop(frame: Frame, paths: readonly unknown[]): Frame {
  const draft = new Draft("drop", frame);
  const gone = draft.resolved(paths).map((path) => draft.segments(path) ?? []);
  draft.stopIfRefused();
  const plan = project(frame.plan, without(draft, columnsOf(frame.plan), gone, ""));
  draft.refuse(...modelProblems(frame.model, plan.fields));
  return draft.finish(plan);
}

function without(draft: Draft, attributes: readonly Named[], paths: readonly string[][], prefix: string): Named[] {
  const whole = new Set(paths.flatMap((path) => (path.length === 1 ? path : [])));
  return attributes
    .filter(({ name }) => !whole.has(name))
    .map(({ name, expr }) => {
      const inner = below(paths, name);
      if (inner.length === 0) return { name, expr };
      const kept = without(draft, attributesOf(expr), inner, `${prefix}${name}.`);
      if (kept.length === 0) draft.refuse({ message: emptied(prefix + name), column: prefix + name });
      return { name, expr: makeStruct(kept, expr) };
    });
}
