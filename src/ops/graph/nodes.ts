import { call, fieldsOf } from "../../expr/build.js";
import { Raw } from "../../model/basic.js";
import type { Frame } from "../../plan/frame.js";
import { isTime, primitive } from "../../schema/data-type.js";
import type { Unknown } from "../../schema/static.js";
import { distinctRows } from "../distinct.js";
import { columnsOf, Draft, project } from "../draft.js";
import { matchProblems, type MatchProblem, type United } from "../match.js";
import { combined } from "../set-operations.js";
import { ends, idsOf, ownAttributes, type End, type GraphOnly, type OwnPart } from "./ends.js";

export type Nodes<S> = S extends Unknown ? Unknown : United<OwnPart<S, "source">, OwnPart<S, "dest">>;

type EndsProblem<S> = S extends Unknown ? never : MatchProblem<OwnPart<S, "source">, OwnPart<S, "dest">, typeof ends>;

export type NodesProblem<M, S> = GraphOnly<"nodes", M, EndsProblem<S>>;

export function nodes(frame: Frame): Frame {
  const draft = new Draft("nodes", frame);
  idsOf(draft);
  const sources = project(frame.plan, ownAttributes(frame.plan, "source"));
  const dests = project(frame.plan, ownAttributes(frame.plan, "dest"));
  draft.refuse(...matchProblems(sources.fields, dests.fields, ends));
  return draft.finish(distinctRows(combined(draft, "union", sources, dests)), Raw);
}

export type KeyedEdgesProblem<M, S> = GraphOnly<"toGraphology", M, EndsProblem<S>>;

/** A graph's rows with `sourceKey` and `destKey` beside them. Times are text there, as a `Date` drops microseconds. */
export function keyedEdges(frame: Frame): Frame {
  const draft = new Draft("toGraphology", frame);
  const ids = idsOf(draft);
  const fieldsAt = (end: End) => fieldsOf(ownAttributes(frame.plan, end));
  draft.refuse(...matchProblems(fieldsAt("source"), fieldsAt("dest"), ends));
  const keys = ends.map((end) => {
    const id = draft.scope.at([end, ids[end]]);
    return { name: `${end}Key`, expr: isTime(id.type) ? call("cast", primitive("string"), [id]) : id };
  });
  return draft.finish(project(frame.plan, [...columnsOf(frame.plan), ...keys]), Raw);
}
