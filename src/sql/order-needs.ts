import { inputsOf, isSource, type Plan } from "../plan/node.js";
import { prune, type Pruned } from "../plan/usage.js";
import type { Dialect } from "./dialect.js";
import { collectsInOrder } from "./steps/group.js";
import { readsOrder } from "./steps/step.js";

/** Which order of a node's rows a later step can show: none, that of an `orderBy`, or also that of the source. */
export const OrderNeed = { none: 0, sorted: 1, any: 2 } as const;

export function orderNeeds(dialect: Dialect, root: Plan): Map<Plan, number> {
  const needs = new Map<Plan, number>([[root, OrderNeed.any]]);
  for (const [node, pruned] of prune(root)) {
    const need = ofInputs(dialect, node, pruned, needs.get(node) ?? OrderNeed.none);
    for (const input of inputsOf(node)) needs.set(input, Math.max(need, needs.get(input) ?? OrderNeed.none));
    // Among right rows with equal keys, the order decides.
    if (node.kind === "join" && node.how === "asOf") needs.set(node.right, OrderNeed.any);
  }
  return needs;
}

function ofInputs(dialect: Dialect, node: Plan, { exprs }: Pruned, own: number): number {
  if (isSource(node)) return OrderNeed.none;
  if (readsOrder(dialect, exprs)) return OrderNeed.any;
  switch (node.kind) {
    case "project":
    case "filter":
    case "ensure":
    case "explode":
      return own;
    case "sample":
      return node.draw ? OrderNeed.any : own;
    case "union":
      return own === OrderNeed.none ? own : OrderNeed.any;
    case "sort":
      return Math.min(own, OrderNeed.sorted);
    case "limit":
      return OrderNeed.any;
    case "group":
      return collectsInOrder(dialect, exprs) ? OrderNeed.any : OrderNeed.none;
    case "distinct":
    case "join":
    case "intersect":
    case "except":
      return OrderNeed.none;
  }
}
