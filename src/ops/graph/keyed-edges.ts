import { call, fieldsOf } from "../../expr/build.js";
import { Raw } from "../../model/raw.js";
import type { Frame } from "../../plan/frame.js";
import { isTime, primitive } from "../../schema/data-type.js";
import { columnsOf, Draft, project } from "../draft.js";
import { matchProblems } from "../match.js";
import { ends, idsOf, ownAttributes, type GraphOnly, type End } from "./ends.js";
import type { EndsProblem } from "./nodes.js";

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
