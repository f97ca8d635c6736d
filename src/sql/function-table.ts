import type { AggregateName, Aggregates, FunctionName, Functions } from "../expr/catalogue.js";
import type { Aggregate, Call, Settings } from "../expr/node.js";
import type { DataType } from "../schema/data-type.js";
import type { Dialect } from "./dialect.js";

/** What is known of a call, beside the SQL of its arguments. */
export interface Context<Node, Own = Settings> {
  readonly node: Node;
  readonly settings: Own;
  readonly dialect: Dialect;
  /** The result's type, which the SQL must have. */
  readonly type: DataType;
  readonly argType: (index: number) => DataType;
  /** Lets `body` use an intermediate result many times. Arguments need no such care. */
  readonly let: (value: string, body: (value: string) => string) => string;
}

export interface CallContext<Own = Settings> extends Context<Call, Own> {
  /** The parts of a lambda argument, for SQL that cannot pass it on whole. */
  readonly lambda: (index: number) => { readonly parameters: readonly string[]; readonly body: string };
  readonly mayFail: (index: number) => boolean;
}

export interface AggregateContext<Own = Settings> extends Context<Aggregate, Own> {
  /** Adds FILTER and OVER. Every call of one of the engine's aggregates goes through it. */
  readonly over: (call: string) => string;
  readonly inWindow: boolean;
  /**
   * For an aggregate that `dependsOnOrder`, outside a window, when the rows have an order: the keys of an ORDER BY.
   * Without `ordersAggregates`, and in a window that has a range, it is one integer column that rises.
   */
  readonly order: string | undefined;
  /** The condition, where `over` cannot add it. Arguments are then null in the rows that fail it. */
  readonly unappliedFilter: string | undefined;
}

/**
 * The SQL of a function. It may use an argument any number of times: one that is long or calls a udf is computed
 * once. The result needs no outer parentheses.
 */
export type FunctionSql<Own = Settings> = ((call: CallContext<Own>, ...args: string[]) => string) & Traits<Own>;
export type AggregateSql<Own = Settings> = ((call: AggregateContext<Own>, ...args: string[]) => string) &
  AggregateTraits;

export type FunctionTable<Name extends FunctionName> = { readonly [N in Name]: FunctionSql<Functions[N]> };
export type AggregateTable<Name extends AggregateName> = { readonly [N in Name]: AggregateSql<Aggregates[N]> };

/** What the compiler must know about a function. `Own` is the type of its settings. */
interface Traits<Own> {
  /**
   * It raises an error for some arguments; true by default. A condition that cannot fail may run early, such as inside
   * a Parquet scan. Any other waits for the filters before it.
   */
  readonly mayFail?: boolean | ((node: Call, settings: Own) => boolean);
  /** The first argument is always computed, and the others only in the rows that need them. */
  readonly shortCircuits?: boolean;
  /** It calls back into JavaScript, so the engine would compute each copy of it. */
  readonly isVolatile?: boolean;
  /** The engine runs it as a join, which can shuffle the rows. */
  readonly losesOrder?: (node: Call) => boolean;
  /** It can give a null boolean though no argument is null, as `itemAt` does beyond the end of a list. */
  readonly makesNulls?: boolean;
}

interface AggregateTraits {
  /** The result depends on the order of the rows. */
  readonly dependsOnOrder?: boolean;
  /** A window function without a frame that tells tied rows apart, as `rowNumber` does and `rank` does not. */
  readonly countsRows?: boolean;
  /** It reads only a value that is not null and the nulls on this side of it, with the value first. */
  readonly fillsNulls?: "after" | "before";
  /** Over a window it takes no FILTER, so it gets `unappliedFilter`. */
  readonly takesNoFilter?: boolean;
}

// These infer the names from the keys of a table: a misspelt one does not compile, and `merged` knows the rest.

export const functionTable = <Name extends FunctionName>(table: FunctionTable<Name>): FunctionTable<Name> => table;

export const aggregateTable = <Name extends AggregateName>(table: AggregateTable<Name>): AggregateTable<Name> => table;

/** A table of functions that have an answer for every argument, unless their own traits say otherwise. */
export function neverFailing<Name extends FunctionName>(table: FunctionTable<Name>): FunctionTable<Name> {
  const entries = Object.entries<FunctionSql<never>>(table);
  const marked = entries.map(([name, sql]) => [name, withTraits({ mayFail: false, ...sql }, sql)]);
  return Object.fromEntries(marked);
}

export const withTraits = <Own = Settings>(traits: Traits<Own>, sql: FunctionSql<Own>): FunctionSql<Own> =>
  Object.assign(sql.bind(undefined), traits);

export const withAggregateTraits = <Own = Settings>(
  traits: AggregateTraits,
  sql: AggregateSql<Own>,
): AggregateSql<Own> => Object.assign(sql.bind(undefined), traits);

type Merged<Tables> = Tables extends [infer First, ...infer Rest] ? First & Merged<Rest> : unknown;

/** The names that more than one of the tables has. */
type Twice<Tables> = Tables extends [infer First, ...infer Rest]
  ? (keyof First & keyof Merged<Rest> & string) | Twice<Rest>
  : never;

/** Nothing is overridden: if the overriding entry were lost, SQL that is wrong for the dialect would take its place. */
export const merged = <Tables extends object[]>(
  ...tables: [Twice<Tables>] extends [never] ? Tables : `${Twice<Tables>} is defined twice`[]
): Merged<Tables> => Object.assign({}, ...tables);
