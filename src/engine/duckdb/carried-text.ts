import { numberType, textsAt, valueTableOf, type Texts } from "../../arrow/value-table.js";
import { childrenOf, copiedColumn, nodesOf, rewriter, type Expr, type Udf } from "../../expr/node.js";
import {
  columnUseOf,
  exprEntries,
  exprsOf,
  inputsFirst,
  inputsOf,
  isSource,
  mapPlan,
  type Plan,
} from "../../plan/node.js";

// Encoding strings as UTF-8 and decoding them again costs more than most queries. So where a column of text comes from
// JavaScript and only goes back to it, as a row's value or a udf's argument, the engine gets row numbers in its place.

/** For each column or argument that holds row numbers, the strings that they stand for. */
export type Lookups = readonly (Texts | undefined)[];

export interface CarryingUdf extends Udf {
  readonly lookups?: Lookups;
}

/** The strings of the source's column that a node's column is a copy of, if it is one. */
type Origin = (node: Plan | undefined, column: string) => Texts | undefined;

/** A plan with the same rows, once the columns of its result have been through `withTexts`. */
export function carryingText(plan: Plan) {
  const nodes = inputsFirst(plan);
  const carried = carriedIn(nodes);
  const lookups = carried ? plan.fields.map(({ name }) => carried(plan, name)) : [];
  const rewritten = new Map<Plan, Plan>();
  const current = (node: Plan) => rewritten.get(node) ?? node;
  if (carried) for (const node of nodes) rewritten.set(node, withRowNumbers(node, carried, current));
  const withTexts = (columns: readonly ArrayLike<unknown>[]) =>
    columns.map((values, index) => (lookups[index] ? textsAt(lookups[index], values) : values));
  return { plan: current(plan), lookups, withTexts };
}

/** The origin of an expression of `node` that copies a column of its inputs. */
function originOf(expr: Expr, node: Plan, origin: Origin): Texts | undefined {
  const column = copiedColumn(expr);
  return column && origin(inputsOf(node)[column.side === "right" ? 1 : 0], column.name);
}

/** The origins whose bytes no node needs; undefined if there are none. `nodes` has each node after its inputs. */
function carriedIn(nodes: readonly Plan[]): Origin | undefined {
  const origins = new Map<Plan | undefined, ReadonlyMap<string, Texts>>();
  const origin: Origin = (node, column) => origins.get(node)?.get(column);
  const carried = new Set<Texts>();
  const need = (texts: Texts | undefined) => texts && carried.delete(texts);
  for (const node of nodes) {
    const own = new Map(node.kind === "arrow" ? valueTableOf(node)?.texts : []);
    origins.set(node, own);
    for (const texts of own.values()) carried.add(texts);
    if (carried.size === 0) continue;

    const { passesOn, reads } = columnUseOf(node);
    const inputs = inputsOf(node);
    for (const input of inputs) {
      for (const [name, texts] of passesOn ? (origins.get(input) ?? []) : []) {
        // In a union, a row number would not tell which source it belongs to.
        if (inputs.length > 1 || reads.includes(name)) need(texts);
        else own.set(name, texts);
      }
    }
    for (const [expr, output] of exprEntries(node)) {
      const texts = originOf(expr, node, origin);
      if (texts && output !== undefined) own.set(output, texts);
      else need(texts);
    }
    const computations = nodesOf(exprsOf(node)).filter((expr) => expr.kind !== "udf" && !copiedColumn(expr));
    for (const argument of computations.flatMap(childrenOf)) need(originOf(argument, node, origin));
  }
  if (carried.size === 0) return undefined;
  return (node, column) => {
    const texts = origin(node, column);
    return texts && carried.has(texts) ? texts : undefined;
  };
}

/** Gives the carried columns of `node` their new type, and tells each udf which of its arguments to look up. */
function withRowNumbers(node: Plan, carried: Origin, changeInput: (input: Plan) => Plan): Plan {
  const names = new Set(node.fields.flatMap(({ name }) => (carried(node, name) ? name : [])));
  if (node.kind === "arrow" && names.size > 0) return valueTableOf(node)?.source(node.label, names) ?? node;
  if (isSource(node)) return node;
  const lookupOf = (expr: Expr) => originOf(expr, node, carried);
  const change = rewriter((changed, expr): Expr | CarryingUdf => {
    if (lookupOf(expr)) return Object.assign({}, changed, { type: numberType(expr.type) });
    return changed.kind === "udf" && expr.args.some(lookupOf)
      ? { ...changed, lookups: expr.args.map(lookupOf) }
      : changed;
  });
  const fields = node.fields.map(({ name, type }) => ({ name, type: names.has(name) ? numberType(type) : type }));
  return { ...mapPlan(node, (expr) => (nodesOf([expr]).some(lookupOf) ? change(expr) : expr), changeInput), fields };
}
