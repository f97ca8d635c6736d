import type { Named } from "../expr/build.js";
import type { HasDynamicPath, IsDynamicPath } from "../schema/dynamic.js";
import type { Names } from "../schema/pairs.js";
import type { Meant, PathProblem } from "../schema/path.js";
import { isSelector, type Matched, type Selector, type SelectorProblem } from "../schema/selector.js";
import type { Checked, Or } from "../schema/static.js";
import type { Checker } from "./checker.js";
import type { CheckedEach } from "./each.js";
import { refuseRepeated, type RepeatedIn, type Twice } from "./repeated.js";

/** The constraint of an argument that names a top-level column; see `PathHint`. */
export type NameHint<S> = Names<S> | (string & {});

/**
 * The constraint of an object with names as keys: any keys, with the columns as completions. A column such as
 * "constructor" is left out of those, or the member that every object inherits would have to be a `Value`.
 */
export type ByName<S, Value> = { readonly [Name in Exclude<NameHint<S>, keyof typeof Object.prototype>]?: Value };

/** The constraint of an argument that lists top-level columns. */
export type ColumnList<S> = readonly (NameHint<S> | Selector)[] | Selector;

export type AsList<List> = List extends readonly unknown[] ? List : [List];

export type IsDynamicList<S, List> = [List] extends [readonly unknown[]]
  ? HasDynamicPath<S, List>
  : HasDynamicPath<S, [List]>;

/** The names in a list, as a union. */
export type Listed<S, List> = NamesOf<S, AsList<List>[number]>;

type NamesOf<S, I> = I extends string ? Meant<S, I> : Matched<S, I>;

const nested = <P extends string>(path: P) =>
  `'${path}' is nested, and a top-level column is needed: add it as one first` as const;

const noColumns = "At least one column is needed: list their names";

type NameProblem<S, P> = P extends keyof S
  ? never
  : P extends string
    ? IsDynamicPath<S, P> extends true
      ? never
      : Or<PathProblem<S, P>, ReturnType<typeof nested<P>>>
    : SelectorProblem<S, P>;

/** `List`, if it is a selector or a list of different top-level columns, and `Verb`, the verb's own problem, is never. */
export type CheckedColumns<S, List, Verb> = [List] extends [readonly unknown[]]
  ? CheckedEach<
      NameHint<S> | Selector,
      List,
      { [I in keyof List]: NameProblem<S, List[I]> },
      List extends readonly [] ? typeof noColumns : ListProblem<S, List, Verb>
    >
  : Checked<List, IsDynamicList<S, List> extends true ? never : Or<SelectorProblem<S, List>, Verb>>;

type ListProblem<S, List extends readonly unknown[], Verb> =
  HasDynamicPath<S, List> extends true ? never : Or<Twice<RepeatedIn<List>>, Verb>;

export function listedColumns(checker: Checker, given: unknown): Named[] {
  const list = isSelector(given) ? [given] : given;
  if (!Array.isArray(list) || list.length === 0) checker.stop(noColumns);
  const columns = checker.resolved(list).flatMap((path) => {
    const segments = checker.segments(path);
    if (!segments) return [];
    const name = segments.join(".");
    if (segments.length > 1) checker.refuse({ message: nested(name), column: name });
    return [{ name, expr: checker.scope.at(segments) }];
  });
  refuseRepeated(checker, columns);
  return columns;
}
