import { inputsOf, type Plan } from "../../plan/node.js";
import { inputsFirst } from "../../plan/walk.js";

/** The steps of `plan` that may be asked for their first rows only. With `streamed`, the caller may stop at any row. */
export function mayEndEarly(plan: Plan, streamed: boolean): ReadonlySet<Plan> {
  const needed = new Set<Plan>(streamed ? [] : [plan]);
  const steps = inputsFirst(plan).toReversed();
  for (const step of steps) {
    const needsAll = step.kind === "sort" || step.kind === "group" || (needed.has(step) && step.kind !== "limit");
    if (needsAll) for (const input of inputsOf(step)) needed.add(input);
  }
  return new Set(steps.filter((step) => !needed.has(step)));
}
