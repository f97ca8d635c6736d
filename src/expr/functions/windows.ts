import { hasMap } from "../../schema/comparable.js";
import { orNull } from "../../schema/data-type.js";
import type { Checked, Final, Or } from "../../schema/static.js";
import { isOptions } from "../../schema/value.js";
import { mapAggregates, overNoRows } from "../aggregation.js";
import { aggregate, invalid, pathOf, whenValid } from "../build.js";
import type { Column } from "../column-types.js";
import { exprOf, type Expression, type LevelOf, type TypeOf } from "../expression.js";
import { everyType, type Calls, type Family } from "../family.js";
import {
  insideAggregate,
  isAggregated,
  levelsOf,
  rowLevelProblem,
  type Aggregated,
  type NullWithoutRows,
  type RowLevelProblem,
} from "../level.js";
import type { Expr, SortKey, Window } from "../node.js";
import { ascending, sortKeyOf, type OrderProblem, type SortOrder } from "../sort-order.js";
import { countProblem, type CountProblem } from "../whole-number.js";
import { canBeEmpty, frameOffsets, type CanBeEmpty, type Frame, type FrameProblem } from "../window-frame.js";
import { withMap, type MapProblem } from "./comparison.js";

const nothingToSpread = "over takes an aggregate or a window function, as in c.price.sum().over(…)";
const unordered = "A rank needs an order: add orderBy to the window";
const framesNothing = "rows bounds an aggregate: a rank, a row number, lag and lead take none";
const usage = "over takes { partitionBy, orderBy, rows }";

interface WindowOptions<Partition, Order, Rows> {
  /** A column or an array of them. Rows that agree in all are one partition; by default all rows are. */
  readonly partitionBy?: Checked<Partition, PartitionProblem<Keys<Partition>>>;
  /** A column or an array of them, each with `.desc()` if wanted. By default, the order that the rows have. */
  readonly orderBy?: Checked<Order, OrderKeyProblem<Keys<Order>>>;
  /**
   * What an aggregate reads: `[-2, 0]`, `["unbounded", -1]` or `{ preceding: n }`. By default it is the whole
   * partition, or with `orderBy` its start through the current row and its ties.
   */
  readonly rows?: Checked<Rows, FrameProblem<Rows>>;
}

// `L` stays left of `extends`, or columns would not be covariant in it.
type OverProblem<L, Order, Rows> = [L] extends ["row"]
  ? typeof nothingToSpread
  : [L & "nested"] extends [never]
    ? Or<RankProblem<L, Order>, [L & ("aggregate" | "total")] extends [never] ? RowsProblem<Rows> : never>
    : typeof insideAggregate;

type RankProblem<L, Order> = [Keys<Order>] extends [never] ? (L extends "rank" ? typeof unordered : never) : never;

type RowsProblem<Rows> = [Rows] extends [never] ? never : typeof framesNothing;

/** The same as `Checked`. The compiler infers no type argument through a `Checked` inside a `Checked`. */
type CheckedWindow<Options, Problem> = [Problem] extends [never] ? Options : Problem;

type Shift<T, L> = <const N = 1>(
  distance?: Checked<N, CountProblem<"distance", N, 0>>,
) => Column<T | null, Aggregated<L, "sequence">>;

export interface Windows<T, L> {
  /**
   * Computes the aggregates and window functions in this expression for each row, over the rows of its window. All
   * but counts are nullable if `rows` leaves out the current row.
   */
  over<const Partition = never, const Order = never, const Rows extends Frame = never>(
    window: CheckedWindow<WindowOptions<Partition, Order, Rows>, OverProblem<L, Order, Rows>>,
  ): Final<Column<T | (true extends CanBeEmpty<Rows> ? NullWithoutRows<L> : never)>>;
  /** The value `distance` rows earlier in the window (1 by default), or null if there is none. It needs `.over(…)`. */
  lag: Shift<T, L>;
  /** The value `distance` rows later in the window (1 by default), or null if there is none. It needs `.over(…)`. */
  lead: Shift<T, L>;
}

