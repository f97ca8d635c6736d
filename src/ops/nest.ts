import { makeStruct } from "../expr/build.js";
import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import type { IsDynamicPath } from "../schema/dynamic.js";
import type { FromPairs, Pair, Pairs, PairsWithout } from "../schema/pairs.js";
import type { Or, Unknown } from "../schema/static.js";
import { listedColumns, type CheckedColumns, type IsDynamicList, type Listed } from "./columns.js";
import { columnsOf, Draft, project } from "./draft.js";
import { hasName, taken, type Taken } from "./edit.js";

export type Nested<S, Name extends string, List> = true extends IsDynamicPath<S, Name> | IsDynamicList<S, List>
  ? Unknown
  : FromPairs<PairsWithout<S, Listed<S, List>> | Pair<Name, FromPairs<Pairs<S, Listed<S, List> & keyof S>>>>;

export type NestColumns<M extends Model, S, Name extends string, List> = CheckedColumns<
  S,
  List,
  Nested<S, Name, List> extends Unknown
    ? never
    : Or<Taken<Exclude<Extract<Name, keyof S>, Listed<S, List>>>, ModelProblem<M, Nested<S, Name, List>>>
>;

/** The struct stands where the first of the listed columns stood. */
export function nest(frame: Frame, givenName: unknown, list: unknown): Frame {
  const draft = new Draft("nest", frame);
  const name = draft.name(givenName);
  const inner = listedColumns(draft, list);
  const all = columnsOf(frame.plan);
  if (hasName(all, name) && !hasName(inner, name)) draft.refuse({ message: taken(name), column: name });
  draft.stopIfRefused();
  const attributes = all.flatMap((one) => {
    if (one.name === inner[0]?.name) return [{ name, expr: makeStruct(inner) }];
    return hasName(inner, one.name) ? [] : [one];
  });
  return draft.finish(project(frame.plan, attributes));
}
