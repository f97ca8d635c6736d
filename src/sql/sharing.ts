import { holds, nodesOf } from "../expr/node.js";
import { inputsFirst, inputsOf, isSource, readersIn, type Plan } from "../plan/node.js";
import { prune } from "../plan/usage.js";
import type { Dialect } from "./dialect.js";
import { isVolatile } from "./traits.js";

// A kind of node that is in neither set is computed once and stored, which is always right.
const rowWise = new Set<Plan["kind"]>(["project", "filter", "ensure", "explode"]);
const deterministic = new Set<Plan["kind"]>([
  ...rowWise,
  "sort",
  "distinct",
  "group",
  "join",
  "union",
  "intersect",
  "except",
]);

/** The nodes that an engine may not compute to their last row. An `ensure` is, one way or the other. */
function partlyRead(plan: Plan): Plan[] {
  const whole = new Set([plan]);
  const nodes = inputsFirst(plan);
  for (const node of nodes.toReversed()) {
    const passesAll = node.kind === "project" || node.kind === "sort" || (node.kind === "group" && node === plan);
    if (node.kind === "ensure" || (passesAll && whole.has(node))) whole.add(node.input);
  }
  return nodes.filter((node) => !whole.has(node));
}

/** Which nodes of a plan are used more than once, and how their rows are shared. */
export class Sharing {
  /** The `ensure` steps of which the result may not need every row. They are read once more, to the end. */
  readonly checked: readonly Plan[];
  readonly #readersOf: (node: Plan) => readonly Plan[];
  readonly #recomputed = new Set<Plan>();
  readonly #unstable = new Set<Plan>();

  constructor(dialect: Dialect, plan: Plan) {
    this.#readersOf = readersIn(plan);
    this.checked = partlyRead(plan).filter(({ kind }) => kind === "ensure");
    const cheap = new Set<Plan>();
    for (const [node, { exprs }] of [...prune(plan)].reverse()) {
      const isCostly = nodesOf(exprs).some((expr) => expr.kind === "window" || isVolatile(dialect, expr));
      const isCheap = isSource(node) || (rowWise.has(node.kind) && !isCostly);
      if (isCheap && inputsOf(node).every((input) => cheap.has(input))) cheap.add(node);
      const isStable = isSource(node) || (deterministic.has(node.kind) && !holds(exprs, "window", "sql"));
      if (!isStable || inputsOf(node).some((input) => this.#unstable.has(input))) this.#unstable.add(node);
    }
    for (const node of [...cheap].reverse()) {
      const repeats = this.isShared(node) || this.#readersOf(node).some((reader) => this.#recomputed.has(reader));
      if (repeats) this.#recomputed.add(node);
    }
  }

  isShared(node: Plan): boolean {
    return this.#readersOf(node).length > 1 || (node.kind === "ensure" && this.checked.includes(node));
  }

  /** A scan and its plain row-wise steps run again for each use: that streams, and reads only what the use needs. */
  isRecomputed(node: Plan): boolean {
    return this.#recomputed.has(node);
  }

  /** Computing it twice may give other rows, as a limit does where the order is open. */
  isUnstable(node: Plan): boolean {
    return this.#unstable.has(node);
  }

  /** A union that only another union uses becomes part of that one, so that a long chain does not nest. */
  isMerged(node: Plan): boolean {
    return node.kind === "union" && !this.isShared(node) && this.#readersOf(node)[0]?.kind === "union";
  }

  /** The node's inputs, in order, with those of a merged input in its place. */
  operandsOf(node: Plan): Plan[] {
    const operands: Plan[] = [];
    const pending = inputsOf(node).toReversed();
    for (let input = pending.pop(); input; input = pending.pop()) {
      if (this.isMerged(input)) pending.push(...inputsOf(input).toReversed());
      else operands.push(input);
    }
    return operands;
  }
}
