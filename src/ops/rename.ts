import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import type { IsDynamicPath } from "../schema/dynamic.js";
import type { Pair } from "../schema/pairs.js";
import type { Attribute, Segments } from "../schema/path.js";
import type { Or, Unknown } from "../schema/static.js";
import { Draft } from "./draft.js";
import { hasName, replace, taken, type Replaced, type Siblings, type Taken } from "./edit.js";

export type Renamed<S, P, Name extends string> = true extends IsDynamicPath<S, P> | IsDynamicPath<S, Name>
  ? Unknown
  : Replaced<S, Segments<S, P>, Pair<Name, Attribute<S, P>>>;

export type RenameProblem<M extends Model, S, P, Name extends string> =
  Renamed<S, P, Name> extends Unknown
    ? never
    : Or<Taken<Extract<Name, Siblings<S, Segments<S, P>>>>, ModelProblem<M, Renamed<S, P, Name>>>;

export function rename(frame: Frame, path: unknown, givenName: unknown): Frame {
  const draft: Draft = new Draft("rename", frame);
  const segments = draft.segments(path) ?? draft.stop();
  const name = draft.name(givenName);
  const plan = replace(frame.plan, segments, (old, siblings) => {
    if (name !== old.name && hasName(siblings, name)) draft.refuse({ message: taken(name), column: name });
    return { name, expr: old.expr };
  });
  return draft.finish(plan);
}
