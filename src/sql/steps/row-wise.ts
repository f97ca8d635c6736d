import { conjuncts, holds, type Expr } from "../../expr/node.js";
import { exprsOf, type Explode, type Filter, type Limit, type Project, type Sort } from "../../plan/node.js";
import { namesOf } from "../../schema/data-type.js";
import { EngineError } from "../../schema/errors.js";
import { zip } from "../../schema/utilities.js";
import { isRepeatable, isTooLargeToMove, plain, type Fragment } from "../fragment.js";
import {
  ascending,
  asTable,
  columnIn,
  behindBarrier,
  keysSql,
  orderKey,
  withRowId,
  emit,
  type Relation,
} from "../relation.js";
import { compute, type StepContext } from "./step.js";

export function project(step: StepContext, input: Relation, { fields, exprs }: Project): Relation {
  const outputs = zip(namesOf(fields), exprs).filter(([name]) => step.usage.has(name));
  const computed = new Map(outputs.filter(([, expr]) => expr.kind !== "column"));
  const [relation, values] = compute(step, input, [...computed.values()]);
  const columns = new Map(zip([...computed.keys()], values));
  for (const [name, expr] of outputs) if (expr.kind === "column") columns.set(name, columnIn(relation, expr.name));
  return { ...relation, columns };
}

export function filter(step: StepContext, input: Relation, { condition }: Filter): Relation {
  return conditionsOf(condition).reduce((rows, part) => where(step, ...compute(step, rows, [part])), input);
}

export function where({ query }: StepContext, rows: Relation, conditions: readonly Fragment[]): Relation {
  const [relation, values] = conditions.some(isTooLargeToMove)
    ? behindBarrier(query, rows, conditions)
    : [rows, conditions];
  return { ...relation, where: [...relation.where, ...values] };
}

/** Conditions to apply one after the other. Each part of an `and` that stands alone can be pushed into a scan. */
function conditionsOf(condition: Expr): Expr[] {
  // A window must see the rows before any part has dropped some.
  if (holds([condition], "window")) return [condition];
  const parts = conjuncts(condition);
  const firstUdf = parts.findIndex((part) => holds([part], "udf"));
  // From a udf on the condition stays whole, so that a udf that two parts share is called once.
  return firstUdf < 0 ? parts : [...parts.slice(0, firstUdf), condition];
}

export function sort(step: StepContext, input: Relation, node: Sort): Relation {
  const [relation, values] = compute({ ...step, showsOrder: false }, input, exprsOf(node));
  const own = zip(node.keys, values).map(([key, value]) => orderKey(key, value));
  const seen = new Set<string>();
  const order = [...own, ...relation.order].filter(({ value }) => !seen.has(value.sql) && seen.add(value.sql));
  return { ...relation, order, inSourceOrder: false };
}

export function limit({ query }: StepContext, input: Relation, node: Limit): Relation {
  const rows = input.order.length > 0 ? asTable(query, input) : input;
  const orderBy = rows.order.length > 0 ? ` ORDER BY ${keysSql(rows.order)}` : "";
  const { offset = 0 } = node;
  const { maxLimit } = query.dialect;
  if (offset >= maxLimit)
    throw new EngineError(`This engine skips fewer than ${maxLimit} rows: filter by a key instead`);
  const limits = ` LIMIT ${Math.min(node.count, maxLimit - offset)}${offset > 0 ? ` OFFSET ${offset}` : ""}`;
  return { ...emit(query, rows, [], orderBy + limits), droppedRows: true };
}

export function explode({ query }: StepContext, input: Relation, node: Explode): Relation {
  const sorted = input.order.length > 0;
  // The row's id keeps its items together among rows with equal keys.
  let rows = sorted ? withRowId(query, input) : input;
  if (!isRepeatable(columnIn(rows, node.column))) rows = emit(query, rows);
  const names = { item: query.name(node.column), position: sorted ? query.name() : undefined };
  const items = query.dialect.explode(columnIn(rows, node.column).sql, names, node.keepEmpty);
  const others = new Map([...rows.columns].filter(([name]) => name !== node.column));
  const table = emit(query, { ...rows, columns: others }, [items]);
  return {
    ...table,
    columns: new Map(table.columns).set(node.column, plain(names.item)),
    order: names.position === undefined ? [] : [...table.order, ascending(plain(names.position))],
    droppedRows: true,
  };
}
