import { numberType, textsAt, valueTableOf, type Texts } from "../../arrow/value-table.js";
import { childrenOf, mapChildren, nodesIn, type ColumnRef, type Expr, type Udf } from "../../expr/node.js";
import { exprsOf, inputsOf, type Plan } from "../../plan/node.js";
import { inputsFirst } from "../../plan/usage.js";

// Turning strings into bytes and back costs more than most queries. So where text came from JavaScript and only goes
// back to it, as a row's value or a udf's argument, the engine carries the number of its row instead.

/** For each column or argument, the text that its numbers stand for, if they do. */
export type Lookups = readonly (Texts | undefined)[];

export interface CarryingUdf extends Udf {
  readonly lookups?: Lookups;
}

/** The text columns of sources that a node's columns copy, by name. */
type Origins = ReadonlyMap<string, Texts>;
type OriginOf = (column: ColumnRef) => Texts | undefined;

/** A plan with the same rows, once the columns of its result have been through `withTexts`. */
export function carryingText(plan: Plan) {
  const { plan: carrying, lookups } = numbered(plan);
  const withTexts = (columns: readonly ArrayLike<unknown>[]) =>
    columns.map((values, index) => (lookups[index] ? textsAt(lookups[index], values) : values));
  return { plan: carrying, lookups, withTexts };
}

function numbered(plan: Plan): { plan: Plan; lookups: Lookups } {
  const nodes = inputsFirst(plan);
  const origins = new Map<Plan, Origins>();
  const carried = new Set<Texts>();
  const originIn = (node: Plan): OriginOf => {
    const inputs = inputsOf(node).map((input) => origins.get(input));
    return ({ name, side }) => inputs[side === "right" ? 1 : 0]?.get(name);
  };
  for (const node of nodes) {
    origins.set(node, originsOf(node, origins, originIn(node)));
    if (node.kind === "arrow") for (const texts of origins.get(node)!.values()) carried.add(texts);
    if (carried.size > 0) for (const texts of computedOn(node, origins, originIn(node))) carried.delete(texts);
  }
  if (carried.size === 0) return { plan, lookups: [] };

  const ifCarried = (texts: Texts | undefined) => (texts && carried.has(texts) ? texts : undefined);
  const lookupsOf = (node: Plan) => node.fields.map(({ name }) => ifCarried(origins.get(node)!.get(name)));
  const rebuilt = new Map<Plan, Plan>();
  for (const node of nodes) {
    const originOf = originIn(node);
    const change = numbering((column) => ifCarried(originOf(column)));
    const inputs = inputsOf(node).map((input) => rebuilt.get(input)!);
    rebuilt.set(node, rebuild(node, inputs, lookupsOf(node), change));
  }
  return { plan: rebuilt.get(plan)!, lookups: lookupsOf(plan) };
}

/** The column that `expr` gives unchanged. */
function copiedBy(expr: Expr): ColumnRef | undefined {
  if (expr.kind === "retype") return copiedBy(expr.args[0]);
  return expr.kind === "column" ? expr : undefined;
}

function originsOf(node: Plan, origins: ReadonlyMap<Plan, Origins>, originOf: OriginOf): Origins {
  switch (node.kind) {
    case "arrow":
      return valueTableOf(node)?.texts ?? new Map();
    case "filter":
    case "sort":
    case "limit":
    case "explode":
      return origins.get(node.input)!;
    case "project":
    case "join":
      return new Map(
        node.exprs.flatMap((expr, index) => {
          const column = copiedBy(expr);
          const texts = column && originOf(column);
          return texts ? [[node.fields[index]!.name, texts]] : [];
        }),
      );
    default:
      return new Map();
  }
}

/** The text whose bytes the engine needs for this node. */
function computedOn(node: Plan, origins: ReadonlyMap<Plan, Origins>, originOf: OriginOf): Texts[] {
  const columnsIn = (exprs: readonly Expr[]) => exprs.flatMap((expr) => copiedBy(expr) ?? []);
  const within = (expr: Expr) =>
    [...nodesIn(expr)].flatMap((part) => (part.kind === "udf" || copiedBy(part) ? [] : columnsIn(childrenOf(part))));
  const read = (keys: readonly Expr[]) =>
    [...columnsIn(keys), ...exprsOf(node).flatMap(within)].flatMap((column) => {
      const texts = originOf(column);
      return texts ? [texts] : [];
    });
  switch (node.kind) {
    case "project":
    case "join":
    case "filter":
    case "limit":
    case "explode":
      return read([]);
    case "sort":
    case "group":
      return read(exprsOf(node));
    default:
      return inputsOf(node).flatMap((input) => [...origins.get(input)!.values()]);
  }
}

/** Gives carried columns their new type, and tells each udf which of its arguments to look up. */
function numbering(carriedBy: OriginOf): (expr: Expr) => Expr {
  const lookupOf = (expr: Expr) => {
    const column = copiedBy(expr);
    return column && carriedBy(column);
  };
  const done = new Map<Expr, Expr>();
  const change = (expr: Expr): Expr => {
    if (done.has(expr)) return done.get(expr)!;
    let changed = mapChildren(expr, change);
    if (lookupOf(expr)) changed = Object.assign({}, changed, { type: numberType(expr.type) });
    else if (changed.kind === "udf" && expr.args.some(lookupOf)) {
      const udf: CarryingUdf = { ...changed, lookups: expr.args.map(lookupOf) };
      changed = udf;
    }
    done.set(expr, changed);
    return changed;
  };
  return (expr) => ([...nodesIn(expr)].some(lookupOf) ? change(expr) : expr);
}

function rebuild(node: Plan, inputs: readonly Plan[], lookups: Lookups, change: (expr: Expr) => Expr): Plan {
  const fields = node.fields.map(({ name, type }, index) => ({ name, type: lookups[index] ? numberType(type) : type }));
  const [input = node, right = node] = inputs;
  switch (node.kind) {
    case "arrow": {
      const numbered = new Set(fields.flatMap(({ name }, index) => (lookups[index] ? [name] : [])));
      return numbered.size > 0 ? valueTableOf(node)!.source(node.label, numbered) : node;
    }
    case "file":
    case "catalog":
      return node;
    case "project":
      return { ...node, fields, input, exprs: node.exprs.map(change) };
    case "filter":
      return { ...node, fields, input, condition: change(node.condition) };
    case "sort":
      return { ...node, fields, input, keys: node.keys.map((key) => ({ ...key, expr: change(key.expr) })) };
    case "group":
      return { ...node, input, keys: node.keys.map(change), aggregates: node.aggregates.map(change) };
    case "join": {
      const condition = node.condition && change(node.condition);
      return { ...node, fields, left: input, right, condition, exprs: node.exprs.map(change) };
    }
    case "limit":
    case "explode":
    case "distinct":
      return { ...node, fields, input };
    case "union":
    case "intersect":
    case "except":
      return { ...node, left: input, right };
  }
}
