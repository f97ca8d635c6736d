import { hasMap } from "../../schema/comparable.js";
import { orNull } from "../../schema/data-type.js";
import type { Checked, Final, Or } from "../../schema/static.js";
import { isOptions } from "../../schema/value.js";
import { mapAggregates, overNoRows } from "../aggregation.js";
import { aggregate, invalid, pathOf, whenValid } from "../build.js";
import type { PlainAggregate } from "../catalogue.js";
import type { Column } from "../column-types.js";
import { exprOf, type Expression, type LevelOf, type TypeOf } from "../expression.js";
import { byName, everyType, type Calls, type Family } from "../family.js";
import {
  insideAggregate,
  isAggregated,
  levelsOf,
  rowLevelProblem,
  type Aggregated,
  type NullWithoutRows,
  type RowLevelProblem,
} from "../level.js";
import type { Expr, Offsets, SortKey } from "../node.js";
import { ascending, sortKeyOf, type OrderProblem, type SortOrder } from "../sort-order.js";
import { countProblem, type CountProblem } from "../whole-number.js";
import { canBeEmpty, frameOffsets, type CanBeEmpty, type Frame, type FrameProblem } from "../window-frame.js";
import { rangeOf, type RangeProblem, type UnitProblem } from "../window-range.js";
import { unlessRefused } from "./arguments.js";
import { withMap, type MapProblem } from "./comparison.js";
import type { TimeUnit } from "./times/arithmetic.js";

const nothingToSpread = "over takes an aggregate or a window function, as in c.price.sum().over(…)";
const unordered = "A rank needs an order: add orderBy to the window";
const framesNothing = <Option extends string>(option: Option) =>
  `${option} bounds an aggregate: a rank, a row number, lag, lead and a fill take none` as const;
const usage = "over takes { partitionBy, orderBy, rows, range, unit }";

interface WindowOptions<Partition, Order, Rows, Range, Unit> {
  /** A column or an array of them. Rows that agree in all are one partition; by default all rows are. */
  readonly partitionBy?: Checked<Partition, PartitionProblem<Keys<Partition>>>;
  /** A column or an array of them, each with `.desc()` if wanted. By default, the order that the rows have. */
  readonly orderBy?: Checked<Order, OrderKeyProblem<Keys<Order>>>;
  /**
   * What an aggregate reads: `[-2, 0]`, `["unbounded", -1]` or `{ preceding: n }`. By default it is the whole
   * partition, or with `orderBy` its start through the current row and its ties.
   */
  readonly rows?: Checked<Rows, FrameProblem<Rows>>;
  /** In place of `rows`: the rows whose one `orderBy` key is within these offsets of the current row's. */
  readonly range?: Checked<Range, RangeProblem<Range, Rows, Order, Unit>>;
  /** What `range` counts, if the key is a date or a timestamp. */
  readonly unit?: Checked<Unit, UnitProblem<Unit, Range, Rows, Order>>;
}

// `L` stays left of `extends`, or columns would not be covariant in it.
type OverProblem<L, Order, Rows, Range> = [L] extends ["row"]
  ? typeof nothingToSpread
  : [L & "nested"] extends [never]
    ? Or<
        RankProblem<L, Order>,
        [L & ("aggregate" | "total")] extends [never] ? NeedlessFrameProblem<Rows, Range> : never
      >
    : typeof insideAggregate;

type RankProblem<L, Order> = [Keys<Order>] extends [never] ? (L extends "rank" ? typeof unordered : never) : never;

type NeedlessFrameProblem<Rows, Range> = [Rows | Range] extends [never]
  ? never
  : ReturnType<typeof framesNothing<[Rows] extends [never] ? "range" : "rows">>;

/** Without options there is no argument to show a problem at, so the column shows it. */
type CheckedColumn<L, Options> = [Options] extends [never]
  ? CheckedWindow<unknown, OverProblem<L, never, never, never>>
  : unknown;

/** The same as `Checked`. The compiler infers no type argument through a `Checked` inside a `Checked`. */
type CheckedWindow<Options, Problem> = [Problem] extends [never] ? Options : Problem;

type Shift<T, L> = <const N = 1>(
  distance?: Checked<N, CountProblem<"distance", N, 0>>,
) => Column<T | null, Aggregated<L, "sequence">>;

