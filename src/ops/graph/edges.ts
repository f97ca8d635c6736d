import { Raw } from "../../model/basic.js";
import type { Frame } from "../../plan/frame.js";
import type { FromPairs, Pair, Pairs } from "../../schema/pairs.js";
import type { Unknown } from "../../schema/static.js";
import { Draft, project } from "../draft.js";
import { refuseRepeated, type Twice } from "../repeated.js";
import { ends, idsOf, ownAttributes, type GraphOnly, type IdType, type IsDynamicGraph, type OwnPart } from "./ends.js";

export type Edges<M, S> =
  IsDynamicGraph<M, S> extends true
    ? Unknown
    : FromPairs<
        Pair<"source", IdType<M, S, "source">> | Pair<"dest", IdType<M, S, "dest">> | Pairs<OwnPart<S, "edge">>
      >;

export type EdgesProblem<M, S> = GraphOnly<"edges", M, Twice<keyof OwnPart<S, "edge"> & ("source" | "dest")>>;

export function edges(frame: Frame): Frame {
  const draft = new Draft("edges", frame);
  const ids = idsOf(draft);
  const nodes = ends.map((name) => ({ name, expr: draft.scope.at([name, ids[name]]) }));
  const attributes = [...nodes, ...ownAttributes(frame.plan, "edge")];
  refuseRepeated(draft, attributes);
  return draft.finish(project(frame.plan, attributes), Raw);
}
