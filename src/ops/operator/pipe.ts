import type { Raw } from "../../model/basic.js";
import type { ModelProblem } from "../../model/conform.js";
import { modelText, type Model, type ModelText } from "../../model/model.js";
import type { Frame } from "../../plan/frame.js";
import { needsProblems, type NeedsProblem } from "../../schema/needs.js";
import type { List, MapOf, NotStruct, Or, OtherColumns, Same, Unknown } from "../../schema/static.js";
import { valueText } from "../../schema/value.js";
import { Draft } from "../draft.js";
import { hide, newHiding } from "./hide.js";
import { definitionOf } from "./operator.js";
import { restore, type Restored, type RestoreProblem } from "./restore.js";

const otherModel = <Wanted extends string, Found extends string>(wanted: Wanted, found: Found) =>
  `The operator needs the model ${wanted}, and this is ${found}: convert it, as with .as(${wanted})` as const;

const who = "The operator";

type HasOthers<T> = T extends OtherColumns
  ? true
  : T extends List<infer Item> | MapOf<unknown, infer Item>
    ? HasOthers<Item>
    : T extends NotStruct | Unknown
      ? never
      : HasOthers<T[keyof T]>;

export type Piped<S, Needs, Result> = Unknown extends S | Needs
  ? true extends HasOthers<Result>
    ? Unknown
    : Result
  : Restored<Result, S, Needs>;

export type PipeProblem<M, S, In, Needs, Out extends Model, Result> = Or<
  [In] extends [Raw] ? never : OtherModel<ModelText<In>, ModelText<M>>,
  Unknown extends S | Needs ? never : Or<NeedsProblem<typeof who, Needs, S>, ResultProblem<S, Needs, Out, Result>>
>;

type OtherModel<Wanted extends string, Found extends string> =
  Same<Found, Wanted> extends true ? never : ReturnType<typeof otherModel<Wanted, Found>>;

type ResultProblem<S, Needs, Out extends Model, Result> = Or<
  RestoreProblem<Result, S, Needs>,
  ModelProblem<Out, Piped<S, Needs, Result>>
>;

export function pipe(frame: Frame, operator: unknown): Frame {
  const draft: Draft = new Draft("pipe", frame);
  const { model, needs, body } =
    definitionOf(operator) ??
    draft.stop(`pipe takes a function of the dataset, or what operator() gives, not ${valueText(operator)}`);
  // Raw holds anything, so an operator for it takes a dataset of any model.
  if (model.name !== "Raw" && modelText(model) !== modelText(frame.model)) {
    draft.refuse(otherModel(modelText(model), modelText(frame.model)));
  }
  draft.refuse(...needsProblems(who, needs, frame.plan.fields));
  draft.stopIfRefused();
  const hiding = newHiding();
  const result = body({ model, plan: hide(frame.plan, needs, hiding), step: frame.step });
  return draft.finish(restore(draft, result.plan, hiding), result.model);
}
