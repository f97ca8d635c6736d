import { isScalar, orNull, primitive } from "../schema/data-type.js";
import { zip } from "../schema/utilities.js";
import { call, literal, nullTest, retype, rowCount, test } from "./build.js";
import { levelsOf } from "./level.js";
import { rewriter, type Aggregate, type Expr } from "./node.js";

/** Rewrites the aggregates in `root`, and then the nodes above them. */
function rewrite(root: Expr, change: (rewritten: Expr, original: Expr) => Expr): Expr {
  const hasAggregate = (node: Expr) => levelsOf(node).some((level) => level !== "row");
  const children = (node: Expr) => (node.kind === "aggregate" ? [] : node.args.filter(hasAggregate));
  return hasAggregate(root) ? rewriter(change, children)(root) : root;
}

/** `expr` with each aggregate that is not in a window yet replaced. */
export const mapAggregates = (expr: Expr, change: (aggregate: Aggregate) => Expr): Expr =>
  rewrite(expr, (node) => (node.kind === "aggregate" ? change(node) : node));

const isNullWithoutRows = (expr: Expr): boolean => levelsOf(expr).includes("aggregate");

/** Most functions give null for a null. These would put it in a list or a struct, or give it to the user's code. */
const keepsArguments = ({ kind, type }: Expr): boolean =>
  kind === "udf" || kind === "sql" || kind === "struct" || (kind === "call" && !isScalar(type));

/** `expr` for when there may be no rows to aggregate: `NullWithoutRows` at run time. */
export function overNoRows(expr: Expr): Expr {
  const hasRows = test("gt", rowCount(), literal(0, primitive("int64")));
  const guarded = rewrite(expr, (node, original) => {
    const undeclared = zip(node.args, original.args).flatMap(([arg, before]) =>
      !before.type.nullable && isNullWithoutRows(before) ? arg : [],
    );
    if (!isNullWithoutRows(original) || undeclared.length === 0 || !keepsArguments(node)) return node;
    // A function of lists has an answer wherever they do, and `array(x.first())` of a nullable `x` always does.
    const takesLists =
      node.kind === "call" && node.name !== "list" && undeclared.every(({ kind }) => kind !== "lambda");
    const hasValues = undeclared.map((arg): Expr => nullTest("isNotNull", arg)).reduce((a, b) => test("and", a, b));
    return call("when", node.type, [takesLists ? hasValues : hasRows, node]);
  });
  return retype(guarded, orNull(expr.type, isNullWithoutRows(expr)));
}

/** `expr` with each of its aggregates over only the rows where `condition` is true, which may be none. */
export function onlyWhere(expr: Expr, condition: Expr): Expr {
  return mapAggregates(overNoRows(expr), (node) => {
    const earlier = node.filtered ? node.args.at(-1) : undefined;
    const args = earlier ? [...node.args.slice(0, -1), test("and", condition, earlier)] : [...node.args, condition];
    return { ...node, filtered: true, args };
  });
}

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
