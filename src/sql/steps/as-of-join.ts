import { conjuncts, copiedColumn, type Expr, type Side } from "../../expr/node.js";
import type { Join } from "../../plan/node.js";
import { isFloat, namesOf, type DataType } from "../../schema/data-type.js";
import { zip } from "../../schema/utilities.js";
import { fieldAt } from "../convert.js";
import type { Dialect } from "../dialect.js";
import { nameFor, plain, type Fragment } from "../fragment.js";
import { selectList, type Query } from "../query.js";
import { asTable, columnIn, emit, keysSql, sortable, tableOf, type Relation } from "../relation.js";
import { joinable, keywords } from "./join.js";
import { compute, type StepContext } from "./step.js";

interface Key {
  readonly sql: string;
  readonly type: DataType;
}

/** One side, as a table whose columns and keys are names. */
interface Table {
  readonly rows: Relation;
  /** The keys that must be equal. */
  readonly by: readonly Key[];
  /** The key to look back on. */
  readonly on: Key;
}

interface AsOf extends Record<Side, Table> {
  readonly isForward: boolean;
  /** A right column that rises from 1 among rows with equal keys, if those have an order. */
  readonly place: string | undefined;
  readonly outputs: readonly { readonly side: Side; readonly sql: string; readonly alias: string }[];
}

export function asOfJoin(step: StepContext, leftInput: Relation, rightInput: Relation, node: Join): Relation {
  const { query } = step;
  const comparisons = node.condition ? conjuncts(node.condition) : [];
  const [numbered, placeName] = withPlace(query, rightInput, keysOf(comparisons, "right"));
  const left = tableWithKeys(step, joinable(query, leftInput, "left", comparisons), keysOf(comparisons, "left"));
  const right = tableWithKeys(step, joinable(query, numbered, "right", comparisons), keysOf(comparisons, "right"));
  const outputs = zip(namesOf(node.fields), node.exprs).flatMap(([name, expr]) => {
    if (!step.usage.has(name) || expr.kind !== "column") return [];
    const { side = "left" } = expr;
    const value = columnIn((side === "left" ? left : right).rows, expr.name);
    return { name, side, value, sql: value.sql, alias: query.name(name) };
  });
  const isForward = comparisons.some((expr) => expr.kind === "call" && expr.name === "lte");
  const place = placeName === undefined ? undefined : columnIn(right.rows, placeName).sql;
  const join = { left, right, isForward, place, outputs };
  const { asOfKey } = query.dialect;
  const select = asOfKey ? nativeJoin(asOfKey, join) : sortedUnion(query, join);
  return tableOf(query.table(select), new Map(outputs.map(({ name, alias, value }) => [name, nameFor(alias, value)])));
}

const keysOf = (comparisons: readonly Expr[], side: Side): Expr[] =>
  comparisons.flatMap(({ args }) => args[side === "left" ? 0 : 1] ?? []);

/** The start of names that no column of `rows` has. */
const unusedPrefix = (rows: Relation, prefix: string): string =>
  [...rows.columns.keys()].some((name) => name.startsWith(prefix)) ? unusedPrefix(rows, `${prefix}_`) : prefix;

const withColumns = (rows: Relation, added: [string, Fragment][]): Relation => ({
  ...rows,
  columns: new Map([...rows.columns, ...added]),
});

/** Numbers the rows, so that their order decides among those with equal keys. A sort by those keys decides nothing. */
function withPlace(query: Query, input: Relation, keys: readonly Expr[]): [Relation, string | undefined] {
  const rows = input.order.length > 0 ? asTable(query, input) : input;
  const columns = keys.flatMap((key) => copiedColumn(key) ?? []).map((key) => columnIn(rows, key.name).sql);
  const order = rows.order.filter(({ value }) => !columns.includes(value.sql));
  if (order.length === 0 && !rows.inSourceOrder) return [rows, undefined];
  const inPartition = `row_number() OVER (PARTITION BY ${columns.join(", ")} ORDER BY ${keysSql(order)})`;
  const name = query.name();
  const item = `${rows.inSourceOrder ? query.dialect.rowId : inPartition} AS ${name}`;
  const place = unusedPrefix(rows, "place");
  return [withColumns(emit(query, { ...rows, order: [] }, [item]), [[place, plain(name)]]), place];
}

