import { pathOf } from "../expr/build.js";
import { childrenOf, type Expr } from "../expr/node.js";
import { textOf } from "../expr/text-of.js";
import { exprText } from "../plan/expr-text.js";
import type { Frame } from "../plan/frame.js";
import type { Shown } from "../plan/node.js";
import { isScalar } from "../schema/data-type.js";
import { postOrder } from "../schema/utilities.js";
import { valueText } from "../schema/value.js";
import { returned, rowCondition } from "./argument.js";
import { Draft } from "./draft.js";

const mostShown = 5;

export function ensure(frame: Frame, rule: unknown, message: unknown): Frame {
  const draft: Draft = new Draft("ensure", frame);
  const condition = rowCondition(draft, returned(rule, draft.scope.columns()));
  if (message !== undefined && typeof message !== "string") {
    draft.stop(`ensure takes a condition and a message, not ${valueText(message)}: combine conditions with and(…)`);
  }
  draft.stopIfRefused();
  const input = frame.plan;
  const reason = message ?? `expected ${exprText(condition)}`;
  return draft.finish({ kind: "ensure", input, fields: input.fields, condition, reason, shown: shownBy(condition) });
}

/** The attributes that the condition reads, in its order. Nothing is computed from them, since that could fail. */
function shownBy(condition: Expr): Shown[] {
  const leaves = postOrder([condition], (expr) => (pathOf(expr) === undefined ? childrenOf(expr) : []));
  const byPath = new Map(leaves.map((expr) => [pathOf(expr), expr]));
  const shown = [...byPath].flatMap(([path, expr]) =>
    path === undefined || !isScalar(expr.type) ? [] : { path, kind: expr.type.kind, text: textOf(expr) },
  );
  return shown.slice(0, mostShown);
}
