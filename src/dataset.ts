import { Actions, refuseAction } from "./actions.js";
import { collect } from "./engine/actions.js";
import type { ActionOptions } from "./engine/engine.js";
import type { Columns } from "./expr/column-types.js";
import type { Expression } from "./expr/expression.js";
import { readSourcesWith } from "./expr/truthiness/trail.js";
import { Grouped } from "./grouped.js";
import { Raw } from "./model/basic.js";
import type { ModelProblem } from "./model/conform.js";
import type { Graph } from "./model/graph.js";
import type { Model } from "./model/model.js";
import * as ops from "./ops/index.js";
import { frameKey, stepOf } from "./plan/frame.js";
import type { Source } from "./plan/source.js";
import { refuseExtraInMethods, refuseStep } from "./schema/extra-arguments.js";
import { visibleFields } from "./schema/others.js";
import type { PathHint, PathProblem } from "./schema/path.js";
import { Schema } from "./schema/schema.js";
import type { Checked, Final } from "./schema/static.js";
import { readSourceFile } from "./source-files.js";

readSourcesWith(readSourceFile);

/** A lazy plan whose rows have the schema `S`, which keeps the rules of the model `M`. A verb gives a new dataset. */
export class Dataset<in out M extends Model, in out S> extends Actions<S> {
  // These two come first: where one dataset does not pass for another, the compiler names the first member that differs.

  /** The run-time twin of the static schema. */
  get schema(): Schema<S> {
    return new Schema(visibleFields(this[frameKey].plan.fields));
  }

  get model(): M {
    return this[frameKey].model as M;
  }

  /** The same rows under another model, if the schema conforms to it. It touches no data. */
  as<To extends Model>(model: Checked<To, ModelProblem<To, S>>): Dataset<To, S> {
    return new Dataset(ops.as(this[frameKey], model));
  }

  /** Checks for the attributes of `schema` and keeps just those. It is the way from `Unknown` back to static types. */
  expect<Wanted>(schema: Checked<Schema<Wanted>, ops.ExpectProblem<M, S, Wanted>>): Dataset<M, Wanted> {
    return new Dataset(ops.expect(this[frameKey], schema));
  }

  /** Keeps only these columns: paths, lists of paths, `{ alias: path or value }`, or callbacks that return such a map. */
  select<const Items extends readonly ops.Item<S>[]>(
    ...items: ops.SelectItems<M, S, Items>
  ): Dataset<M, Final<ops.Selected<S, Items>>> {
    return new Dataset(ops.select(this[frameKey], items));
  }

  /** Keeps the rows where the condition is true. An integer is true unless it is zero. */
  filter<const V extends ops.OrCallback<S, ops.Argument<S>>>(
    condition: Checked<V, ops.ConditionProblem<S, V>>,
  ): Dataset<M, S> {
    return new Dataset(ops.filter("filter", this[frameKey], condition));
  }

  /** Keeps the rows that `filter` would not: those where the condition is false or null. */
  remove<const V extends ops.OrCallback<S, ops.Argument<S>>>(
    condition: Checked<V, ops.ConditionProblem<S, V>>,
  ): Dataset<M, S> {
    return new Dataset(ops.filter("remove", this[frameKey], condition));
  }

  /** Adds an attribute; `"a.b"` adds `b` to the struct `a`. A string as `value` names a column, so text needs `lit`. */
  add<const P extends string, const V extends ops.OrCallback<S, ops.Argument<S>>>(
    path: Checked<P, ops.NewPathProblem<S, P>>,
    value: Checked<V, ops.AddProblem<M, S, P, V>>,
  ): Dataset<M, Final<ops.Added<S, P, V>>> {
    return new Dataset(ops.add(this[frameKey], path, value));
  }

  /** Replaces an attribute, in its place, by what `change` makes of it and of the other columns. */
  update<const P extends PathHint<S>, const V extends ops.Argument<S>>(
    path: Checked<P, PathProblem<S, P>>,
    change: (old: Final<ops.OldValue<S, P>>, c: Columns<S>) => Checked<V, ops.UpdateProblem<M, S, P, V>>,
  ): Dataset<M, Final<ops.Updated<S, P, V>>> {
    return new Dataset(ops.update(this[frameKey], path, change));
  }

  /** Gives an attribute a new name, in its place. `name` is not a path. */
  rename<const P extends PathHint<S>, const Name extends string>(
    path: Checked<P, PathProblem<S, P>>,
    name: Checked<Name, ops.RenameProblem<M, S, P, Name>>,
  ): Dataset<M, Final<ops.Renamed<S, P, Name>>> {
    return new Dataset(ops.rename(this[frameKey], path, name));
  }

  /** Takes attributes away. */
  drop<const Paths extends readonly PathHint<S>[]>(
    ...paths: ops.DropPaths<M, S, Paths>
  ): Dataset<M, Final<ops.Dropped<S, Paths>>> {
    return new Dataset(ops.drop(this[frameKey], paths));
  }

