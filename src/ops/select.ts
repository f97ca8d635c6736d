import type { ModelProblem } from "../model/conform.js";
import type { Model } from "../model/model.js";
import type { Frame } from "../plan/frame.js";
import { Draft, project } from "./draft.js";
import { itemAttributes, type CheckedItems, type Selected } from "./items.js";

export type SelectItems<M extends Model, S, Items extends readonly unknown[]> = CheckedItems<
  S,
  Items,
  ModelProblem<M, Selected<S, Items>>
>;

export function select(frame: Frame, items: readonly unknown[]): Frame {
  const draft = new Draft("select", frame);
  return draft.finish(project(frame.plan, itemAttributes(draft, items)));
}

/** The one attribute that `toColumn` reads. No model applies to it. */
export function selectPath(frame: Frame, path: unknown): Frame {
  const draft = new Draft("toColumn", frame);
  return { ...frame, plan: project(frame.plan, [draft.attribute(path) ?? draft.stop()]) };
}
