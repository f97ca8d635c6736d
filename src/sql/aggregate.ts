import type { Aggregate } from "../expr/node.js";
import { isRepeatable, madeOf, enclosed, type Fragment } from "./fragment.js";
import { contextOf, type Lowering } from "./lower.js";
import type { Query } from "./query.js";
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
