import type { Named } from "../expr/build.js";
import type { HasDynamicPath, IsDynamicPath } from "../schema/dynamic.js";
import type { Names } from "../schema/pairs.js";
import type { PathProblem } from "../schema/path.js";
import type { Or } from "../schema/static.js";
import type { Draft } from "./draft.js";
import type { CheckedEach } from "./each.js";
import { refuseRepeated, type RepeatedIn, type Twice } from "./repeated.js";

/** The constraint of an argument that names a top-level column; see `PathHint`. */
export type NameHint<S> = Names<S> | (string & {});

const nested = <P extends string>(path: P) =>
  `'${path}' is nested, and a top-level column is needed: add it as one first` as const;

const noColumns = "At least one column is needed: list their names";

type NameProblem<S, P> = P extends keyof S
  ? never
  : IsDynamicPath<S, P> extends true
    ? never
    : Or<PathProblem<S, P>, ReturnType<typeof nested<P & string>>>;

/** `List`, if it is a list of different top-level columns and `Verb`, the verb's own problem, is never. */
export type CheckedColumns<S, List extends readonly string[], Verb> = CheckedEach<
  NameHint<S>,
  List,
  { [I in keyof List]: NameProblem<S, List[I]> },
  List extends readonly [] ? typeof noColumns : ListProblem<S, List, Verb>
>;

type ListProblem<S, List extends readonly string[], Verb> =
  HasDynamicPath<S, List> extends true ? never : Or<Twice<RepeatedIn<List>>, Verb>;

export function listedColumns(draft: Draft, list: unknown): Named[] {
  if (!Array.isArray(list) || list.length === 0) draft.stop(noColumns);
  const columns = list.flatMap((path: unknown) => {
    const segments = draft.segments(path);
    if (!segments) return [];
    const name = segments.join(".");
    if (segments.length > 1) draft.refuse({ message: nested(name), column: name });
    return [{ name, expr: draft.scope.at(segments) }];
  });
  refuseRepeated(draft, columns);
  return columns;
}
