import type { SortKey } from "../expr/node.js";
import { isFloat } from "../schema/data-type.js";
import { isName, nameFor, plain, type Fragment } from "./fragment.js";
import type { Query } from "./query.js";

export interface OrderKey {
  readonly value: Fragment;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
  readonly isFloat: boolean;
}

/** A SELECT that is not emitted yet, so that later steps can merge into it. */
export interface Relation {
  readonly from: string;
  readonly where: readonly Fragment[];
  /** The fields that later steps read, over the columns of `from`. */
  readonly columns: ReadonlyMap<string, Fragment>;
  /** Kept as extra columns, and applied only where order can be seen: at a limit, in a list, and at the end. */
  readonly order: readonly OrderKey[];
  /** There are no keys, but the engine still has the rows in the order of their source. */
  readonly inSourceOrder: boolean;
  /** Earlier steps have dropped rows from `from`. */
  readonly droppedRows: boolean;
  /** How many columns were hoisted into `from` since a SELECT last kept only `columns`. */
  readonly hoisted: number;
}

export const tableOf = (from: string, columns: Relation["columns"], rest: Partial<Relation> = {}): Relation => ({
  from,
  where: [],
  columns,
  order: [],
  inSourceOrder: false,
  droppedRows: true,
  hoisted: 0,
  ...rest,
});

export function columnIn({ columns }: Pick<Relation, "columns">, name: string): Fragment {
  const column = columns.get(name);
  if (!column) throw new TypeError(`The plan reads '${name}', which its input does not have`);
  return column;
}

/** DuckDB rebuilds a column from the sort key that is equal to it, which turns -0.0 into 0.0. */
export const sortable = (sql: string, isFloat: boolean): string => (isFloat ? `${sql} + 0` : sql);

export function keysSql(keys: readonly OrderKey[], prefix = ""): string {
  const items = keys.map(({ value, descending, nullsFirst, isFloat }) => {
    return `${sortable(prefix + value.sql, isFloat)}${descending ? " DESC" : ""} NULLS ${nullsFirst ? "FIRST" : "LAST"}`;
  });
  return items.join(", ");
}

export const orderKey = ({ expr, descending, nullsFirst }: SortKey, value: Fragment): OrderKey => ({
  value,
  descending,
  nullsFirst,
  isFloat: isFloat(expr.type),
});

export const ascending = (value: Fragment): OrderKey => ({
  value,
  descending: false,
  nullsFirst: false,
  isFloat: false,
});

export function selectSql(query: Query, relation: Relation, items: readonly string[]): string {
  const where = relation.where.length > 0 ? ` WHERE ${whereSql(query, relation)}` : "";
  return `SELECT ${items.length > 0 ? items.join(", ") : "1 AS unused"} FROM ${relation.from}${where}`;
}

export const conditionSql = ({ dialect }: Query, { sql, hasOwnNulls }: Fragment): string =>
  hasOwnNulls && dialect.neverNull ? dialect.neverNull(sql) : sql;

/** Engines reorder conditions and push them down, so one that can fail is made to wait for those before it. */
function whereSql(query: Query, { where, droppedRows }: Relation): string {
  const safe = where.filter((condition) => !condition.mayFail).map((one) => conditionSql(query, one));
  const risky = where.filter((condition) => condition.mayFail).map((one) => conditionSql(query, one));
  const last = risky.pop();
  if (last === undefined) return safe.join(" AND ");
  const guarded = guardedBy([...safe, ...risky], last);
  return [...safe, droppedRows ? query.dialect.conditionBarrier(guarded) : guarded].join(" AND ");
}

export const guardedBy = (guards: readonly string[], condition: string): string =>
  guards.length === 0
    ? condition
    : `CASE ${guards.map((guard) => `WHEN ${guard} IS NOT TRUE THEN false`).join(" ")} ELSE ${condition} END`;

/** Emits the SELECT as a WITH clause, with `extra` items and a `tail`. Every column and key is then a name. */
export function emit(query: Query, relation: Relation, extra: readonly string[] = [], tail = ""): Relation {
  const names = new Map<string, string>();
  const named = (value: Fragment, column?: string): Fragment => {
    const name = names.get(value.sql) ?? (isName(value) ? value.sql : query.name(column));
    names.set(value.sql, name);
    return nameFor(name, value);
  };
  const columns = new Map([...relation.columns].map(([name, value]) => [name, named(value, name)]));
  const order = relation.order.map((key) => ({ ...key, value: named(key.value) }));
  const items = [...names].map(([sql, name]) => (sql === name ? name : `${sql} AS ${name}`));
  return tableOf(query.table(selectSql(query, relation, [...items, ...extra]) + tail), columns, {
    order,
    inSourceOrder: relation.inSourceOrder,
    droppedRows: relation.droppedRows || relation.where.length > 0,
  });
}

/** Computes `values` as columns that no condition is pushed through. */
export function behindBarrier(query: Query, relation: Relation, values: readonly Fragment[]): [Relation, Fragment[]] {
  const columns = values.map((value) => ({ value, name: query.name() }));
  const items = columns.map(({ value, name }) => `${query.dialect.valueBarrier(value.sql)} AS ${name}`);
  return [emit(query, relation, items), columns.map(({ name }) => plain(name))];
}

/** The relation as a table whose columns and keys are names. */
export function asTable(query: Query, relation: Relation): Relation {
  const values = [...relation.columns.values(), ...relation.order.map((key) => key.value)];
  return relation.where.length === 0 && values.every(isName) ? relation : emit(query, relation);
}

/** Adds a last key that tells all rows apart. */
export function withRowId(query: Query, relation: Relation): Relation {
  const name = query.name();
  const table = emit(query, relation, [`${query.dialect.rowId} AS ${name}`]);
  return { ...table, order: [...table.order, ascending(plain(name))], inSourceOrder: false };
}

/** Turns the source's order into a key, before a step that would lose it. */
export const withKeys = (query: Query, relation: Relation): Relation =>
  relation.inSourceOrder ? withRowId(query, relation) : relation;
