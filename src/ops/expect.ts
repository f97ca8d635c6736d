import { attributesOf, makeStruct, retype, type Named } from "../expr/build.js";
import type { Expr } from "../expr/node.js";
import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import { existing, type DataType, type Fields } from "../schema/data-type.js";
import { fieldsFromSpec } from "../schema/declare.js";
import { needsProblems, type NeedsProblem } from "../schema/needs.js";
import type { Or, Unknown } from "../schema/static.js";
import { fits } from "../schema/unify.js";
import { columnsOf, converted, Draft, project } from "./draft.js";

export type ExpectProblem<M extends Model, S, Wanted> = Or<
  Unknown extends S | Wanted ? never : NeedsProblem<"expect", Wanted, S>,
  ModelProblem<M, Wanted>
>;

export function expect(frame: Frame, schema: unknown): Frame {
  const draft = new Draft("expect", frame);
  const wanted = fieldsFromSpec("expect", schema);
  draft.refuse(...needsProblems("expect", wanted, frame.plan.fields));
  draft.stopIfRefused();
  return draft.finish(project(frame.plan, only(wanted, columnsOf(frame.plan))));
}

/** The attributes that are `wanted`, in that order. */
function only(wanted: Fields, attributes: readonly Named[]): Named[] {
  return wanted.map(({ name, type }) => ({ name, expr: exactly(type, existing(attributes, name).expr) }));
}

function exactly(type: DataType, expr: Expr): Expr {
  if (type.kind !== "struct" || fits(expr.type, type)) return converted(expr, type);
  return retype(makeStruct(only(type.fields, attributesOf(expr)), expr), type);
}