function tableWithKeys(step: StepContext, input: Relation, exprs: readonly Expr[]): Table {
  const [relation, values] = compute({ ...step, showsOrder: false }, input, exprs);
  const names = exprs.map((_, index) => unusedPrefix(relation, "key") + index);
  const rows = asTable(step.query, withColumns(relation, zip(names, values)));
  const keys = zip(names, exprs).map(([name, { type }]) => ({ sql: columnIn(rows, name).sql, type }));
  return { rows, by: keys.slice(0, -1), on: keys.reduce((_, last) => last) };
}

/** The engine's own join takes any of the rows that tie, so their place becomes a second part of the key. */
function nativeJoin(
  asOfKey: NonNullable<Dialect["asOfKey"]>,
  { left, right, isForward, place, outputs }: AsOf,
): string {
  const table = ({ rows, on }: Table, second = "") =>
    `(SELECT *, ${place === undefined ? on.sql : asOfKey(on.sql, on.type, second)} AS on_key FROM ${rows.from})`;
  const leftTable = table(left, String(isForward ? 0 : Number.MAX_SAFE_INTEGER));
  const equal = zip(left.by, right.by).map(([a, b]) => `l.${a.sql} = r.${b.sql}`);
  const on = [...equal, `l.on_key ${isForward ? "<=" : ">="} r.on_key`].join(" AND ");
  const items = outputs.map(({ side, sql, alias }) => `${side === "left" ? "l" : "r"}.${sql} AS ${alias}`);
  return `SELECT ${selectList(items)} FROM ${leftTable} AS l ${keywords.asOf} ${table(right, place)} AS r ON ${on}`;
}

/** Sorts both sides together, right rows first among equals, and carries the latest right row on to each left one. */
function sortedUnion(query: Query, { left, right, isForward, place, outputs }: AsOf): string {
  const [own, added] = [outputs.filter(({ side }) => side === "left"), outputs.filter(({ side }) => side === "right")];
  const ownItems = own.map(({ sql, alias }) => `${sql} AS ${alias}`);
  if (added.length === 0) return `SELECT ${selectList(ownItems)} FROM ${left.rows.from}`;
  const keys = ({ by, on }: Table) => [...by.map(({ sql }, index) => `${sql} AS by${index}`), `${on.sql} AS on_key`];
  const leftItems = [...keys(left), "true AS is_left", "NULL AS place", "NULL AS match", ...ownItems];
  const match = query.dialect.struct(added.map(({ sql }) => sql));
  const rightItems = [...keys(right), "false", place ?? "0", match, ...own.map(() => "NULL")];
  const hasKeys = [...right.by, right.on].map(({ sql }) => `${sql} IS NOT NULL`).join(" AND ");
  const both = query.table(
    `SELECT ${leftItems.join(", ")} FROM ${left.rows.from} UNION ALL ` +
      `SELECT ${rightItems.join(", ")} FROM ${right.rows.from} WHERE ${hasKeys}`,
  );
  const partition = left.by.length > 0 ? `PARTITION BY ${left.by.map((_, index) => `by${index}`).join(", ")} ` : "";
  const direction = isForward ? " DESC" : "";
  const order = `${sortable("on_key", isFloat(left.on.type))}${direction} NULLS FIRST, is_left, place${direction}`;
  const latest = `last_value(match) IGNORE NULLS OVER (${partition}ORDER BY ${order} ROWS UNBOUNDED PRECEDING)`;
  const filled = query.table(`SELECT *, ${latest} AS latest FROM ${both}`);
  const items = [
    ...own.map(({ alias }) => alias),
    ...added.map(({ alias }, at) => `${fieldAt("latest", at)} AS ${alias}`),
  ];
  return `SELECT ${items.join(", ")} FROM ${filled} WHERE is_left`;
}
