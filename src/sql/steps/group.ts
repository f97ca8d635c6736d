import { childrenOf, nodesOf, type Aggregate, type Expr } from "../../expr/node.js";
import { exprsOf, type Distinct, type Group } from "../../plan/node.js";
import { isFloat, namesOf, type DataType } from "../../schema/data-type.js";
import { zip } from "../../schema/utilities.js";
import { aggregateSql } from "../aggregate.js";
import { castTo } from "../convert.js";
import type { Dialect } from "../dialect.js";
import { isName, madeOf, nameFor, plain, type Fragment } from "../fragment.js";
import { asTable, columnIn, keysSql, selectSql, tableOf, withKeys, type Relation } from "../relation.js";
import { aggregateOf } from "../traits.js";
import { open, withoutLayers, type StepContext } from "./step.js";

/** The aggregates that a grouping computes. The function of a window is not one, though its arguments may hold some. */
function aggregatesIn(exprs: readonly Expr[]): Aggregate[] {
  const below = (node: Expr) => {
    if (node.kind === "aggregate") return [];
    return node.kind === "window" ? [...node.args[0].args, ...childrenOf(node).slice(1)] : node.args;
  };
  return nodesOf(exprs, below).filter((node) => node.kind === "aggregate");
}

export const collectsInOrder = (dialect: Dialect, exprs: readonly Expr[]): boolean =>
  aggregatesIn(exprs).some((node) => aggregateOf(dialect, node).dependsOnOrder);

/** -0.0 and 0.0 are one key. Adding zero makes it show as 0.0, whichever came first. */
export const asKey = (dialect: Dialect, value: Fragment, type: DataType): Fragment =>
  isFloat(type) ? madeOf(`(${value.sql} + ${castTo(dialect, "0", type)})`, [value]) : value;

export function group(step: StepContext, input: Relation, node: Group): Relation {
  const { query } = step;
  const { keys: keyExprs, aggregates: outputs } = node;
  const aggregates = aggregatesIn(outputs);
  const ordered = collectsInOrder(query.dialect, outputs);
  const source = ordered ? asTable(query, withKeys(query, input)) : input;
  const rows = open({ ...step, showsOrder: false }, source, [...keyExprs, ...aggregates]);
  const keys = zip(rows.lowering.all(keyExprs, rows.scope), keyExprs).map(([value, { type }]) => {
    const key = asKey(query.dialect, value, type);
    return isName(key) ? key : rows.scope.bind(key);
  });
  const keyNames = [...new Set(keys.map(({ sql }) => sql))];

  let order = ordered && source.order.length > 0 ? keysSql(source.order) : undefined;
  if (order !== undefined && !query.dialect.ordersAggregates) {
    const partition = keys.length > 0 ? `PARTITION BY ${keyNames.join(", ")} ` : "";
    order = rows.scope.bind(madeOf(`row_number() OVER (${partition}ORDER BY ${order})`, keys)).sql;
  }
  const outputNames = new Map(zip(exprsOf(node), namesOf(node.fields)));
  const results = aggregates.map((expr) => ({
    expr,
    name: query.name(outputNames.get(expr)),
    ...aggregateSql(rows, expr, { order }),
  }));
  const items = [...keyNames, ...results.map(({ sql, name }) => `${sql} AS ${name}`)];
  const select = selectSql(query, rows.close(), items.length > 0 ? items : ["count(*) AS unused"]);
  const table = query.table(keys.length > 0 ? `${select} GROUP BY ${keyNames.join(", ")}` : select);

  const groups = open(step, tableOf(table, new Map()), outputs);
  for (const { expr, name } of results) groups.scope.remember(expr, plain(name));
  const values = [...keys, ...groups.lowering.all(outputs, groups.scope)].map(withoutLayers);
  return { ...groups.close(), columns: new Map(zip(namesOf(node.fields), values)) };
}

export function distinct({ query }: StepContext, input: Relation, { fields }: Distinct): Relation {
  const columns = fields.map(({ name, type }) => {
    const value = asKey(query.dialect, columnIn(input, name), type);
    return { name, value, alias: query.name(name) };
  });
  const items = columns.map(({ value, alias }) => `${value.sql} AS ${alias}`);
  const select = selectSql(query, input, items).replace("SELECT", "SELECT DISTINCT");
  return tableOf(query.table(select), new Map(columns.map((one) => [one.name, nameFor(one.alias, one.value)])));
}
