import { call } from "../expr/build.js";
import type { Aggregate, Expr, Window } from "../expr/node.js";
import { isFloat, listOf, type DataType } from "../schema/data-type.js";
import { zip } from "../schema/utilities.js";
import type { Dialect } from "./dialect.js";
import { isName, isRepeatable, madeOf, enclosed, type Fragment } from "./fragment.js";
import { contextOf, type Lowering } from "./lower.js";
import type { Query } from "./query.js";
import { keysSql, orderKey, sortable, type OrderKey } from "./relation.js";
import type { RowScope } from "./scope.js";
import { aggregateOf } from "./traits.js";

/** The rows that an aggregate or a window reads. */
export interface AggregateInput {
  readonly query: Query;
  readonly lowering: Lowering;
  readonly scope: RowScope;
}

/** `window` is what follows OVER; `order` is what `AggregateContext` describes. */
export function aggregateSql(
  input: AggregateInput,
  node: Aggregate,
  how: { window?: string; order?: string },
): Fragment {
  const { query, lowering, scope } = input;
  const { dialect } = query;
  const sqlOf = aggregateOf(dialect, node);
  const inWindow = how.window !== undefined;
  const repeatable = (value: Fragment) => (isRepeatable(value) ? value : scope.bind(value));
  const [filter] = lowering.all(node.filtered ? node.args.slice(-1) : [], scope).map(repeatable);
  const unappliedFilter = inWindow && (!dialect.filtersWindows || sqlOf.takesNoFilter) ? filter?.sql : undefined;
  const args = (node.filtered ? node.args.slice(0, -1) : node.args).map((arg) => {
    // Functions want their constants, such as a lag's distance, in place.
    if (arg.kind === "literal" && unappliedFilter === undefined) return lowering.one(arg, scope);
    const value = filter ? lowering.inner(arg, scope) : lowering.one(arg, scope);
    // Engines compute arguments before they apply FILTER.
    const guarded = filter && (value.mayFail || unappliedFilter !== undefined);
    return repeatable(guarded ? madeOf(`(CASE WHEN ${filter.sql} THEN ${value.sql} END)`, [filter, value]) : value);
  });
  const suffix =
    (filter && unappliedFilter === undefined ? ` FILTER (WHERE ${filter.sql})` : "") +
    (how.window === undefined ? "" : ` OVER (${how.window})`);
  const order = sqlOf.dependsOnOrder ? how.order : undefined;
  const context = {
    ...contextOf(query, node),
    over: (call: string) => call + suffix,
    order,
    unappliedFilter,
    inWindow,
  };
  const sql = sqlOf(context, ...args.map((arg) => arg.sql));
  return madeOf(enclosed(sql), filter ? [...args, filter] : args);
}

const isWholePartition = ({ rows }: Window): boolean => rows?.[0] === -Infinity && rows[1] === Infinity;

/** Whether the order that rows already have decides among those that the window's own keys leave tied. */
export function breaksTies(dialect: Dialect, window: Window): boolean {
  const { countsRows = false, dependsOnOrder = false } = aggregateOf(dialect, window.args[0]);
  return window.rows === undefined ? countsRows : !isWholePartition(window) || dependsOnOrder;
}

function holdsFloat(type: DataType): boolean {
  if (type.kind === "struct") return type.fields.some((field) => holdsFloat(field.type));
  return type.kind === "list" ? holdsFloat(type.item) : isFloat(type);
}

/** Wraps a list or a struct that holds a float, so that the key differs from its column: see `sortable`. */
const sortableNested = (key: Expr): Expr =>
  holdsFloat(key.type) && !isFloat(key.type) ? call("list", listOf(key.type), [key]) : key;

/** Hoists the window into a column. `carried` is the order that the rows have. */
export function windowColumn(input: AggregateInput, window: Window, carried: readonly OrderKey[]): Fragment {
  const { lowering, scope } = input;
  const known = scope.recall(window);
  if (known) return known;
  const named = (value: Fragment) => (isName(value) ? value : scope.bind(value));
  const partition = window.partitionBy.map((expr) => named(lowering.one(sortableNested(expr), scope)));
  const groups = zip(partition, window.partitionBy).map(([{ sql }, { type }]) => sortable(sql, isFloat(type)));
  const own = window.orderBy.map((key) => orderKey(key, named(lowering.one(key.expr, scope))));
  const inherited = breaksTies(input.query.dialect, window) ? carried : [];
  const keys = [...own, ...inherited.map((key) => ({ ...key, value: named(key.value) }))];
  const unordered = isWholePartition(window) ? "" : "ORDER BY (1 + 0)";
  const clauses = [
    partition.length > 0 ? `PARTITION BY ${groups.join(", ")}` : "",
    keys.length > 0 ? `ORDER BY ${keysSql(keys)}` : unordered,
    window.rows && !(isWholePartition(window) && keys.length === 0)
      ? `ROWS BETWEEN ${bound(window.rows[0])} AND ${bound(window.rows[1])}`
      : "",
  ];
  const value = aggregateSql(input, window.args[0], { window: clauses.filter(Boolean).join(" ") });
  const column = scope.bind(madeOf(value.sql, [value, ...partition, ...keys.map((key) => key.value)]));
  return scope.remember(window, { ...column, mayFail: false, inlineCost: 0 });
}

function bound(offset: number): string {
  if (offset === 0) return "CURRENT ROW";
  return `${Number.isFinite(offset) ? Math.abs(offset) : "UNBOUNDED"} ${offset < 0 ? "PRECEDING" : "FOLLOWING"}`;
}
