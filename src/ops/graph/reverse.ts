import { columnRef } from "../../expr/build.js";
import { Graph } from "../../model/graph.js";
import type { Frame } from "../../plan/frame.js";
import { existing } from "../../schema/data-type.js";
import type { FromPairs, Pair, PairsWithout } from "../../schema/pairs.js";
import type { Unknown } from "../../schema/static.js";
import { columnsOf, Draft, project } from "../draft.js";
import { idsOf, type Id, type PartOf, type End } from "./ends.js";

// The conditional drops the alias, so a hover shows `Graph<…>`.
export type ReversedModel<M> = [M] extends [unknown] ? Graph<Id<M, "dest">, Id<M, "source">, Id<M, "edge">> : never;

export type Reversed<S> = S extends Unknown
  ? Unknown
  : FromPairs<PairsWithout<S, End> | Pair<"source", PartOf<S, "dest">> | Pair<"dest", PartOf<S, "source">>>;

export function reverse(frame: Frame): Frame {
  const draft = new Draft("reverse", frame);
  const ids = idsOf(draft);
  const attributes = columnsOf(frame.plan).map(({ name, expr }) => {
    if (name !== "source" && name !== "dest") return { name, expr };
    return { name, expr: columnRef(existing(frame.plan.fields, name === "source" ? "dest" : "source")) };
  });
  return draft.finish(project(frame.plan, attributes), Graph(ids.dest, ids.source, ids.edge));
}
