import { call, literal, test } from "../expr/build.js";
import type { Expr } from "../expr/node.js";
import type { Frame } from "../plan/frame.js";
import type { Filter, Plan } from "../plan/node.js";
import { primitive } from "../schema/data-type.js";
import { returned, rowCondition } from "./argument.js";
import { Draft } from "./draft.js";

export const filtered = (input: Plan, keep: Expr): Filter => ({
  kind: "filter",
  input,
  fields: input.fields,
  condition: keep,
});

/** `remove` keeps every row that `filter` does not, so also those where the condition is null. */
export function filter(verb: "filter" | "remove", frame: Frame, value: unknown): Frame {
  const draft = new Draft(verb, frame);
  const met = rowCondition(draft, returned(value, draft.scope.columns()));
  return draft.finish(filtered(frame.plan, verb === "filter" ? met : isNotTrue(met)));
}

function isNotTrue(met: Expr): Expr {
  const boolean = primitive("boolean");
  return test("not", met.type.nullable ? call("coalesce", boolean, [met, literal(false, boolean)]) : met);
}
