import type { Dataset } from "../dataset.js";
import type { Model } from "../model/model.js";
import * as ops from "../ops/index.js";
import { frameKey } from "../plan/frame.js";
import { refuseExtraInMethods } from "../schema/extra-arguments.js";
import type { Selector } from "../schema/selector.js";
import type { Checked, Final } from "../schema/static.js";
import { ColumnVerbs } from "./columns.js";
import { anyNumber, derived, frameOf } from "./derived.js";

/** The verbs that choose, check and sort rows. */
export abstract class RowVerbs<in out M extends Model, in out S> extends ColumnVerbs<M, S> {
  /**
   * Keeps the rows where the condition is true. An integer is true unless it is zero.
   *
   * @example
   * orders.filter((c) => and(c.status.eq("paid"), c.day.gte("2024-01-01")));
   */
  filter<const V extends ops.OrCallback<S, ops.Argument<S>>>(
    condition: Checked<V, ops.ConditionProblem<S, V>>,
  ): Dataset<M, S> {
    return derived(this, ops.filter("filter", this[frameKey], condition));
  }

  /**
   * Keeps the rows that `filter` would not: those where the condition is false or null.
   *
   * @example
   * orders.remove((c) => c.coupon.eq("STAFF"));
   */
  remove<const V extends ops.OrCallback<S, ops.Argument<S>>>(
    condition: Checked<V, ops.ConditionProblem<S, V>>,
  ): Dataset<M, S> {
    return derived(this, ops.filter("remove", this[frameKey], condition));
  }

  /**
   * The same rows, or a `DataError` that shows the values of one where the condition is false. Null passes. Every row
   * is checked, whatever later steps keep.
   *
   * @example
   * orders.ensure((c) => c.total.gte(0), "a total cannot be negative");
   */
  ensure<const V extends ops.OrCallback<S, ops.Argument<S>>>(
    condition: Checked<V, ops.ConditionProblem<S, V>>,
    message?: string,
  ): Dataset<M, S> {
    return derived(this, ops.ensure(this[frameKey], condition, message));
  }

  /**
   * Removes the rows with a null at any of `paths`, or without paths in any column, and makes those types non-null.
   *
   * @example
   * orders.dropNulls("coupon");
   */
  dropNulls<const Paths extends readonly ops.PathOrSelector<S>[]>(
    ...paths: ops.CheckedPaths<S, Paths>
  ): Dataset<M, Final<ops.WithoutNulls<S, Paths>>> {
    return derived(this, ops.dropNulls(this[frameKey], paths));
  }

  /**
   * Sorts by paths, or by callbacks such as `(c) => c.price.desc()`. Nulls go last unless a key says otherwise.
   *
   * @example
   * orders.orderBy("status", (c) => c.total.desc());
   */
  orderBy<const Keys extends readonly ops.OrderKey<S>[]>(...keys: ops.OrderKeys<S, Keys>): Dataset<M, S> {
    return derived(this, ops.orderBy(this[frameKey], keys));
  }

  /**
   * Keeps the first `count` rows, after skipping `offset`.
   *
   * @example
   * orders.orderBy("id").limit(20, { offset: 40 });
   */
  limit<const N extends number, const Options extends ops.MayGive<ops.LimitOptions> | ops.MapArguments = []>(
    count: Checked<N, ops.RowCountProblem<"limit", N>>,
    ...options: ops.CheckedLimit<Options>
  ): Dataset<M, S> {
    return derived(this, ops.limit(this[frameKey], count, options[0]));
  }

  /**
   * Keeps a number of `rows`, or each row with the chance `fraction`, at random. They stay in their order.
   *
   * @example
   * orders.sample({ rows: 100, seed: 1 });
   */
  sample<const Options extends readonly [ops.SampleOptions]>(...options: ops.CheckedSample<Options>): Dataset<M, S> {
    return derived(this, ops.sample(this[frameKey], options[0]));
  }

  /**
   * Keeps the first row of each key, in the order that the rows have. Without keys it keeps one of each set of equal
   * rows. Here null equals null.
   *
   * @example
   * orders.orderBy((c) => c.day.desc()).distinct("customerId"); // the latest order of each customer
   */
  distinct<const Keys extends readonly (string | Selector)[]>(
    this: Checked<unknown, ops.WholeRowsProblem<S, Keys>>,
    ...keys: ops.DistinctKeys<S, Keys>
  ): Dataset<M, S> {
    return derived(this, ops.distinct(frameOf(this), keys));
  }
}

const oneCondition = { repair: "combine conditions with and(…) or or(…)" };

refuseExtraInMethods(RowVerbs.prototype, {
  filter: oneCondition,
  remove: oneCondition,
  ensure: oneCondition,
  dropNulls: anyNumber,
  orderBy: anyNumber,
  limit: { most: 2, isMapped: true },
  sample: { most: 1 },
  distinct: anyNumber,
});
