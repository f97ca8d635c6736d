import type { Dataset } from "./dataset.js";
import type { Expression } from "./expr/expression.js";
import type { Model } from "./model/model.js";
import {
  agg,
  countGroups,
  type AggProblem,
  type Aggregation,
  type Counted,
  type CountProblem,
  type Grouping,
} from "./ops/aggregate.js";
import type { Argument, ColumnsFor } from "./ops/argument.js";
import type { Aliases } from "./ops/items.js";
import { pivot, type CellProblem, type Pivoted, type PivotValue, type ValuesProblem } from "./ops/pivot.js";
import { refuseExtraInMethods } from "./schema/extra-arguments.js";
import type { PathHint, PathProblem } from "./schema/path.js";
import type { Checked, Final } from "./schema/static.js";
import { groupedNames, refusePeerNames } from "./verbs/peer-names.js";

/** The rows of a dataset of schema `S`, in groups by the columns `Keys`. */
export class Grouped<in out M extends Model, in out S, in out Keys> {
  readonly #grouping: Grouping;
  readonly #Dataset: typeof Dataset;

  /** @internal The class of the results is passed in, because its module imports this one. */
  constructor(grouping: Grouping, datasetClass: typeof Dataset) {
    this.#grouping = grouping;
    this.#Dataset = datasetClass;
  }

  /**
   * One row for each group: its keys, then the aggregates that the callback returns by name.
   *
   * @example
   * orders.groupBy("status").agg((c) => ({ revenue: c.total.sum(), latest: c.day.max() }));
   */
  agg<const Map extends Aliases<S> | Expression>(
    aggregates: (c: ColumnsFor<S>) => Checked<Map, AggProblem<M, S, Keys, Map>>,
  ): Dataset<M, Final<Aggregation<S, Keys, Map>>> {
    return new this.#Dataset(agg(this.#grouping, aggregates));
  }

  /**
   * One row for each group: its keys, and the number of its rows as `count`.
   *
   * @example
   * orders.groupBy("status").count();
   */
  count(this: Checked<unknown, CountProblem<M, Keys>>): Dataset<M, Final<Counted<Keys>>> {
    const self = this as Grouped<M, S, Keys>;
    return new self.#Dataset(countGroups(self.#grouping));
  }

  /**
   * One row for each group, and for each of `values` a column: `cell` over the rows that have it at `path`.
   *
   * @example
   * orders.groupBy("customerId").pivot("status", ["new", "paid"], (c) => c.total.sum());
   */
  pivot<const P extends PathHint<S>, const Values extends readonly PivotValue[], const Cell extends Argument<S>>(
    path: Checked<P, PathProblem<S, P>>,
    values: Checked<Values, ValuesProblem<S, Keys, P, Values>>,
    cell: (c: ColumnsFor<S>) => Checked<Cell, CellProblem<M, S, Keys, Values, Cell>>,
  ): Dataset<M, Final<Pivoted<S, Keys, Values, Cell>>> {
    return new this.#Dataset(pivot(this.#grouping, path, values, cell));
  }
}

refuseExtraInMethods(Grouped.prototype, { agg: { repair: "return all aggregates from one callback" } });
refusePeerNames(Grouped.prototype, groupedNames);
