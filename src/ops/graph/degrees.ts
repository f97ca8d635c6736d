import { aggregate, columnRef, literal, rowCount } from "../../expr/build.js";
import { Raw } from "../../model/basic.js";
import type { Frame } from "../../plan/frame.js";
import { primitive, sameType } from "../../schema/data-type.js";
import type { FromPairs, Pair } from "../../schema/pairs.js";
import type { Same, Unknown } from "../../schema/static.js";
import { group } from "../aggregate.js";
import { Draft, project } from "../draft.js";
import { differing, type Differs } from "../match.js";
import { refuseRepeated, type Twice } from "../repeated.js";
import { combined } from "../set-operations.js";
import { ends, idsOf, type End, type GraphOnly, type Id, type IdType, type IsDynamicGraph } from "./ends.js";

type Count = "inDegree" | "outDegree" | "degree";

export type Degrees<M, S> =
  IsDynamicGraph<M, S> extends true
    ? Unknown
    : FromPairs<Pair<Id<M, "source">, IdType<M, S, "source">> | Pair<Count, "int64">>;

export type DegreesProblem<M, S> = GraphOnly<"degrees", M, IsDynamicGraph<M, S> extends true ? never : IdProblem<M, S>>;

type IdProblem<M, S> =
  Same<IdType<M, S, "source">, IdType<M, S, "dest">> extends true
    ? Twice<Extract<Id<M, "source">, Count>>
    : Differs<Id<M, "source">, IdType<M, S, "source">, IdType<M, S, "dest">, typeof ends>;

const int64 = primitive("int64");

export function degrees(frame: Frame): Frame {
  const draft = new Draft("degrees", frame);
  const ids = idsOf(draft);
  const idAt = (end: End) => draft.scope.at([end, ids[end]]);
  const { type } = idAt("source");
  if (!sameType(type, idAt("dest").type)) draft.stop(differing(ids.source, type, idAt("dest").type, ends));
  const visits = (end: End) =>
    project(frame.plan, [
      { name: "node", expr: idAt(end) },
      ...ends.map((name) => ({ name, expr: literal(name === end ? 1 : 0, int64) })),
    ]);
  const total = (name: End) => aggregate("sum", int64, [columnRef({ name, type: int64 })]);
  const key = { name: ids.source, expr: columnRef({ name: "node", type }) };
  const counts = [
    { name: "inDegree", expr: total("dest") },
    { name: "outDegree", expr: total("source") },
    { name: "degree", expr: rowCount() },
  ];
  refuseRepeated(draft, [key, ...counts]);
  return draft.finish(group(combined(draft, "union", visits("source"), visits("dest")), [key], counts), Raw);
}
