import type { Dataset } from "./dataset.js";
import type { Columns } from "./expr/column-types.js";
import type { Expression } from "./expr/expression.js";
import type { Model } from "./model/model.js";
import { agg, type AggProblem, type Aggregation, type Grouping } from "./ops/aggregate.js";
import type { Argument } from "./ops/argument.js";
import type { Aliases } from "./ops/items.js";
import { pivot, type CellProblem, type Pivoted, type PivotValue, type ValuesProblem } from "./ops/pivot.js";
import { refuseExtraInMethods } from "./schema/extra-arguments.js";
import type { PathHint, PathProblem } from "./schema/path.js";
import type { Checked, Final } from "./schema/static.js";

/** The rows of a dataset of schema `S`, in groups by the columns `Keys`. */
export class Grouped<in out M extends Model, in out S, in out Keys> {
  readonly #grouping: Grouping;
  readonly #Dataset: typeof Dataset;

  /** @internal The class of the results is passed in, because its module imports this one. */
  constructor(grouping: Grouping, datasetClass: typeof Dataset) {
    this.#grouping = grouping;
    this.#Dataset = datasetClass;
  }

  /** One row for each group: its keys, then the aggregates that the callback returns by name. */
  agg<const Map extends Aliases<S> | Expression>(
    aggregates: (c: Columns<S>) => Checked<Map, AggProblem<M, S, Keys, Map>>,
  ): Dataset<M, Final<Aggregation<S, Keys, Map>>> {
    return new this.#Dataset(agg(this.#grouping, aggregates));
  }

  /** One row for each group, and for each of `values` a column: `cell` over the rows that have it at `path`. */
  pivot<const P extends PathHint<S>, const Values extends readonly PivotValue[], const Cell extends Argument<S>>(
    path: Checked<P, PathProblem<S, P>>,
    values: Checked<Values, ValuesProblem<S, Keys, P, Values>>,
    cell: (c: Columns<S>) => Checked<Cell, CellProblem<M, S, Keys, Values, Cell>>,
  ): Dataset<M, Final<Pivoted<S, Keys, Values, Cell>>> {
    return new this.#Dataset(pivot(this.#grouping, path, values, cell));
  }
}

refuseExtraInMethods(Grouped.prototype, { agg: { repair: "return all aggregates from one callback" } });
