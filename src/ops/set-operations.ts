import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import type { Plan, SetOperation } from "../plan/node.js";
import { equalityProblems } from "../schema/comparable.js";
import { existing, type Fields } from "../schema/data-type.js";
import type { Or, Unknown } from "../schema/static.js";
import { unifyFields } from "../schema/unify.js";
import type { DistinctProblem } from "./distinct.js";
import { converted, Draft, project, columnsOf } from "./draft.js";
import { matchProblems, sides, type MatchProblem, type United } from "./match.js";

type SidesProblem<S, R> = Unknown extends S | R ? never : MatchProblem<S, R, typeof sides>;

export type Union<S, R> = Unknown extends S | R ? Unknown : United<S, R>;

export type UnionProblem<M extends Model, S, R> = Or<SidesProblem<S, R>, ModelProblem<M, Union<S, R>>>;

/** For `intersect` and `except`, whose rows all come from the left, and so keep its types. */
export type SubsetProblem<S, R> = Or<SidesProblem<S, R>, DistinctProblem<S>>;

export function setOperation(kind: SetOperation["kind"], frame: Frame, other: unknown): Frame {
  const draft = new Draft(kind, frame);
  const left = frame.plan;
  const right = draft.input(other).plan;
  draft.refuse(...matchProblems(left.fields, right.fields, sides));
  if (kind !== "union") draft.refuse(...equalityProblems(left.fields));
  const result = combined(draft, kind, left, right);
  return draft.finish(kind === "union" ? result : withFields(result, left.fields));
}

/** Sides that do not match stop the `draft`, which has to hold their `matchProblems`. */
export function combined(draft: Draft, kind: SetOperation["kind"], left: Plan, right: Plan): SetOperation {
  const fields = unifyFields(left.fields, right.fields) ?? draft.stop();
  return { kind, fields, left: withFields(left, fields), right: withFields(right, fields) };
}

function withFields(plan: Plan, fields: Fields): Plan {
  const columns = columnsOf(plan);
  const attributes = fields.map(({ name, type }) => ({ name, expr: converted(existing(columns, name).expr, type) }));
  const isSame = attributes.every(
    ({ name, expr }, index) => expr.kind === "column" && plan.fields[index]?.name === name,
  );
  return isSame ? plan : project(plan, attributes);
}
