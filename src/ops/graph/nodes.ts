import { Raw } from "../../model/raw.js";
import type { Frame } from "../../plan/frame.js";
import type { Unknown } from "../../schema/static.js";
import { distinctRows } from "../distinct.js";
import { Draft, project } from "../draft.js";
import { matchProblems, type MatchProblem, type United } from "../match.js";
import { combined } from "../set-operations.js";
import { ends, idsOf, ownAttributes, type GraphOnly, type OwnPart } from "./ends.js";

export type Nodes<S> = S extends Unknown ? Unknown : United<OwnPart<S, "source">, OwnPart<S, "dest">>;

export type EndsProblem<S> = S extends Unknown
  ? never
  : MatchProblem<OwnPart<S, "source">, OwnPart<S, "dest">, typeof ends>;

export type NodesProblem<M, S> = GraphOnly<"nodes", M, EndsProblem<S>>;

export function nodes(frame: Frame): Frame {
  const draft = new Draft("nodes", frame);
  idsOf(draft);
  const sources = project(frame.plan, ownAttributes(frame.plan, "source"));
  const dests = project(frame.plan, ownAttributes(frame.plan, "dest"));
  draft.refuse(...matchProblems(sources.fields, dests.fields, ends));
  return draft.finish(distinctRows(combined(draft, "union", sources, dests)), Raw);
}
