import { exprsOf, type Ensure } from "../../plan/node.js";
import { listedValues } from "../data-errors.js";
import { madeOf } from "../fragment.js";
import type { Query } from "../query.js";
import { asTable, selectSql, type Relation } from "../relation.js";
import { where } from "./row-wise.js";
import { open, withoutLayers, type StepContext } from "./step.js";

/** A filter that keeps every row, or fails. */
export function ensure(step: StepContext, input: Relation, node: Ensure): Relation {
  const { dialect } = step.query;
  const rows = open(step, input, exprsOf(node));
  const { lowering, scope } = rows;
  lowering.all([node.condition], scope);
  const holds = lowering.one(node.condition, scope);
  const texts = node.shown.map(({ text }) => lowering.inner(text, scope));
  const shown = JSON.stringify(node.shown.map(({ path, kind }) => ({ path, kind })));
  const raise = dialect.raise({ reason: node.reason, shown }, listedValues(texts.map(({ sql }) => sql)));
  const guard = madeOf(`(CASE WHEN NOT ${holds.sql} THEN ${raise} ELSE true END)`, [holds, ...texts]);
  return where(step, rows.close(), [{ ...withoutLayers(guard), mayFail: true, hasOwnNulls: false }]);
}

/**
 * `rows`, once every row of the `checked` tables has been computed. A later filter, limit or join lets an engine skip
 * rows of a table, or all of it. It cannot skip a side of a union, even one that turns out to be empty.
 */
export function afterChecks(query: Query, checked: readonly Relation[], rows: Relation): Relation {
  const table = asTable(query, rows);
  const values = [...table.columns.values(), ...table.order.map(({ value }) => value)];
  const names = [...new Set(values.map(({ sql }) => sql))];
  const nulls = names.map((name) => `NULL AS ${name}`).join(", ");
  const never = `${query.dialect.valueBarrier("counted")} < 0`;
  const checks = checked.map(
    ({ from }) => `SELECT ${nulls} FROM (SELECT count(*) AS counted FROM ${from}) AS checked WHERE ${never}`,
  );
  return { ...table, from: query.table([...checks, selectSql(query, table, names)].join(" UNION ALL ")) };
}
