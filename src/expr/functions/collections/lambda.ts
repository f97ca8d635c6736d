import type { DataType } from "../../../schema/data-type.js";
import type { Problem } from "../../../schema/errors.js";
import { valueText } from "../../../schema/value.js";
import { invalid, isInvalid } from "../../build.js";
import { childrenOf, nodesOf, type Expr, type Variable } from "../../node.js";

const overItems = "An aggregate or a window works on rows, not on a list's items: use reduce, or explode the list";
const stray = "An item of a list has no value outside the function that was given it: use it there, or use at(index)";

/** How many variables the running callbacks have. New ones are numbered from it, so equal pipelines get equal SQL. */
let inScope = 0;

/** Calls `callback` (see `callbackAt`) with a variable for each of `types`. `toBody` checks what it gives. */
export function lambdaOf(callback: unknown, types: readonly DataType[], toBody: (result: unknown) => Expr): Expr {
  if (typeof callback !== "function") {
    return invalid(`Expected a function such as (x) => x.plus(1), found ${valueText(callback)}`);
  }
  const parameters = types.map((type, index): Variable => ({ kind: "variable", id: inScope + index, type, args: [] }));
  let body: Expr;
  inScope += types.length;
  try {
    body = toBody(callback(parameters));
  } finally {
    inScope -= types.length;
  }
  if (body.kind === "invalid") return body;
  const readsItems = (node: Expr) => parameters.some((parameter) => uses(node, parameter));
  const acrossRows = nodesOf([body]).filter(({ kind }) => kind === "aggregate" || kind === "window");
  if (acrossRows.some(readsItems)) return invalid(overItems, [body]);
  return { kind: "lambda", type: body.type, parameters, args: [body] };
}

export const uses = (expr: Expr, variable: Variable): boolean => nodesOf([expr]).includes(variable);

/** The problem of an `expr` that holds a lambda's parameter outside that lambda. */
export function strayVariable(expr: Expr): Problem | undefined {
  const nodes = nodesOf([expr]);
  // A mistaken lambda leaves its parameters behind, and has a problem of its own.
  if (!nodes.some(({ kind }) => kind === "variable") || nodes.some(isInvalid)) return undefined;
  const known = new Map<Expr, readonly Expr[]>();
  const freeIn = (node: Expr): readonly Expr[] => {
    const bound: readonly Expr[] = node.kind === "lambda" ? node.parameters : [];
    const inner = known.get(node) ?? (node.kind === "variable" ? [node] : childrenOf(node).flatMap(freeIn));
    const free = [...new Set(inner)].filter((variable) => !bound.includes(variable));
    known.set(node, free);
    return free;
  };
  return freeIn(expr).length === 0 ? undefined : { message: stray };
}
