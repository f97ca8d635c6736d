import { call } from "../expr/build.js";
import type { Expr, KeyRange, Offsets, Window } from "../expr/node.js";
import { isFloat, listOf, type DataType } from "../schema/data-type.js";
import { aggregateSql, type AggregateInput } from "./aggregate.js";
import type { Dialect } from "./dialect.js";
import { isName, madeOf, type Fragment } from "./fragment.js";
import { ascending, keysSql, orderKey, sortable, type OrderKey } from "./relation.js";
import type { RowScope } from "./scope.js";
import { aggregateOf } from "./traits.js";
import { frameSql, measureOf } from "./window-frame.js";

const isWholePartition = ({ rows }: Window): boolean => rows?.[0] === -Infinity && rows[1] === Infinity;

/** Whether the order that rows already have decides among those that the window's own keys leave tied. */
export function breaksTies(dialect: Dialect, window: Window): boolean {
  const { countsRows = false, dependsOnOrder = false } = aggregateOf(dialect, window.args[0]);
  if (window.range) return dependsOnOrder;
  return window.rows === undefined ? countsRows : !isWholePartition(window) || dependsOnOrder;
}

function holdsFloat(type: DataType): boolean {
  if (type.kind === "struct") return type.fields.some((field) => holdsFloat(field.type));
  return type.kind === "list" ? holdsFloat(type.item) : isFloat(type);
}

/** Wraps a list or a struct that holds a float, so that the key differs from its column: see `sortable`. */
const sortableNested = (key: Expr): Expr =>
  holdsFloat(key.type) && !isFloat(key.type) ? call("list", listOf(key.type), [key]) : key;

/** What follows OVER. */
interface Clauses {
  readonly partition: readonly Fragment[];
  readonly keys: readonly OrderKey[];
  readonly frame?: string | undefined;
  /** Numbers the rows, where `keys` cannot break their ties. */
  readonly place?: Fragment | undefined;
}

function clausesSql({ partition, keys, frame }: Clauses, isWhole = false): string {
  const groups = partition.length > 0 ? [`PARTITION BY ${partition.map(({ sql }) => sql).join(", ")}`] : [];
  if (isWhole && keys.length === 0) return groups.join();
  return [...groups, `ORDER BY ${keys.length > 0 ? keysSql(keys) : "(1 + 0)"}`, ...(frame ? [frame] : [])].join(" ");
}

/** A column for `sql`, which reads `args` over `clauses`. */
const hoisted = (scope: RowScope, sql: string, args: readonly Fragment[], clauses: Clauses): Fragment => {
  const { partition, keys, place } = clauses;
  return scope.bind(madeOf(sql, [...args, ...partition, ...keys.map((key) => key.value), ...(place ? [place] : [])]));
};

const named = (scope: RowScope, value: Fragment): Fragment => (isName(value) ? value : scope.bind(value));

/** Hoists the window into a column. `carried` is the order that the rows have. */
export function windowColumn(input: AggregateInput, window: Window, carried: readonly OrderKey[]): Fragment {
  const { scope } = input;
  const known = scope.recall(window);
  if (known) return known;
  const clauses = clausesOf(input, window, carried);
  const how = { window: clausesSql(clauses, isWholePartition(window)), order: clauses.place?.sql };
  const value = aggregateSql(input, window.args[0], how);
  return scope.remember(window, { ...hoisted(scope, value.sql, [value], clauses), mayFail: false, inlineCost: 0 });
}

function clausesOf(input: AggregateInput, window: Window, carried: readonly OrderKey[]): Clauses {
  const { query, lowering, scope } = input;
  const column = (expr: Expr) => named(scope, lowering.one(expr, scope));
  const partition = window.partitionBy.map((expr) => {
    const value = column(sortableNested(expr));
    return { ...value, sql: sortable(value.sql, isFloat(expr.type)) };
  });
  const own = window.orderBy.map((key) => orderKey(key, column(key.expr)));
  const inherited = breaksTies(query.dialect, window) ? carried : [];
  const keys = [...own, ...inherited.map((key) => ({ ...key, value: named(scope, key.value) }))];
  const clauses = { partition, keys, frame: window.rows && frameSql("ROWS", window.rows) };
  const { fillsNulls } = aggregateOf(query.dialect, window.args[0]);
  if (fillsNulls) return byRun(input, window, clauses, fillsNulls);
  return window.range ? byRange(input, window, clauses, window.range) : clauses;
}

/** A RANGE takes one key, so an aggregate that depends on the order gets that as a column. */
function byRange({ query, scope }: AggregateInput, window: Window, clauses: Clauses, range: KeyRange): Clauses {
  const [[key], [sortKey]] = [clauses.keys, window.orderBy];
  if (!key || !sortKey) throw new TypeError("A window with a range has no key");
  const place = breaksTies(query.dialect, window)
    ? hoisted(scope, `row_number() OVER (${clausesSql(clauses)})`, [], clauses)
    : undefined;
  const measure = measureOf(query.dialect, sortKey.expr.type, range);
  const value = named(scope, madeOf(measure.key(key.value.sql), [key.value]));
  // Spark reads a frame that ends with its partition anew for each row, so that one is turned around.
  const [from, to] = range.offsets;
  const isTurned = to === Infinity;
  const offsets: Offsets = isTurned ? [-to, -from] : [from, to];
  return {
    partition: clauses.partition,
    keys: [{ ...key, value, descending: key.descending !== isTurned, nullsFirst: key.nullsFirst !== isTurned }],
    frame: frameSql("RANGE", offsets, measure.distance),
    place,
  };
}

/**
 * Splits each partition into runs of a value and the nulls on one side of it: those agree in the count of values so
 * far. With IGNORE NULLS, DuckDB would search a gap anew for each row in it.
 */
function byRun(
  { lowering, scope }: AggregateInput,
  window: Window,
  clauses: Clauses,
  side: "after" | "before",
): Clauses {
  const [arg] = window.args[0].args;
  if (!arg) throw new TypeError("A fill has no argument");
  const value = scope.remember(arg, named(scope, lowering.one(arg, scope)));
  const soFar = { ...clauses, frame: frameSql("ROWS", [-Infinity, side === "after" ? 0 : -1]) };
  const run = hoisted(scope, `count(${value.sql}) OVER (${clausesSql(soFar)})`, [value], clauses);
  const isNull = scope.bind(madeOf(`(${value.sql} IS NULL)`, [value]));
  return { partition: [...clauses.partition, run], keys: [ascending(isNull)], frame: frameSql("ROWS", [-Infinity, 0]) };
}
