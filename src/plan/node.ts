import { nodesOf, type Expr, type SortKey } from "../expr/node.js";
import { namesOf, type Fields, type Kind as TypeKind } from "../schema/data-type.js";
import { cached, postOrder } from "../schema/utilities.js";
import type { Source } from "./source.js";

/** A query: immutable data in which each node knows the `fields` it gives. A node may be used more than once. */
export type Plan =
  Source | Project | Filter | Ensure | Sort | Limit | Sample | Distinct | Group | Join | Explode | SetOperation;

interface Unary<Kind extends string> {
  readonly kind: Kind;
  readonly fields: Fields;
  readonly input: Plan;
}

/** One expression for each field. */
export interface Project extends Unary<"project"> {
  readonly exprs: readonly Expr[];
}

/** Keeps the rows where the boolean `condition` is true. */
export interface Filter extends Unary<"filter"> {
  readonly condition: Expr;
}

/** The same rows. One where `condition` is false fails the query, even if no later step needs that row. */
export interface Ensure extends Unary<"ensure"> {
  readonly condition: Expr;
  readonly reason: string;
  readonly shown: readonly Shown[];
}

/** An attribute whose value an error shows. */
export interface Shown {
  readonly path: string;
  readonly kind: TypeKind;
  readonly text: Expr;
}

export interface Sort extends Unary<"sort"> {
  readonly keys: readonly SortKey[];
}

export interface Limit extends Unary<"limit"> {
  readonly count: number;
  /** How many rows are skipped first. */
  readonly offset?: number;
}

/** Some of the rows, at random, in the order that they have. */
export interface Sample extends Unary<"sample"> {
  readonly size: { readonly rows: number } | { readonly fraction: number };
  /** With a seed, a row is known by its position if that is the same on each run, and otherwise by its values. */
  readonly draw: { readonly seed: number; readonly by: "position" | "values" } | undefined;
}

export type Distinct = Unary<"distinct">;

/** Gives the keys, then the aggregates: expressions over `aggregate` nodes. Without keys there is exactly one row. */
export interface Group extends Unary<"group"> {
  readonly keys: readonly Expr[];
  readonly aggregates: readonly Expr[];
}

export type JoinKind = "inner" | "cross" | "left" | "right" | "full" | "semi" | "anti" | "asOf";

/** One expression for each field, like `condition` over columns that name their side. */
export interface Join {
  readonly kind: "join";
  readonly fields: Fields;
  readonly left: Plan;
  readonly right: Plan;
  readonly how: JoinKind;
  /** None for a cross join. For an as-of join: equalities of left and right, then `gte` or `lte` of the two. */
  readonly condition: Expr | undefined;
  readonly exprs: readonly Expr[];
}

/** One row for each item of the top-level list `column`, with the item in the list's place. */
export interface Explode extends Unary<"explode"> {
  readonly column: string;
  /** An empty or null list gives one row with null, instead of none. */
  readonly keepEmpty: boolean;
}

/** Both inputs have exactly `fields`. `union` keeps duplicates; the other two give distinct rows, null equal to null. */
export interface SetOperation {
  readonly kind: "union" | "intersect" | "except";
  readonly fields: Fields;
  readonly left: Plan;
  readonly right: Plan;
}

export function inputsOf(node: Plan): readonly Plan[] {
  if ("input" in node) return [node.input];
  if ("left" in node) return [node.left, node.right];
  node satisfies Source;
  return [];
}

export const isSource = (node: Plan): node is Source => inputsOf(node).length === 0;

/** `output` names the field that `expr` computes, if that is its only purpose: a grouping's key also forms groups. */
type ChangeExpr = (expr: Expr, output: string | undefined) => Expr;

/** A copy of `node` whose own expressions went through `change`, and whose inputs through `changeInput`. */
export function mapPlan(node: Plan, change: ChangeExpr, changeInput = (input: Plan) => input): Plan {
  if (isSource(node)) return node;
  const copy =
    "input" in node
      ? { ...node, input: changeInput(node.input) }
      : { ...node, left: changeInput(node.left), right: changeInput(node.right) };
  const key = (expr: Expr) => change(expr, undefined);
  const outputs = (exprs: readonly Expr[], first = 0) =>
    exprs.map((expr, index) => change(expr, node.fields[first + index]?.name));
  switch (copy.kind) {
    case "project":
      return { ...copy, exprs: outputs(copy.exprs) };
    case "filter":
      return { ...copy, condition: key(copy.condition) };
    case "ensure":
      return {
        ...copy,
        condition: key(copy.condition),
        shown: copy.shown.map((one) => ({ ...one, text: key(one.text) })),
      };
    case "sort":
      return { ...copy, keys: copy.keys.map((one) => ({ ...one, expr: key(one.expr) })) };
    case "group":
      return { ...copy, keys: copy.keys.map(key), aggregates: outputs(copy.aggregates, copy.keys.length) };
    case "join":
      return { ...copy, condition: copy.condition && key(copy.condition), exprs: outputs(copy.exprs) };
    case "limit":
    case "sample":
    case "distinct":
    case "explode":
    case "union":
    case "intersect":
    case "except":
      return copy;
  }
}

/** The expressions of this node alone, each with the `output` that `mapPlan` gives it. */
export function exprEntries(node: Plan): Parameters<ChangeExpr>[] {
  const entries: Parameters<ChangeExpr>[] = [];
  mapPlan(node, (expr, output) => {
    entries.push([expr, output]);
    return expr;
  });
  return entries;
}

export const exprsOf = (node: Plan): Expr[] => exprEntries(node).map(([expr]) => expr);

/** What a node does with the columns of its inputs, apart from its expressions. */
export interface ColumnUse {
  /** Its fields are the inputs' columns of the same names. Otherwise its expressions compute them. */
  readonly passesOn: boolean;
  /** The columns whose values decide which rows it gives. */
  readonly reads: readonly string[];
}

export function columnUseOf(node: Plan): ColumnUse {
  if (isSource(node)) return { passesOn: false, reads: [] };
  switch (node.kind) {
    case "project":
    case "group":
    case "join":
      return { passesOn: false, reads: [] };
    case "filter":
    case "ensure":
    case "sort":
    case "limit":
    case "union":
      return { passesOn: true, reads: [] };
    case "sample":
      return { passesOn: true, reads: node.draw?.by === "values" ? namesOf(node.fields) : [] };
    case "explode":
      return { passesOn: true, reads: [node.column] };
    case "distinct":
    case "intersect":
    case "except":
      return { passesOn: true, reads: namesOf(node.fields) };
  }
}

export const inputsFirst = (plan: Plan): Plan[] => postOrder([plan], inputsOf);

/** Every expression of every node, at any depth, whether or not the result needs it. */
export const exprsIn = (plan: Plan): Expr[] => nodesOf(inputsFirst(plan).flatMap(exprsOf));

/** For each node, those that have it as an input. One that has it twice, as a self-join does, is listed twice. */
export function readersIn(plan: Plan): (node: Plan) => readonly Plan[] {
  const readers = new Map<Plan, Plan[]>();
  for (const node of inputsFirst(plan)) {
    for (const input of inputsOf(node)) cached(readers, input, () => []).push(node);
  }
  return (node) => readers.get(node) ?? [];
}
