import { Actions } from "../actions.js";
import type { Dataset } from "../dataset.js";
import type { Model } from "../model/model.js";
import * as ops from "../ops/index.js";
import { frameKey } from "../plan/frame.js";
import { refuseExtraInMethods } from "../schema/extra-arguments.js";
import type { PathHint, PathProblem } from "../schema/path.js";
import type { Checked, Final } from "../schema/static.js";
import { anyNumber, derived } from "./derived.js";

/** The verbs that choose, compute and reshape columns. */
export abstract class ColumnVerbs<in out M extends Model, in out S> extends Actions<S> {
  /**
   * Keeps only these columns: paths, selectors, `col`s, `{ alias: path or value }`, callbacks that return such a map,
   * or lists of these.
   *
   * @example
   * orders.select("id", "address.city", (c) => ({ net: c.total.div(1.2) }));
   */
  select<const Items extends readonly ops.Item<S>[]>(
    ...items: ops.SelectItems<M, S, Items>
  ): Dataset<M, Final<ops.Selected<S, Items>>> {
    return derived(this, ops.select(this[frameKey], items));
  }

  /**
   * Adds several top-level columns, each computed from the columns that were there before.
   *
   * @example
   * orders.add((c) => ({ tax: c.total.times(0.2), year: c.day.year() }));
   */
  add<const V extends ops.AliasesArgument<S> | string>(
    columns: ops.NewColumns<M, S, V>,
  ): Dataset<M, Final<ops.AddedAll<S, V>>>;
  /**
   * Adds an attribute; `"a.b"` adds `b` to the struct `a`. A string as `value` names a column, so text needs `lit`.
   *
   * @example
   * orders.add("tax", (c) => c.total.times(0.2)).add("address.country", lit("FR"));
   */
  add<const P extends string, const V extends ops.OrCallback<S, ops.Argument<S>>>(
    path: Checked<P, ops.NewPathProblem<S, P>>,
    value: Checked<V, ops.AddProblem<M, S, P, V>>,
  ): Dataset<M, Final<ops.Added<S, P, V>>>;
  add(first: unknown, value?: unknown): unknown {
    const frame = this[frameKey];
    return derived(this, value === undefined ? ops.addAll(frame, first) : ops.add(frame, first, value));
  }

  /**
   * Replaces several top-level columns, in their places. Each is computed from the old values.
   *
   * @example
   * orders.update((c) => ({ status: c.status.trim(), total: c.total.round(2) }));
   */
  update<const V extends ops.AliasesArgument<S> | string>(
    columns: ops.ChangedColumns<M, S, V>,
  ): Dataset<M, Final<ops.UpdatedAll<S, V>>>;
  /**
   * Replaces an attribute, in its place, by what `change` makes of it and of the other columns.
   *
   * @example
   * orders.update("address.city", (city) => city.trim());
   */
  update<const P extends PathHint<S>, const V extends ops.Argument<S>>(
    path: Checked<P, PathProblem<S, P>>,
    change: (old: Final<ops.OldValue<S, P>>, c: ops.ColumnsFor<S>) => Checked<V, ops.UpdateProblem<M, S, P, V>>,
  ): Dataset<M, Final<ops.Updated<S, P, V>>>;
  update(first: unknown, change?: unknown): unknown {
    const frame = this[frameKey];
    return derived(this, change === undefined ? ops.updateAll(frame, first) : ops.update(frame, first, change));
  }

  /**
   * Gives an attribute a new name, in its place; `name` is not a path. An object renames several top-level columns at
   * once, so two can swap.
   *
   * @example
   * orders.rename("address.zip", "postcode").rename({ id: "orderId", total: "amount" });
   */
  rename<const P extends string | ops.ByName<S, string>, const Name extends string = never>(
    path: ops.RenameTarget<M, S, P, Name>,
    name?: Checked<Name, [P] extends [string] ? ops.RenameProblem<M, S, P, Name> : ops.NeedlessName<Name>>,
  ): Dataset<M, Final<[P] extends [string] ? ops.Renamed<S, P, Name> : ops.RenamedAll<S, P>>> {
    const frame = this[frameKey];
    return derived(this, name === undefined ? ops.renameAll(frame, path) : ops.rename(frame, path, name));
  }

  /**
   * Takes attributes away.
   *
   * @example
   * orders.drop("address.zip", ofType("list"));
   */
  drop<const Paths extends readonly ops.PathOrSelector<S>[]>(
    ...paths: ops.DropPaths<M, S, Paths>
  ): Dataset<M, Final<ops.Dropped<S, Paths>>> {
    return derived(this, ops.drop(this[frameKey], paths));
  }

  /**
   * One row for each item of a list, or for each `{ key, value }` of a map, with the item in its place.
   *
   * @example
   * orders.explode("tags", { keepEmpty: true });
   */
  explode<const P extends PathHint<S>, const Options extends ops.MayGive<ops.ExplodeOptions> = []>(
    path: Checked<P, ops.ExplodeProblem<M, S, P, Options[0]>>,
    ...options: ops.CheckedOptions<Options, ops.ExplodeOptions>
  ): Dataset<M, Final<ops.Exploded<S, P, Options[0]>>> {
    return derived(this, ops.explode(this[frameKey], path, options[0]));
  }

  /**
   * Moves `columns` into a new struct.
   *
   * @example
   * readings.nest("temp", ["temp_low", "temp_high"]);
   */
  nest<const Name extends string, const List extends ops.ColumnList<S>>(
    name: Name,
    columns: ops.NestColumns<M, S, Name, List>,
  ): Dataset<M, Final<ops.Nested<S, Name, List>>> {
    return derived(this, ops.nest(this[frameKey], name, columns));
  }

  /**
   * Puts the attributes of a struct in its place.
   *
   * @example
   * orders.flatten("address", { prefix: "to_" });
   */
  flatten<const P extends PathHint<S>, const Options extends ops.MayGive<ops.FlattenOptions> = []>(
    path: Checked<P, ops.FlattenProblem<M, S, P, Options[0]>>,
    ...options: ops.CheckedOptions<Options, ops.FlattenOptions>
  ): Dataset<M, Final<ops.Flattened<S, P, Options[0]>>> {
    return derived(this, ops.flatten(this[frameKey], path, options[0]));
  }

  /**
   * Turns `columns`, which have one type, into rows of a name and a value.
   *
   * @example
   * readings.unpivot(named("temp_*"), { name: "kind", value: "degrees" });
   */
  unpivot<const List extends ops.ColumnList<S>, const Options extends ops.MayGive<ops.UnpivotOptions> = []>(
    columns: ops.UnpivotColumns<M, S, List, Options[0]>,
    ...options: ops.CheckedOptions<Options, ops.UnpivotOptions>
  ): Dataset<M, Final<ops.Unpivoted<S, List, Options[0]>>> {
    return derived(this, ops.unpivot(this[frameKey], columns, options[0]));
  }
}

refuseExtraInMethods(ColumnVerbs.prototype, {
  select: anyNumber,
  drop: anyNumber,
  explode: { most: 2 },
  flatten: { most: 2 },
  unpivot: { most: 2 },
});
