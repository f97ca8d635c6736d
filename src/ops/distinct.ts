import { aggregate, fieldsOf, literal, test } from "../expr/build.js";
import { unwatchedColumn } from "../expr/column.js";
import { windows } from "../expr/functions/windows.js";
import type { Expr } from "../expr/node.js";
import type { Frame } from "../plan/frame.js";
import type { Distinct, Plan } from "../plan/node.js";
import { equalityProblems, type EqualityProblem } from "../schema/comparable.js";
import { primitive } from "../schema/data-type.js";
import type { HasDynamicPath } from "../schema/dynamic.js";
import type { TypeAt } from "../schema/path.js";
import type { Resolved } from "../schema/selector.js";
import type { Unknown } from "../schema/static.js";
import { Draft } from "./draft.js";
import type { CheckedPaths } from "./each.js";
import { filtered } from "./filter.js";

export type DistinctProblem<S> = S extends Unknown ? never : EqualityProblem<S>;

/** Without keys, whole rows are compared. */
export type WholeRowsProblem<S, Keys> = Keys extends readonly [] ? DistinctProblem<S> : never;

export type DistinctKeys<S, Keys extends readonly unknown[]> = Keys extends readonly []
  ? Keys
  : CheckedPaths<S, Keys, HasDynamicPath<S, Keys> extends true ? never : KeysProblem<S, Resolved<S, Keys[number]>>>;

type KeysProblem<S, Paths> = EqualityProblem<{ [P in Paths & string]: TypeAt<S, P> }>;

export const distinctRows = (input: Plan): Distinct => ({ kind: "distinct", input, fields: input.fields });

export function distinct(frame: Frame, given: readonly unknown[]): Frame {
  const draft = new Draft("distinct", frame);
  const paths = draft.resolved(given).flatMap((path) => [draft.segments(path)].filter((found) => found !== undefined));
  const keys = paths.map((segments) => ({ name: segments.join("."), expr: draft.scope.at(segments) }));
  draft.refuse(...equalityProblems(given.length === 0 ? frame.plan.fields : fieldsOf(keys)));
  draft.stopIfRefused();
  if (given.length === 0) return draft.finish(distinctRows(frame.plan));
  return draft.finish(filtered(frame.plan, isFirstOf(keys.map(({ expr }) => expr))));
}

/** Both engines know this condition, and keep one row for each key in place of sorting them all. */
function isFirstOf(keys: readonly Expr[]): Expr {
  const int64 = primitive("int64");
  const rowNumber: Expr = { ...aggregate("rowNumber", int64, []), level: "sequence" };
  return test("eq", windows.methods.over(rowNumber, { partitionBy: keys.map(unwatchedColumn) }), literal(1, int64));
}