function overProblem(self: Expr, ordered: boolean, framed: boolean): string | undefined {
  const levels = levelsOf(self);
  if (levels.every((level) => level === "row")) return nothingToSpread;
  if (levels.includes("nested")) return insideAggregate;
  if (levels.includes("rank") && !ordered) return unordered;
  return framed && !levels.some(isAggregated) ? framesNothing : undefined;
}

function over(self: Expr, options: unknown): Expr {
  if (!isOptions(options)) return invalid(usage, [self]);
  const { partitionBy: partition, orderBy: order, rows, ...others } = options;
  if (Object.keys(others).length > 0) return invalid(usage, [self]);
  const [partitionBy, orderBy] = [partitionKeys(partition), orderKeys(order)];
  const parts = [self, ...partitionBy, ...orderBy.map((key) => key.expr)];
  const wholePartition: Window["rows"] = orderBy.length === 0 ? [-Infinity, Infinity] : undefined;
  const frame = rows === undefined ? wholePartition : frameOffsets(rows);
  if (typeof frame === "string") return invalid(frame, parts);
  return whenValid(parts, () => {
    const problem = overProblem(self, orderBy.length > 0, rows !== undefined);
    if (problem) return invalid(problem, parts);
    return mapAggregates(frame && canBeEmpty(frame) ? overNoRows(self) : self, (node) => ({
      kind: "window",
      type: node.type,
      args: [node],
      partitionBy,
      orderBy,
      rows: levelsOf(node).some(isAggregated) ? frame : undefined,
    }));
  });
}

export type ShiftCalls = Calls<"lag" | "lead", { distance: number }>;

const shift =
  (name: keyof ShiftCalls) =>
  (self: Expr, distance: unknown = 1): Expr => {
    const problem = countProblem("distance", distance, 0);
    if (problem) return invalid(problem, [self]);
    return { ...aggregate(name, orNull(self.type), [self], { distance: Number(distance) }), level: "sequence" };
  };

export const windows: Family<Windows<unknown, never>> = {
  on: everyType,
  takes: { lag: 1, lead: 1 },
  methods: { over, lag: shift("lag"), lead: shift("lead") },
};

const notAColumn = "A window's keys are columns, such as c.city or c.day.desc(), not names";

/** One key or an array of them, as a union. */
type Keys<Given> = Given extends readonly (infer Key)[] ? Key : Given extends undefined ? never : Given;

type PartitionProblem<Key> = Key extends Expression
  ? Or<RowLevelProblem<LevelOf<Key>>, MapProblem<TypeOf<Key>>>
  : typeof notAColumn;

type OrderKeyProblem<Key> = Key extends Expression
  ? Or<OrderProblem<TypeOf<Key>>, RowLevelProblem<LevelOf<Key>>>
  : Key extends SortOrder<infer L>
    ? RowLevelProblem<L>
    : typeof notAColumn;

const keysIn = (given: unknown): unknown[] => (Array.isArray(given) ? given : given === undefined ? [] : [given]);

function ofRow(expr: Expr): Expr {
  const problem = rowLevelProblem(expr);
  return problem === undefined ? expr : invalid(problem, [expr]);
}

function partitionKeys(given: unknown): Expr[] {
  return keysIn(given).map((key) => {
    const expr = ofRow(exprOf(key) ?? invalid(notAColumn));
    return hasMap(expr.type) ? invalid({ message: withMap, column: pathOf(expr) }, [expr]) : expr;
  });
}

function orderKeys(given: unknown): SortKey[] {
  return keysIn(given).map((key) => {
    const expr = exprOf(key);
    const order = expr ? ascending(expr) : (sortKeyOf(key) ?? ascending(invalid(notAColumn)));
    return { ...order, expr: ofRow(order.expr) };
  });
}
