import type { Dataset } from "../dataset.js";
import type { Model } from "../model/model.js";
import * as ops from "../ops/index.js";
import { frameKey } from "../plan/frame.js";
import { refuseExtraInMethods } from "../schema/extra-arguments.js";
import type { Checked, Final } from "../schema/static.js";
import { derived } from "./derived.js";
import { RowVerbs } from "./rows.js";

/** The verbs that take a second dataset. */
export abstract class CombiningVerbs<in out M extends Model, in out S> extends RowVerbs<M, S> {
  /**
   * Joins on keys, which appear once, or on a condition `(left, right) => …`. Keys are names that both sides have, or
   * `{ left: "right" }`.
   *
   * @example
   * orders.join(customers, { customerId: "id" }, { how: "left", into: "customer" });
   * orders.join(rates, "day");
   */
  join<
    RightModel extends Model,
    R,
    const On extends ops.JoinOn<S, R>,
    const Options extends ops.MayGive<ops.JoinOptions> = [],
  >(
    right: Checked<Dataset<RightModel, R>, ops.RightProblem<M, S, R, On, Options[0]>>,
    on: Checked<On, ops.OnProblem<S, R, On, Options[0]>>,
    ...options: ops.CheckedOptions<Options, ops.JoinOptions>
  ): Dataset<M, Final<ops.Joined<S, R, On, Options[0]>>> {
    return derived(this, ops.join(this[frameKey], right, on, options[0]));
  }

  /**
   * Every left row once, with the last right row at or before it by the key `on`. The right columns are null where
   * there is none.
   *
   * @example
   * orders.joinAsOf(rates, "day", { within: 7, unit: "day" });
   */
  joinAsOf<
    RightModel extends Model,
    R,
    const On extends ops.NameHint<S> | ops.KeyMap<S, R>,
    const Options extends ops.MayGive<ops.AsOfOptions<S, R>> = [],
  >(
    right: Checked<Dataset<RightModel, R>, ops.AsOfProblem<M, S, R, On, Options[0]>>,
    on: Checked<On, ops.AsOfKeyProblem<S, R, On>>,
    ...options: ops.CheckedAsOf<S, R, On, Options>
  ): Dataset<M, Final<ops.JoinedAsOf<S, R, On, Options[0]>>> {
    return derived(this, ops.joinAsOf(this[frameKey], right, on, options[0]));
  }

  /**
   * The rows of both, duplicates too. Columns match by name, and are nullable if either side's is.
   *
   * @example
   * orders.union(archive);
   */
  union<OtherModel extends Model, R>(
    other: Checked<Dataset<OtherModel, R>, ops.UnionProblem<M, S, R>>,
  ): Dataset<M, Final<ops.Union<S, R>>> {
    return derived(this, ops.setOperation("union", this[frameKey], other));
  }

  /**
   * The distinct rows that `other` has too. Columns match by name, and null equals null.
   *
   * @example
   * orders.select("customerId").intersect(archive.select("customerId"));
   */
  intersect<OtherModel extends Model, R>(
    other: Checked<Dataset<OtherModel, R>, ops.SubsetProblem<S, R>>,
  ): Dataset<M, S> {
    return derived(this, ops.setOperation("intersect", this[frameKey], other));
  }

  /**
   * The distinct rows that `other` does not have. Columns match by name, and null equals null.
   *
   * @example
   * orders.select("customerId").except(archive.select("customerId"));
   */
  except<OtherModel extends Model, R>(other: Checked<Dataset<OtherModel, R>, ops.SubsetProblem<S, R>>): Dataset<M, S> {
    return derived(this, ops.setOperation("except", this[frameKey], other));
  }
}

const oneDataset = { repair: "call it once for each dataset" };

refuseExtraInMethods(CombiningVerbs.prototype, {
  join: { most: 3 },
  joinAsOf: { most: 3 },
  union: oneDataset,
  intersect: oneDataset,
  except: oneDataset,
});
