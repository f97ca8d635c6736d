import {
  childrenOf,
  mapChildren,
  nodesOf,
  type Expr,
  type RawSql,
  type Retype,
  type Side,
  type Udf,
} from "../expr/node.js";
import { orNull, type DataType, type Field } from "../schema/data-type.js";
import { cached } from "../schema/utilities.js";
import { columnUseOf, exprsOf, inputsFirst, inputsOf, isSource, mapPlan, type Plan } from "./node.js";
import type { Source } from "./source.js";

/** How much of a value is read: all of it, or some fields of a struct. With no fields, only whether it is null. */
export type Usage = "all" | ReadonlyMap<string, Usage>;

export interface Read {
  readonly source: Source;
  readonly usage: ReadonlyMap<string, Usage>;
}

export interface Pruned {
  /** A copy in which the expressions that nothing reads are null literals. Its inputs are the original nodes. */
  readonly node: Plan;
  /** The node's own fields that are read. */
  readonly usage: ReadonlyMap<string, Usage>;
  /** `exprsOf(node)`. */
  readonly exprs: readonly Expr[];
}

type Columns = Map<string, Usage>;

/** Each source once, with what the plan reads of it. */
export function sourcesRead(plan: Plan): Read[] {
  return [...prune(plan)].flatMap(([node, { usage }]) => (isSource(node) ? [{ source: node, usage }] : [])).reverse();
}

/** The functions that running the plan calls. */
export const udfsIn = (plan: Plan): Udf[] => liveExprs(plan).filter((expr) => expr.kind === "udf");

export const rawSqlIn = (plan: Plan): RawSql[] => liveExprs(plan).filter((expr) => expr.kind === "sql");

const prunedPlans = new WeakMap<Plan, ReadonlyMap<Plan, Pruned>>();

/** Every node of the plan, each before its inputs. */
export const prune = (plan: Plan): ReadonlyMap<Plan, Pruned> => cached(prunedPlans, plan, () => pruneAll(plan));

function pruneAll(plan: Plan): Map<Plan, Pruned> {
  const usages = new Map<Plan, Columns>([[plan, new Map(plan.fields.map(({ name }) => [name, "all"]))]]);
  const usageOf = (node: Plan): Columns => cached(usages, node, () => new Map());
  const pruned = new Map<Plan, Pruned>();
  for (const node of inputsFirst(plan).reverse()) {
    const usage = usageOf(node);
    const copy = pruneNode(node, usage, inputsOf(node).map(usageOf));
    pruned.set(node, { node: copy, usage, exprs: exprsOf(copy) });
  }
  return pruned;
}

/** The expressions that running the plan computes, at any depth. */
export const liveExprs = (plan: Plan): Expr[] => nodesOf([...prune(plan).values()].flatMap(({ exprs }) => exprs));

/** Also adds what `node` reads to `inputs`. */
function pruneNode(node: Plan, usage: Columns, inputs: readonly Columns[]): Plan {
  const { passesOn, reads } = columnUseOf(node);
  for (const input of inputs) {
    if (passesOn) for (const [name, read] of usage) add(input, name, read);
    for (const name of reads) add(input, name, "all");
  }
  const trim = trimmer((name, read, side) => add(inputs[side === "right" ? 1 : 0], name, read));
  return mapPlan(node, (expr, output) => trim(expr, output === undefined ? "all" : usage.get(output)));
}

/** Gives a function that reports the columns an expression reads, and blanks the parts that build unread fields. */
function trimmer(report: (name: string, usage: Usage, side: Side | undefined) => void) {
  const visited = new Set<Expr>();
  // Engines know a udf by the identity of its node, so a call is never copied and its arguments are not blanked.
  const readAll = (root: Expr): Expr => {
    const pending = [root];
    for (let expr = pending.pop(); expr; expr = pending.pop()) {
      if (visited.has(expr)) continue;
      visited.add(expr);
      if (expr.kind === "column" || expr.kind === "field") readPath(expr, "all", pending);
      else pending.push(...childrenOf(expr).filter((child) => !readsNullness(expr, child, pending)));
    }
    return root;
  };
  const readPath = (expr: Expr, usage: Usage, pending: Expr[]): void => {
    if (expr.kind === "column") report(expr.name, usage, expr.side);
    else if (expr.kind === "field") readPath(expr.args[0], new Map([[expr.name, usage]]), pending);
    else if (expr.kind === "retype") readPath(expr.args[0], beforeRetype(expr, usage), pending);
    else pending.push(expr);
  };
  const readsNullness = (parent: Expr, child: Expr, pending: Expr[]): boolean => {
    const tested =
      parent.kind === "struct"
        ? parent.nullWith && parent.args.indexOf(child) === parent.args.length - 1
        : parent.kind === "call" && (parent.name === "isNull" || parent.name === "isNotNull");
    if (tested) readPath(child, child.type.kind === "struct" ? new Map() : "all", pending);
    return tested;
  };
  const trim = (expr: Expr, usage: Usage | undefined): Expr => {
    if (usage === undefined) return { kind: "literal", type: orNull(expr.type), value: null, args: [] };
    if (usage === "all" || expr.type.kind !== "struct") return readAll(expr);
    if (expr.kind === "retype") return mapChildren(expr, (child) => trim(child, beforeRetype(expr, usage)));
    if (expr.kind === "struct") {
      const args = expr.args.map((arg, index) => {
        const field = expr.type.fields[index];
        return trim(arg, field ? usage.get(field.name) : new Map());
      });
      return { ...expr, args };
    }
    const rest: Expr[] = [];
    readPath(expr, usage, rest);
    rest.forEach(readAll);
    return expr;
  };
  return trim;
}

const beforeRetype = ({ byPosition, type, args }: Retype, usage: Usage): Usage =>
  byPosition ? renamed(usage, type, args[0].type) : usage;

function renamed(usage: Usage, from: DataType, to: DataType): Usage {
  if (usage === "all" || from.kind !== "struct" || to.kind !== "struct") return usage;
  const fields: Columns = new Map();
  from.fields.forEach(({ name, type }, index) => {
    const [read, target] = [usage.get(name), to.fields[index]];
    if (read !== undefined && target) fields.set(target.name, renamed(read, type, target.type));
  });
  return fields;
}

function add(columns: Columns | undefined, name: string, usage: Usage): void {
  columns?.set(name, merge(columns.get(name), usage));
}

function merge(a: Usage | undefined, b: Usage): Usage {
  if (a === undefined) return b;
  if (a === "all" || b === "all") return "all";
  const merged = new Map(a);
  for (const [name, usage] of b) add(merged, name, usage);
  return merged;
}

/** A declared column, or field of a struct, that the plan reads. */
export interface UsedField extends Field {
  /** Among all declared fields. Compiled SQL calls a column `c<index>`, and a struct's field `f<index>`. */
  readonly index: number;
  readonly usage: Usage;
}

export function usedFields<F extends Field>(fields: readonly F[], usages: Usage): (F & UsedField)[] {
  return fields.flatMap((field, index) => {
    const usage = usages === "all" ? usages : usages.get(field.name);
    return usage === undefined ? [] : [{ ...field, index, usage }];
  });
}
