import { conjuncts, nodesOf, type Expr, type Side } from "../../expr/node.js";
import { exprsOf, type Join, type JoinKind } from "../../plan/node.js";
import { namesOf } from "../../schema/data-type.js";
import { zip } from "../../schema/utilities.js";
import { isTooLargeToMove, type Fragment } from "../fragment.js";
import { Lowering } from "../lower.js";
import type { Query } from "../query.js";
import {
  asTable,
  columnIn,
  conditionSql,
  behindBarrier,
  guardedBy,
  tableOf,
  emit,
  type Relation,
} from "../relation.js";
import { mayFail } from "../traits.js";
import { type StepContext } from "./step.js";

export const keywords: Readonly<Record<JoinKind, string>> = {
  inner: "JOIN",
  cross: "CROSS JOIN",
  left: "LEFT JOIN",
  right: "RIGHT JOIN",
  full: "FULL JOIN",
  semi: "SEMI JOIN",
  anti: "ANTI JOIN",
  asOf: "ASOF LEFT JOIN",
};

export function join(step: StepContext, leftInput: Relation, rightInput: Relation, node: Join): Relation {
  const { query, udf } = step;
  const condition = node.condition ? [node.condition] : [];
  const left = joinable(query, leftInput, "left", condition);
  const right = joinable(query, rightInput, "right", condition);
  const lowering = new Lowering(
    {
      query,
      udf,
      column: ({ name, side }) => {
        const column = columnIn(side === "right" ? right : left, name);
        return { ...column, sql: `${side === "right" ? "r" : "l"}.${column.sql}`, fields: undefined };
      },
      window: () => {
        throw new TypeError("A join cannot hold a window");
      },
    },
    exprsOf(node),
  );
  const parts = condition.flatMap(conjuncts).map((part) => [part, lowering.inner(part)] as const);
  const on = parts.length > 0 ? ` ON ${onSql(query, parts)}` : "";
  const columns = zip(namesOf(node.fields), node.exprs).filter(([name]) => step.usage.has(name));
  const from = `${left.from} AS l ${keywords[node.how]} ${right.from} AS r${on}`;
  return emit(query, tableOf(from, new Map(columns.map(([name, expr]) => [name, lowering.inner(expr)]))));
}

const columnsIn = (exprs: readonly Expr[], side: Side): string[] =>
  nodesOf(exprs).flatMap((expr) => (expr.kind === "column" && (expr.side ?? "left") === side ? expr.name : []));

/**
 * One side of a join. Engines derive conditions from the join's and push them down, below the steps that guard them.
 * So a column goes behind a barrier if computing it can fail, or if the condition can fail for it.
 */
export function joinable(query: Query, input: Relation, side: Side, condition: readonly Expr[]): Relation {
  const rows = { ...input, order: [] };
  const guarded = rows.droppedRows || rows.where.length > 0;
  const risky = nodesOf(condition).filter((expr) => mayFail(query.dialect, expr));
  const riskyArguments = new Set(columnsIn(risky, side));
  const names = [...new Set(columnsIn(condition, side))].filter((name) => {
    const value = columnIn(rows, name);
    return isTooLargeToMove(value) || (guarded && (value.mayFail || riskyArguments.has(name)));
  });
  if (names.length === 0) return asTable(query, rows);
  const others = new Map([...rows.columns].filter(([name]) => !names.includes(name)));
  const values = names.map((name) => columnIn(rows, name));
  const [table, columns] = behindBarrier(query, { ...rows, columns: others }, values);
  return { ...table, columns: new Map([...table.columns, ...zip(names, columns)]) };
}

/** A part that can fail waits for those before it, unless it is a key: hiding that would cost the hash join. */
function onSql(query: Query, parts: readonly (readonly [Expr, Fragment])[]): string {
  const guarded = parts.map(([expr, part], index) => {
    // A comparison of both sides is never pushed into a scan, and the engine must see it to choose a fast join.
    const isOneSided = sidesOf(expr).length < 2;
    const sql = isOneSided ? conditionSql(query, part) : part.sql;
    if (!part.mayFail || isKey(expr)) return sql;
    const guards = parts.slice(0, index).flatMap(([, before]) => (before.isVolatile ? [] : before.sql));
    return guardedBy(guards, sql);
  });
  return guarded.join(" AND ");
}

/** The sides whose columns `expr` reads. */
const sidesOf = (expr: Expr): Side[] =>
  (["left", "right"] as const).filter((side) => columnsIn([expr], side).length > 0);

/** An equality of something from the left side and something from the right. */
function isKey(expr: Expr): boolean {
  if (expr.kind !== "call" || (expr.name !== "eq" && expr.name !== "eqNullSafe")) return false;
  const sides = expr.args.map((arg) => sidesOf(arg).join("+"));
  return sides.includes("left") && sides.includes("right");
}
