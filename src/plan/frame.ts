import type { Model } from "../model/model.js";
import { callSite, type CallSite } from "../schema/call-site.js";
import { postOrder } from "../schema/utilities.js";
import type { Plan } from "./node.js";

/** A dataset without its static types: what verbs take and give, and what engines run. */
export interface Frame {
  readonly model: Model;
  readonly plan: Plan;
  /** The call that made it. One call may add several plan nodes, or none. */
  readonly step: Step;
}

export interface Step {
  /** The public function or method, such as "readCsv" or "join". */
  readonly verb: string;
  readonly inputs: readonly Frame[];
  readonly site: CallSite;
}

/** The key of a dataset's frame. It is registered, so the command can read datasets of another copy of the package. */
export const frameKey: unique symbol = Symbol.for("pavise.frame");

export const stepOf = (verb: string, inputs: readonly Frame[]): Step => ({ verb, inputs, site: callSite() });

/** The frame of a dataset; undefined for any other value. */
export function frameOf(value: unknown): Frame | undefined {
  return typeof value === "object" && value !== null ? (value as { [frameKey]?: Frame })[frameKey] : undefined;
}

/** Each frame once, after its inputs. */
export const framesOf = (results: readonly Frame[]): Frame[] => postOrder(results, ({ step }) => step.inputs);
