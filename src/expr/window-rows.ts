import { orNull } from "../schema/data-type.js";
import { call } from "./build.js";
import { rewriter, type Expr } from "./node.js";

/** `expr` with windows that put the rows failing `condition` in partitions of their own, and compute nothing there. */
export function windowsWithin(expr: Expr, condition: Expr): Expr {
  const guarded = (value: Expr) =>
    value.args.length === 0 ? value : call("when", orNull(value.type), [condition, value]);
  const rewrite = rewriter((node) => {
    if (node.kind !== "window") return node;
    const [aggregate] = node.args;
    return {
      ...node,
      args: [{ ...aggregate, args: aggregate.args.map(guarded) }],
      partitionBy: [condition, ...node.partitionBy.map(guarded)],
      orderBy: node.orderBy.map((key) => ({ ...key, expr: guarded(key.expr) })),
    };
  });
  return rewrite(expr);
}