export interface Windows<T, L> {
  /**
   * Computes the aggregates and window functions in this expression for each row, over the rows of its window: by
   * default all rows. All but counts are nullable if `rows` or `range` leaves out the current row.
   */
  over<
    const Partition = never,
    const Order = never,
    const Rows extends Frame = never,
    const Range extends Frame = never,
    const Unit extends TimeUnit = never,
  >(
    this: CheckedColumn<L, Partition | Order | Rows | Range>,
    window?: CheckedWindow<WindowOptions<Partition, Order, Rows, Range, Unit>, OverProblem<L, Order, Rows, Range>>,
  ): Final<Column<T | (true extends CanBeEmpty<Rows | Range> ? NullWithoutRows<L> : never)>>;
  /** The value `distance` rows earlier in the window (1 by default), or null if there is none. It needs `.over(…)`. */
  lag: Shift<T, L>;
  /** The value `distance` rows later in the window (1 by default), or null if there is none. It needs `.over(…)`. */
  lead: Shift<T, L>;
  /** The value, or where it is null the nearest earlier one in the window that is not. It needs `.over(…)`. */
  fillForward(): Column<T, Aggregated<L, "sequence">>;
  /** The value, or where it is null the nearest later one in the window that is not. It needs `.over(…)`. */
  fillBackward(): Column<T, Aggregated<L, "sequence">>;
}

function overProblem(self: Expr, ordered: boolean, frameOption: string | undefined): string | undefined {
  const levels = levelsOf(self);
  if (levels.every((level) => level === "row")) return nothingToSpread;
  if (levels.includes("nested")) return insideAggregate;
  if (levels.includes("rank") && !ordered) return unordered;
  return frameOption && !levels.some(isAggregated) ? framesNothing(frameOption) : undefined;
}

const optionNames = new Set(["partitionBy", "orderBy", "rows", "range", "unit"]);

function over(self: Expr, options: unknown = {}): Expr {
  if (!isOptions(options) || !Object.keys(options).every((name) => optionNames.has(name)))
    return invalid(usage, [self]);
  const [partitionBy, orderBy] = [partitionKeys(options["partitionBy"]), orderKeys(options["orderBy"])];
  const parts = [self, ...partitionBy, ...orderBy.map((key) => key.expr)];
  const wholePartition: Offsets | undefined = orderBy.length === 0 ? [-Infinity, Infinity] : undefined;
  const rows = options["rows"] === undefined ? wholePartition : frameOffsets(options["rows"]);
  if (typeof rows === "string") return invalid(rows, parts);
  const spread = () => {
    const frameOption = ["rows", "range"].find((name) => options[name] !== undefined);
    const problem = overProblem(self, orderBy.length > 0, frameOption);
    if (problem) return invalid(problem, parts);
    const range = rangeOf(options, orderBy);
    const offsets = range?.offsets ?? rows;
    return mapAggregates(offsets && canBeEmpty(offsets) ? overNoRows(self) : self, (node) => {
      const frame = levelsOf(node).some(isAggregated) ? { rows, range } : { rows: undefined };
      return { kind: "window", type: node.type, args: [node], partitionBy, orderBy, ...frame };
    });
  };
  return whenValid(parts, () => unlessRefused(parts, spread));
}

export type ShiftCalls = Calls<"lag" | "lead", { distance: number }> & Calls<"fillForward" | "fillBackward">;

const shift =
  (name: "lag" | "lead") =>
  (self: Expr, distance: unknown = 1): Expr => {
    const problem = countProblem("distance", distance, 0);
    if (problem) return invalid(problem, [self]);
    return { ...aggregate(name, orNull(self.type), [self], { distance: Number(distance) }), level: "sequence" };
  };

const fill =
  (name: PlainAggregate) =>
  (self: Expr): Expr => ({ ...aggregate(name, self.type, [self]), level: "sequence" });

export const windows: Family<Windows<unknown, never>> = {
  on: everyType,
  takes: { over: 1, lag: 1, lead: 1 },
  methods: { over, ...byName(["lag", "lead"], shift), ...byName(["fillForward", "fillBackward"], fill) },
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
