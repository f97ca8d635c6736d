import type { DataType, StructType } from "../schema/data-type.js";
import type { Problem } from "../schema/errors.js";
import { postOrder } from "../schema/utilities.js";
import type { AggregateName, FunctionName } from "./catalogue.js";
import type { Level } from "./expression.js";
import type { TimeUnit } from "./functions/times/arithmetic.js";

/** An expression: immutable data that knows its type. Every sub-expression is in `args`, except a window's keys. */
export type Expr =
  | ColumnRef
  | Literal
  | FieldAccess
  | MakeStruct
  | Retype
  | Call
  | Aggregate
  | Window
  | Lambda
  | Variable
  | Udf
  | RawSql
  | Invalid;

export type Side = "left" | "right";

interface Node<Kind extends string, Args extends readonly Expr[] = readonly Expr[], Type = DataType> {
  readonly kind: Kind;
  readonly type: Type;
  readonly args: Args;
}

/** A top-level column of the step's input. */
export interface ColumnRef extends Node<"column", readonly []> {
  readonly name: string;
  /** Set in a join's condition. */
  readonly side?: Side | undefined;
  /** The columns of the step that handed it out. `col()` has none until a step binds it. */
  readonly scope?: object | undefined;
}

/** `value` is in the form that rows have, and fits `type`. An int64 may be a safe `number`. */
export interface Literal extends Node<"literal", readonly []> {
  readonly value: unknown;
}

/** A struct's field; null where the struct is. */
export interface FieldAccess extends Node<"field", readonly [struct: Expr]> {
  readonly name: string;
}

/**
 * A struct with one argument for each field of `type`. With `nullWith`, one more argument comes last: where that
 * is null the struct is null, and its fields are not computed.
 */
export interface MakeStruct extends Node<"struct", readonly Expr[], StructType> {
  readonly nullWith: boolean;
}

/**
 * The same value under a type that differs, at any depth, only in nullability and in the order of struct fields,
 * which match by name. Nothing is checked: whoever drops a null from the type has removed it from the data.
 */
export interface Retype extends Node<"retype", readonly [Expr]> {
  /** Struct fields match by position instead, so that they can be renamed at any depth. */
  readonly byPosition?: boolean;
}

/** What a function needs beside its arguments, fixed when the step is added: a unit, a pattern, a time zone. */
export type Settings = Readonly<Record<string, string | number | boolean | undefined>> | undefined;

/** A row-wise function. Arguments keep their own types; its SQL widens them where it must. */
export interface Call extends Node<"call"> {
  readonly name: FunctionName;
  readonly settings?: Settings;
  /** It has a value even where its arguments are null, as `isNull` does. */
  readonly acceptsNulls?: boolean;
}

/** An aggregate, or inside a `Window` also a function such as `rank`. With `filtered`, a condition comes last. */
export interface Aggregate extends Node<"aggregate"> {
  readonly name: AggregateName;
  readonly settings?: Settings;
  /** "aggregate" by default. */
  readonly level?: Exclude<Level, "row" | "nested">;
  readonly filtered: boolean;
}

export interface SortKey {
  readonly expr: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** From the current row, in the window's order and both included. An infinite one is the partition's end. */
export type Offsets = readonly [from: number, to: number];

/** The rows whose key is within `offsets` of the current row's. */
export interface KeyRange {
  readonly offsets: Offsets;
  /** Set for a date or a timestamp. */
  readonly unit: TimeUnit | undefined;
}

export interface Window extends Node<"window", readonly [Aggregate]> {
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  /** None for ranks, lags and fills. */
  readonly rows: Offsets | undefined;
  /** In place of `rows`, with exactly one key in `orderBy`. */
  readonly range?: KeyRange | undefined;
}

/** An argument of a list function. Its `type` is that of its body. */
export interface Lambda extends Node<"lambda", readonly [body: Expr]> {
  readonly parameters: readonly Variable[];
}

export interface Variable extends Node<"variable", readonly []> {
  readonly id: number;
}

/** A JavaScript function that gets its arguments, nulls too, in the form that rows have. */
export interface Udf extends Node<"udf"> {
  readonly run: (...values: unknown[]) => unknown;
}

/** The user's own SQL, with one argument between each two `parts`. `type` is a claim that the engine checks. */
export interface RawSql extends Node<"sql"> {
  readonly parts: readonly string[];
}

/** A mistake, kept in the tree so that a step can report all of its problems at once. No plan holds one. */
export interface Invalid extends Node<"invalid"> {
  readonly problems: readonly Problem[];
}

export function childrenOf(expr: Expr): readonly Expr[] {
  if (expr.kind !== "window") return expr.args;
  return [...expr.args, ...expr.partitionBy, ...expr.orderBy.map((key) => key.expr)];
}

/** A copy of `expr` whose children went through `change`, or `expr` itself if none changed. */
export function mapChildren(expr: Expr, change: (child: Expr) => Expr): Expr {
  const args = expr.args.map(change);
  if (expr.kind === "window") {
    const orderBy = expr.orderBy.map((key) => ({ ...key, expr: change(key.expr) }));
    return Object.assign({}, expr, { args, partitionBy: expr.partitionBy.map(change), orderBy });
  }
  return args.every((arg, index) => arg === expr.args[index]) ? expr : Object.assign({}, expr, { args });
}

/**
 * A function that rewrites expressions from the leaves up. `change` gets each node with its `children` rewritten, and
 * as it was. A part that is shared, even between two calls, is rewritten once and stays shared.
 */
export function rewriter(change: (node: Expr, original: Expr) => Expr, children = childrenOf): (root: Expr) => Expr {
  const done = new Map<Expr, Expr>();
  const current = (node: Expr) => done.get(node) ?? node;
  return (root) => {
    for (const node of postOrder([root], (parent) => (done.has(parent) ? [] : children(parent)))) {
      if (!done.has(node)) done.set(node, change(mapChildren(node, current), node));
    }
    return current(root);
  };
}

/** `roots` and everything in them, each node once, parents first. */
export function nodesOf(roots: readonly Expr[], children = childrenOf): Expr[] {
  const nodes = new Set(roots);
  for (const node of nodes) for (const child of children(node)) nodes.add(child);
  return [...nodes];
}

/** Whether a node of one of these `kinds` is anywhere in `roots`. */
export const holds = (roots: readonly Expr[], ...kinds: Expr["kind"][]): boolean =>
  nodesOf(roots).some(({ kind }) => kinds.includes(kind));

/** The parts of `a and b and c`. */
export function conjuncts(condition: Expr): Expr[] {
  const parts = new Set<Expr>();
  const seen = new Set<Expr>();
  const pending = [condition];
  for (let expr = pending.pop(); expr; expr = pending.pop()) {
    if (expr.kind !== "call" || expr.name !== "and") parts.add(expr);
    else if (!seen.has(expr)) pending.push(...expr.args.toReversed());
    seen.add(expr);
  }
  return [...parts];
}

/** The column that `expr` gives unchanged, if it does. */
export function copiedColumn(expr: Expr): ColumnRef | undefined {
  if (expr.kind === "retype") return copiedColumn(expr.args[0]);
  return expr.kind === "column" ? expr : undefined;
}
