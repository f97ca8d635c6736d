import { holds, type Expr } from "../expr/node.js";
import type { Plan } from "../plan/node.js";
import { EngineError } from "../schema/errors.js";

/** DuckDB recurses as deep as queries nest, and past about 1,400 it overflows its stack, which ends the process. */
const maxDepth = 1100;

/** A join, a grouping, a window or a set operation is several operators deep. */
const heavy = 3;
const light: ReadonlySet<Plan["kind"]> = new Set(["project", "filter", "ensure", "sort", "limit"]);

/** How deep the SQL of each node nests. */
export class Depths {
  readonly #depths = new Map<Plan, number>();

  /** Throws if the `tables` that the node emitted make its SQL too deep. */
  add(node: Plan, exprs: readonly Expr[], inputs: readonly Plan[], tables: number): void {
    const isLight = tables === 0 || (light.has(node.kind) && !holds(exprs, "window"));
    const below = inputs.reduce((most, input) => Math.max(most, this.#depths.get(input) ?? 0), 0);
    // The tables for the sides of a union are siblings, so they do not nest in each other.
    const depth = below + (isLight ? tables : heavy + Math.ceil((tables - 1) / Math.max(inputs.length, 1)));
    if (depth > maxDepth) {
      throw new EngineError(
        "The plan has too many steps that build on each other: collect() midway and go on from there",
      );
    }
    this.#depths.set(node, depth);
  }
}
