import { attributesOf, columnRef, type Named } from "../../expr/build.js";
import type { Graph } from "../../model/graph.js";
import { modelText, type ModelText } from "../../model/model.js";
import type { Plan } from "../../plan/node.js";
import { existing } from "../../schema/data-type.js";
import type { IsDynamicPath } from "../../schema/dynamic.js";
import { isOther } from "../../schema/others.js";
import type { FromPairs, Pairs } from "../../schema/pairs.js";
import type { Unknown } from "../../schema/static.js";
import type { Draft } from "../draft.js";

// What the verbs on graphs share.

type Part = keyof Graph["ids"];

export const ends = ["source", "dest"] as const;
export type End = (typeof ends)[number];

const noGraph = <Verb extends string, Name extends string>(verb: Verb, model: Name) =>
  `${verb} needs a Graph, and this is ${model}: use toGraph, or .as(Graph(…))` as const;

/** A sentence if `M` is no graph, and `Otherwise`, the verb's own problem, if it is one. */
export type GraphOnly<Verb extends string, M, Otherwise = never> = [M] extends [Graph]
  ? Otherwise
  : ReturnType<typeof noGraph<Verb, ModelText<M>>>;

export type Id<M, Of extends Part> = M extends Graph ? M["ids"][Of] : string;

/** Whether the schema or the names of the node ids are known only at run time. */
export type IsDynamicGraph<M, S> = true extends IsDynamicPath<S, Id<M, "source">> | IsDynamicPath<S, Id<M, "dest">>
  ? true
  : false;

export type PartOf<S, Of extends Part> = S[Of & keyof S];

/** A part without the attributes that an operator does not know. */
export type OwnPart<S, Of extends Part> = S extends Unknown
  ? Unknown
  : FromPairs<Pairs<PartOf<S, Of>, keyof PartOf<S, Of> & string>>;

export type IdType<M, S, Of extends Part> = PartOf<S, Of>[Id<M, Of> & keyof PartOf<S, Of>];

export function idsOf(draft: Draft): Graph["ids"] {
  const { model } = draft.frame;
  return model.ids ?? draft.stop(noGraph(draft.verb, modelText(model)));
}

export const ownAttributes = (plan: Plan, part: Part): Named[] =>
  attributesOf(columnRef(existing(plan.fields, part))).filter(({ name }) => !isOther(name));
