import { refuseAction } from "./actions.js";
import { collect } from "./engine/actions.js";
import type { ActionOptions } from "./engine/engine.js";
import type { Expression } from "./expr/expression.js";
import { readSourcesWith } from "./expr/truthiness/trail.js";
import { Grouped } from "./grouped.js";
import { Raw } from "./model/basic.js";
import type { ModelProblem } from "./model/conform.js";
import type { Model } from "./model/model.js";
import * as ops from "./ops/index.js";
import { frameKey, stepOf } from "./plan/frame.js";
import type { Source } from "./plan/source.js";
import { refuseExtraInMethods, refuseStep } from "./schema/extra-arguments.js";
import type { IsDeclared, NotStatic } from "./schema/not-static.js";
import { visibleFields } from "./schema/others.js";
import { Schema } from "./schema/schema.js";
import type { Checked, Final, IsAny, Unknown } from "./schema/static.js";
import { readSourceFile } from "./source-files.js";
import { anyNumber } from "./verbs/derived.js";
import { GraphVerbs } from "./verbs/graphs.js";
import { datasetNames, refusePeerNames } from "./verbs/peer-names.js";

readSourcesWith(readSourceFile);

/** A lazy plan whose rows have the schema `S`, which keeps the rules of the model `M`. A verb gives a new dataset. */
export class Dataset<in out M extends Model, in out S> extends GraphVerbs<M, S> {
  // These three come first: where one dataset does not pass for another, the compiler names the first member that differs.

  /** It exists only for the compiler. */
  declare protected readonly staticSchema: IsDeclared<S> extends true ? NotStatic : unknown;

  /** The run-time twin of the static schema. */
  get schema(): Schema<S> {
    return new Schema(visibleFields(this[frameKey].plan.fields));
  }

  get model(): M {
    return this[frameKey].model as M;
  }

  /**
   * The same rows under another model, if the schema conforms to it. It touches no data.
   *
   * @example
   * readings.as(Relation);
   */
  as<To extends Model>(model: Checked<To, ModelProblem<To, S>>): Dataset<To, S> {
    return new Dataset(ops.as(this[frameKey], model));
  }

  /**
   * Checks for the attributes of `schema` and keeps just those. It is the way from `Unknown` back to static types.
   *
   * @example
   * readCsv("data/airports.csv").expect(schema({ iata: "string" }));
   */
  expect<Wanted>(schema: Checked<Schema<Wanted>, ops.ExpectProblem<M, S, Wanted>>): Dataset<M, Wanted> {
    return new Dataset(ops.expect(this[frameKey], schema));
  }

  /**
   * The same dataset with the static schema `Unknown`, for a loop that adds columns. `expect` is the way back.
   *
   * @example
   * let wide = readings.untyped();
   * for (const n of [1, 2, 3]) wide = wide.add(`low_times_${n}`, col("temp_low", "float64").times(n));
   */
  untyped(): Dataset<M, Unknown> {
    return new Dataset(this[frameKey]);
  }

  /**
   * Groups the rows for `agg`, `count` or `pivot`. It takes the same items as `select`.
   *
   * @example
   * orders.groupBy("status", (c) => ({ year: c.day.year() })).count();
   */
  groupBy<const Items extends readonly ops.Item<S>[]>(
    ...keys: ops.GroupItems<S, Items>
  ): Grouped<M, S, Final<ops.Selected<S, Items>>> {
    return new Grouped(ops.groupBy(this[frameKey], keys), Dataset);
  }

  /**
   * One row of aggregates over all rows. There may be none, so all but counts are nullable.
   *
   * @example
   * orders.agg((c) => ({ orders: count(), revenue: c.total.sum() }));
   */
  agg<const Map extends ops.Aliases<S> | Expression>(
    aggregates: (c: ops.ColumnsFor<S>) => Checked<Map, ops.AggProblem<M, S, {}, Map>>,
  ): Dataset<M, Final<ops.Aggregation<S, {}, Map>>> {
    return new Dataset(ops.agg({ frame: this[frameKey], keys: [] }, aggregates));
  }

  /**
   * A row for each column: its type, the counts of its values, nulls and distinct values, its extremes as text, and
   * for numbers the mean, the deviation and the quartiles.
   *
   * @example
   * await readings.summary().show();
   */
  summary(): Dataset<Raw, ops.Summary<S>> {
    return new Dataset(ops.summary(this[frameKey]));
  }

  /**
   * Applies what `operator()` made, or calls a plain function with the dataset.
   *
   * @example
   * orders.pipe((d) => d.orderBy("total").limit(3));
   */
  pipe<In extends Model, Needs, Out extends Model, Result, Returned = unknown>(
    step: Checked<
      ops.Operator<In, Needs, Out, Result> | ((dataset: Dataset<M, S>) => Returned),
      unknown extends Needs ? never : ops.PipeProblem<M, S, In, Needs, Out, Result>
    >,
  ): Final<
    [unknown, IsAny<Returned>] extends [Returned, false] ? Dataset<Out, Final<ops.Piped<S, Needs, Result>>> : Returned
  >;
  pipe(step: unknown): unknown {
    return ops.isCallback(step) ? step(this) : new Dataset(ops.pipe(this[frameKey], step));
  }

  /**
   * Runs the plan and gives the same dataset, held in memory.
   *
   * @example
   * const paid = await orders.filter((c) => c.status.eq("paid")).collect();
   */
  async collect(options?: ActionOptions): Promise<Dataset<M, S>> {
    return new Dataset(await collect(this[frameKey], options));
  }
}

refuseExtraInMethods(
  Dataset.prototype,
  { groupBy: anyNumber, agg: { repair: "return all aggregates from one callback" } },
  (name, message) => (name === "collect" ? refuseAction : refuseStep)(name, message),
);

refusePeerNames(Dataset.prototype, datasetNames);

export function sourceDataset<S>(verb: string, source: Source): Dataset<Raw, S> {
  return new Dataset({ model: Raw, plan: source, step: stepOf(verb, []) });
}