  /** Removes the rows with a null at any of `paths`, or without paths in any column, and makes those types non-null. */
  dropNulls<const Paths extends readonly PathHint<S>[]>(
    ...paths: ops.CheckedPaths<S, Paths>
  ): Dataset<M, Final<ops.WithoutNulls<S, Paths>>> {
    return new Dataset(ops.dropNulls(this[frameKey], paths));
  }

  /** Sorts by paths, or by callbacks such as `(c) => c.price.desc()`. Nulls go last unless a key says otherwise. */
  orderBy<const Keys extends readonly ops.OrderKey<S>[]>(...keys: ops.OrderKeys<S, Keys>): Dataset<M, S> {
    return new Dataset(ops.orderBy(this[frameKey], keys));
  }

  /** Keeps the first `count` rows. */
  limit<const N extends number>(count: Checked<N, ops.LimitProblem<N>>): Dataset<M, S> {
    return new Dataset(ops.limit(this[frameKey], count));
  }

  /** Keeps one of each set of equal rows. Here null equals null. */
  distinct(this: Checked<unknown, ops.DistinctProblem<S>>): Dataset<M, S> {
    return new Dataset(ops.distinct(frameOf(this)));
  }

  /** Joins on keys of the same name, which appear once, or on a condition `(left, right) => …`. */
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
    return new Dataset(ops.join(this[frameKey], right, on, options[0]));
  }

  /** Groups the rows for `agg` or `pivot`. It takes the same items as `select`. */
  groupBy<const Items extends readonly ops.Item<S>[]>(
    ...keys: ops.GroupItems<S, Items>
  ): Grouped<M, S, Final<ops.Selected<S, Items>>> {
    return new Grouped(ops.groupBy(this[frameKey], keys), Dataset);
  }

  /** One row of aggregates over all rows. There may be none, so all but counts are nullable. */
  agg<const Map extends ops.Aliases<S> | Expression>(
    aggregates: (c: Columns<S>) => Checked<Map, ops.AggProblem<M, S, {}, Map>>,
  ): Dataset<M, Final<ops.Aggregation<S, {}, Map>>> {
    return new Dataset(ops.agg({ frame: this[frameKey], keys: [] }, aggregates));
  }

  /** One row for each item of a list, or for each `{ key, value }` of a map, with the item in its place. */
  explode<const P extends PathHint<S>, const Options extends ops.MayGive<ops.ExplodeOptions> = []>(
    path: Checked<P, ops.ExplodeProblem<M, S, P, Options[0]>>,
    ...options: ops.CheckedOptions<Options, ops.ExplodeOptions>
  ): Dataset<M, Final<ops.Exploded<S, P, Options[0]>>> {
    return new Dataset(ops.explode(this[frameKey], path, options[0]));
  }

  /** Moves `columns` into a new struct. */
  nest<const Name extends string, const List extends readonly ops.NameHint<S>[]>(
    name: Name,
    columns: ops.NestColumns<M, S, Name, List>,
  ): Dataset<M, Final<ops.Nested<S, Name, List>>> {
    return new Dataset(ops.nest(this[frameKey], name, columns));
  }

  /** Puts the attributes of a struct in its place. */
  flatten<const P extends PathHint<S>, const Options extends ops.MayGive<ops.FlattenOptions> = []>(
    path: Checked<P, ops.FlattenProblem<M, S, P, Options[0]>>,
    ...options: ops.CheckedOptions<Options, ops.FlattenOptions>
  ): Dataset<M, Final<ops.Flattened<S, P, Options[0]>>> {
    return new Dataset(ops.flatten(this[frameKey], path, options[0]));
  }

  /** Turns `columns`, which have one type, into rows of a name and a value. */
  unpivot<const List extends readonly ops.NameHint<S>[], const Options extends ops.MayGive<ops.UnpivotOptions> = []>(
    columns: ops.UnpivotColumns<M, S, List, Options[0]>,
    ...options: ops.CheckedOptions<Options, ops.UnpivotOptions>
  ): Dataset<M, Final<ops.Unpivoted<S, List, Options[0]>>> {
    return new Dataset(ops.unpivot(this[frameKey], columns, options[0]));
  }

  /** The rows of both, duplicates too. Columns match by name, and are nullable if either side's is. */
  union<OtherModel extends Model, R>(
    other: Checked<Dataset<OtherModel, R>, ops.UnionProblem<M, S, R>>,
  ): Dataset<M, Final<ops.Union<S, R>>> {
    return new Dataset(ops.setOperation("union", this[frameKey], other));
  }

  /** The distinct rows that `other` has too. Columns match by name, and null equals null. */
  intersect<OtherModel extends Model, R>(
    other: Checked<Dataset<OtherModel, R>, ops.SubsetProblem<S, R>>,
  ): Dataset<M, S> {
    return new Dataset(ops.setOperation("intersect", this[frameKey], other));
  }

  /** The distinct rows that `other` does not have. Columns match by name, and null equals null. */
  except<OtherModel extends Model, R>(other: Checked<Dataset<OtherModel, R>, ops.SubsetProblem<S, R>>): Dataset<M, S> {
    return new Dataset(ops.setOperation("except", this[frameKey], other));
  }

  /** A graph with one edge for each pair of `source` and `dest`. `edge.weight` counts the pair's rows. */
  toGraph<
    const From extends PathHint<S>,
    const To extends PathHint<S>,
    const Id extends string = "id",
    const Edge extends ops.Aliases<S> | Expression = {},
  >(
    options: ops.ToGraphOptions<S, From, To, Id, Edge>,
  ): Dataset<Final<Graph<Id, Id, "weight">>, Final<ops.GraphOf<S, From, Id, Edge>>> {
    return new Dataset(ops.toGraph(this[frameKey], options));
  }

  /** Of a graph: the distinct nodes of both ends. */
  nodes(this: Checked<unknown, ops.NodesProblem<M, S>>): Dataset<Raw, ops.Nodes<S>> {
    return new Dataset(ops.nodes(frameOf(this)));
  }

  /** Of a graph: the ids of each edge's ends as `source` and `dest`, then its attributes. */
  edges(this: Checked<unknown, ops.EdgesProblem<M, S>>): Dataset<Raw, ops.Edges<M, S>> {
    return new Dataset(ops.edges(frameOf(this)));
  }

  /** Of a graph: each node's id with its `inDegree`, `outDegree` and `degree`. */
  degrees(this: Checked<unknown, ops.DegreesProblem<M, S>>): Dataset<Raw, ops.Degrees<M, S>> {
    return new Dataset(ops.degrees(frameOf(this)));
  }

  /** Of a graph: the same edges, each the other way round. */
  reverse(this: Checked<unknown, ops.GraphOnly<"reverse", M>>): Dataset<ops.ReversedModel<M>, ops.Reversed<S>> {
    return new Dataset(ops.reverse(frameOf(this)));
  }

  /** Of a graph: gives both ends the other columns of the row of `data` whose `key` is their id. */
  joinNodes<
    DataModel extends Model,
    R,
    const Key extends ops.NameHint<R>,
    const Options extends ops.MayGive<ops.JoinNodesOptions> = [],
  >(
    data: Checked<Dataset<DataModel, R>, ops.GraphOnly<"joinNodes", M, ops.NodeDataProblem<M, S, R, Key, Options[0]>>>,
    key: Checked<Key, ops.NodeKeyProblem<M, S, R, Key>>,
    ...options: ops.CheckedOptions<Options, ops.JoinNodesOptions>
  ): Dataset<M, Final<ops.WithNodes<M, S, R, Key, Options[0]>>> {
    return new Dataset(ops.joinNodes(this[frameKey], data, key, options[0]));
  }

  /** Applies what `operator()` made. */
  pipe<In extends Model, Needs, Out extends Model, Result>(
    operator: Checked<ops.Operator<In, Needs, Out, Result>, ops.PipeProblem<M, S, In, Needs, Out, Result>>,
  ): Dataset<Out, Final<ops.Piped<S, Needs, Result>>> {
    return new Dataset(ops.pipe(this[frameKey], operator));
  }

  /** Runs the plan and gives the same dataset, held in memory. */
  async collect(options?: ActionOptions): Promise<Dataset<M, S>> {
    return new Dataset(await collect(this[frameKey], options));
  }
}

