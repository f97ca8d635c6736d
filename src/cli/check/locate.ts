import { framesOf, type Frame } from "../../plan/frame.js";
import { isSource } from "../../plan/node.js";
import type { Location } from "../../schema/call-site.js";
import { cached } from "../../schema/utilities.js";
import { attributesOf, modelName, type Attributes } from "../lock/attributes.js";
import { exportLine } from "../modules/export-line.js";
import type { Module } from "../modules/load.js";
import { isInstalled } from "../paths.js";
import type { Change } from "./rules.js";
import { placesOf, placeText } from "./sources.js";

/** The line to look at: the step behind the change where one shows, otherwise the export. */
export function locate({ file, exports }: Module, name: string, change: Change, folder: string): Location {
  const exported = exports.get(name);
  if (!exported) return { file, line: 1 };
  return stepOrExport(exported.kind === "schema" ? undefined : stepBehind(exported.frame, change, folder), file, name);
}

export function stepOrExport(frame: Frame | undefined, file: string, name: string): Location {
  const site = frame?.step.site();
  return site && !isInstalled(site.file) ? site : { file, line: exportLine(file, name) };
}

function stepBehind(result: Frame, { rule, source, path }: Change, folder: string): Frame | undefined {
  if (source !== undefined) {
    return framesOf([result]).find(
      ({ plan }) => isSource(plan) && plan.kind !== "arrow" && placeText(placesOf(plan, folder)) === source,
    );
  }
  if (rule === "model-changed" || rule === "graph-id-changed") {
    return lastToChange(result, (frame) => modelName(frame.model));
  }
  if (path === undefined || rule.startsWith("input-") || rule === "order-changed") return undefined;
  const typeIn = (frame: Frame) => attributesIn(frame).get(path);
  // An aggregate may have the name and the type of the column it is made of.
  return lastToChange(result, typeIn, (frame) => frame.step.verb === "agg" && typeIn(frame) !== undefined);
}

/** The last step that gave `property` a new value; none if it comes from a source as it is. */
function lastToChange(result: Frame, property: (frame: Frame) => unknown, recomputes?: (frame: Frame) => boolean) {
  const value = property(result);
  for (let frame = result; frame.step.inputs.length > 0;) {
    const { inputs } = frame.step;
    // An attribute that is absent has to be absent from every input, or this step dropped it.
    const isKept = value !== undefined || inputs.every((input) => property(input) === undefined);
    const earlier = isKept ? inputs.find((input) => property(input) === value) : undefined;
    if (!earlier || recomputes?.(frame)) return frame;
    frame = earlier;
  }
  return undefined;
}

const attributeCache = new WeakMap<object, Attributes>();

const attributesIn = ({ plan: { fields } }: Frame) => cached(attributeCache, fields, () => attributesOf(fields));
