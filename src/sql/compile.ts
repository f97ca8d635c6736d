import type { Udf } from "../expr/node.js";
import { isSource, type Plan } from "../plan/node.js";
import type { Source } from "../plan/source.js";
import { prune, type Read } from "../plan/usage.js";
import { castTo } from "./convert.js";
import { Depths } from "./depths.js";
import type { Dialect } from "./dialect.js";
import { isName, plain } from "./fragment.js";
import { OrderNeed, orderNeeds } from "./order-needs.js";
import { Query } from "./query.js";
import { asTable, columnIn, keysSql, selectSql, tableOf, withKeys, emit, type Relation } from "./relation.js";
import { Sharing } from "./sharing.js";
import { asOfJoin } from "./steps/as-of-join.js";
import { afterChecks, ensure } from "./steps/ensure.js";
import { distinct, group } from "./steps/group.js";
import { join } from "./steps/join.js";
import { explode, filter, limit, project, sort } from "./steps/row-wise.js";
import { sample } from "./steps/sample.js";
import { setOperation } from "./steps/set-operation.js";
import type { StepContext } from "./steps/step.js";

/** What only an engine knows. */
export interface Bindings {
  /**
   * A SELECT with a column `c<i>` for each field that is used, where `i` is its index in the source's fields (any one
   * column if none is). Values have the declared type and are checked. Struct fields are named `f<j>` by position.
   */
  scan(read: Read): string;
  /** The SQL name of the function. */
  udf(udf: Udf): string;
  /** The SQL is for people: generated names are `labelled`, and the result has the user's column names. */
  readonly forReading?: boolean;
}

/** One statement that gives the plan's fields as `c0`, `c1`, …, with struct fields named as in a scan. */
export function compile(plan: Plan, dialect: Dialect, bindings: Bindings): string {
  const query = new Query(dialect, bindings.forReading);
  const needs = orderNeeds(dialect, plan);
  const sharing = new Sharing(dialect, plan);
  const depths = new Depths();
  const relations = new Map<Plan, Relation>();
  const relationOf = (node: Plan): Relation => {
    const relation = relations.get(node);
    if (!relation) throw new TypeError("A step was compiled before its input");
    return relation;
  };
  for (const [node, { node: pruned, usage, exprs }] of [...prune(plan)].reverse()) {
    if (sharing.isMerged(node)) continue;
    const tablesBefore = query.tableCount;
    const need = needs.get(node) ?? OrderNeed.none;
    const step: StepContext = { query, udf: (udf) => bindings.udf(udf), usage, showsOrder: need === OrderNeed.any };
    const operands = sharing.operandsOf(node);
    const whole = isSource(pruned) ? scan(step, pruned, bindings) : lower(step, pruned, operands, relationOf);
    const relation: Relation = {
      ...whole,
      columns: new Map([...whole.columns].filter(([name]) => usage.has(name))),
      order: need === OrderNeed.none ? [] : whole.order,
      inSourceOrder: whole.inSourceOrder && need === OrderNeed.any,
    };
    relations.set(node, sharing.isShared(node) ? forSharing(query, sharing, node, relation) : relation);
    if (sharing.isRecomputed(node)) query.inlineAfter(tablesBefore);
    depths.add(node, exprs, operands, query.tableCount - tablesBefore);
  }
  const checked = sharing.checked.map(relationOf);
  // A limit has sorted its rows already.
  const isSorted = plan.kind === "limit" && dialect.keepsOrder && checked.length === 0;
  const rows = isSorted ? { ...relationOf(plan), order: [] } : relationOf(plan);
  return query.finish(resultSql(query, plan, checked.length > 0 ? afterChecks(query, checked, rows) : rows));
}

/** The rows as a table that gives the same to each use. */
function forSharing(query: Query, sharing: Sharing, node: Plan, relation: Relation): Relation {
  if (sharing.isRecomputed(node)) return asTable(query, relation);
  // A table that the engine stores does not keep its order.
  const rows = withKeys(query, relation);
  const { materializeWhere } = query.dialect;
  if (materializeWhere === undefined || !sharing.isUnstable(node)) return asTable(query, rows);
  return emit(query, { ...rows, where: [...rows.where, plain(materializeWhere)] });
}

function lower(
  step: StepContext,
  node: Exclude<Plan, Source>,
  operands: readonly Plan[],
  relationOf: (node: Plan) => Relation,
): Relation {
  switch (node.kind) {
    case "project":
      return project(step, relationOf(node.input), node);
    case "filter":
      return filter(step, relationOf(node.input), node);
    case "ensure":
      return ensure(step, relationOf(node.input), node);
    case "sample":
      return sample(step, relationOf(node.input), node);
    case "sort":
      return sort(step, relationOf(node.input), node);
    case "limit":
      return limit(step, relationOf(node.input), node);
    case "explode":
      return explode(step, relationOf(node.input), node);
    case "distinct":
      return distinct(step, relationOf(node.input), node);
    case "group":
      return group(step, relationOf(node.input), node);
    case "join":
      return (node.how === "asOf" ? asOfJoin : join)(step, relationOf(node.left), relationOf(node.right), node);
    case "union":
    case "intersect":
    case "except":
      return setOperation(step, operands, relationOf, node);
  }
}

function scan({ query, usage }: StepContext, source: Source, bindings: Bindings): Relation {
  const table = query.table(bindings.scan({ source, usage }));
  const columns = new Map(source.fields.map(({ name }, index) => [name, plain(query.labelled(`c${index}`, name))]));
  return tableOf(table, columns, { inSourceOrder: query.dialect.keepsOrder, droppedRows: false });
}

function resultSql(query: Query, { fields }: Plan, result: Relation): string {
  const calls = [...result.columns.values()].filter((value) => value.isVolatile).map(({ sql }) => sql);
  const ready = new Set(calls).size === calls.length && result.order.every((key) => isName(key.value));
  const relation = ready ? result : emit(query, result);
  const items = fields.map(({ name, type }, index) => {
    const { sql } = columnIn(relation, name);
    if (query.forReading) return `${sql} AS ${query.dialect.identifier(name)}`;
    if (sql === `c${index}`) return sql;
    return `${/^c\d+$/.test(sql) ? sql : castTo(query.dialect, sql, type)} AS c${index}`;
  });
  // Without the table's name, ORDER BY c0 would mean the result's column c0, not the table's.
  const orderBy = relation.order.length > 0 ? ` ORDER BY ${keysSql(relation.order, `${relation.from}.`)}` : "";
  return selectSql(query, relation, items) + orderBy;
}