const anyNumber = { most: Infinity };
const oneCondition = { repair: "combine conditions with .and(…) or .or(…)" };
const oneDataset = { repair: "call it once for each dataset" };

refuseExtraInMethods(
  Dataset.prototype,
  {
    select: anyNumber,
    drop: anyNumber,
    dropNulls: anyNumber,
    orderBy: anyNumber,
    groupBy: anyNumber,
    join: { most: 3 },
    joinNodes: { most: 3 },
    explode: { most: 2 },
    flatten: { most: 2 },
    unpivot: { most: 2 },
    filter: oneCondition,
    remove: oneCondition,
    union: oneDataset,
    intersect: oneDataset,
    except: oneDataset,
    distinct: { repair: "it compares whole rows, so select the columns first" },
    agg: { repair: "return all aggregates from one callback" },
  },
  (name, message) => (name === "collect" ? refuseAction : refuseStep)(name, message),
);

/** A verb without arguments shows its problem on its `this` parameter, so inside it `this` has no dataset type. */
const frameOf = (dataset: unknown) => (dataset as Actions<unknown>)[frameKey];

export function sourceDataset<S>(verb: string, source: Source): Dataset<Raw, S> {
  return new Dataset({ model: Raw, plan: source, step: stepOf(verb, []) });
}
