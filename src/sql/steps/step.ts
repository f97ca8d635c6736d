import { childrenOf, holds, nodesOf, type Expr, type Udf } from "../../expr/node.js";
import type { Usage } from "../../plan/usage.js";
import type { AggregateInput } from "../aggregate.js";
import type { Dialect } from "../dialect.js";
import { isRepeatable, type Fragment } from "../fragment.js";
import { Lowering } from "../lower.js";
import type { Query } from "../query.js";
import { columnIn, withKeys, emit, type Relation } from "../relation.js";
import { RowScope } from "../scope.js";
import { knownPart } from "../struct-parts.js";
import { losesOrder } from "../traits.js";
import { breaksTies, windowColumn } from "../window.js";

/** What the compiler knows about one node of the plan. */
export interface StepContext {
  readonly query: Query;
  readonly udf: (udf: Udf) => string;
  /** The node's fields that later steps read. */
  readonly usage: ReadonlyMap<string, Usage>;
  /** A later step shows the order of the rows, even if that is only their source's. */
  readonly showsOrder: boolean;
}

export const readsOrder = (dialect: Dialect, exprs: readonly Expr[]): boolean =>
  nodesOf(exprs).some((node) => node.kind === "window" && breaksTies(dialect, node));

/** `SELECT *` carries dead columns along; past this many they are dropped. */
const maxHoisted = 16;

/** Readies `input` for expressions over it. Once they are lowered, `close` gives the relation they are valid in. */
export function open(
  step: StepContext,
  input: Relation,
  exprs: readonly Expr[],
): AggregateInput & { close(): Relation } {
  const { query, udf } = step;
  const shuffles = nodesOf(exprs).some((node) => losesOrder(query.dialect, node));
  let relation = shuffles && (step.showsOrder || readsOrder(query.dialect, exprs)) ? withKeys(query, input) : input;
  const costly = !valuesRead(exprs, relation).every(isRepeatable);
  const costlyKeys = holds(exprs, "window") && relation.order.some((key) => !isRepeatable(key.value));
  if (costly || costlyKeys || relation.hoisted > maxHoisted) relation = emit(query, relation);
  const scope = new RowScope(query);
  const lowering: Lowering = new Lowering(
    {
      query,
      udf,
      column: ({ name }) => columnIn(relation, name),
      window: (window) => windowColumn({ query, lowering, scope }, window, relation.order),
    },
    exprs,
  );
  const close = () => ({ ...scope.over(relation), inSourceOrder: relation.inSourceOrder && !shuffles });
  return { query, lowering, scope, close };
}

/** The values whose SQL `exprs` would repeat: columns, or single fields of a struct that was just built. */
function valuesRead(exprs: readonly Expr[], { columns }: Relation): Fragment[] {
  const known = (expr: Expr): Fragment | undefined => {
    if (expr.kind === "column") return columns.get(expr.name);
    const [arg] = expr.kind === "field" || expr.kind === "retype" ? expr.args : [];
    return arg && knownPart(expr, known(arg));
  };
  return nodesOf(exprs, (node) => (known(node) ? [] : childrenOf(node))).flatMap((node) => known(node) ?? []);
}

/** The SQL of `exprs`, and the relation that it is valid in. */
export function compute(step: StepContext, input: Relation, exprs: readonly Expr[]): [Relation, Fragment[]] {
  const rows = open(step, input, exprs);
  const values = rows.lowering.all(exprs, rows.scope);
  return [rows.close(), values.map(withoutLayers)];
}

/** The value as later steps see it, once the columns that it needed hoisted exist. */
export const withoutLayers = (value: Fragment): Fragment => ({
  ...value,
  layer: 0,
  fields: value.fields?.map((field) => field && withoutLayers(field)),
});
