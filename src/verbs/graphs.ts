import type { Dataset } from "../dataset.js";
import type { Expression } from "../expr/expression.js";
import type { Raw } from "../model/basic.js";
import type { Graph } from "../model/graph.js";
import type { Model } from "../model/model.js";
import * as ops from "../ops/index.js";
import { frameKey } from "../plan/frame.js";
import { refuseExtraInMethods } from "../schema/extra-arguments.js";
import type { PathHint } from "../schema/path.js";
import type { Checked, Final } from "../schema/static.js";
import { CombiningVerbs } from "./combining.js";
import { derived, frameOf } from "./derived.js";

/** The verbs that make a graph, and those that need one. */
export abstract class GraphVerbs<in out M extends Model, in out S> extends CombiningVerbs<M, S> {
  /**
   * A graph with one edge for each pair of `source` and `dest`. `edge.weight` counts the pair's rows.
   *
   * @example
   * flights.toGraph({ source: "origin", dest: "dest", edge: (c) => ({ delay: c.delay.avg() }) });
   */
  toGraph<
    const From extends PathHint<S>,
    const To extends PathHint<S>,
    const Id extends string = "id",
    const Edge extends ops.Aliases<S> | Expression = {},
  >(
    options: ops.ToGraphOptions<S, From, To, Id, Edge>,
  ): Dataset<Final<Graph<Id, Id, "weight">>, Final<ops.GraphOf<S, From, Id, Edge>>> {
    return derived(this, ops.toGraph(this[frameKey], options));
  }

  /**
   * Of a graph: the distinct nodes of both ends.
   *
   * @example
   * routes.nodes();
   */
  nodes(this: Checked<unknown, ops.NodesProblem<M, S>>): Dataset<Raw, ops.Nodes<S>> {
    return derived(this, ops.nodes(frameOf(this)));
  }

  /**
   * Of a graph: the ids of each edge's ends as `source` and `dest`, then its attributes.
   *
   * @example
   * routes.edges();
   */
  edges(this: Checked<unknown, ops.EdgesProblem<M, S>>): Dataset<Raw, ops.Edges<M, S>> {
    return derived(this, ops.edges(frameOf(this)));
  }

  /**
   * Of a graph: each node's id with its `inDegree`, `outDegree` and `degree`.
   *
   * @example
   * routes.degrees().orderBy((c) => c.degree.desc());
   */
  degrees(this: Checked<unknown, ops.DegreesProblem<M, S>>): Dataset<Raw, ops.Degrees<M, S>> {
    return derived(this, ops.degrees(frameOf(this)));
  }

  /**
   * Of a graph: the same edges, each the other way round.
   *
   * @example
   * routes.reverse();
   */
  reverse(this: Checked<unknown, ops.GraphOnly<"reverse", M>>): Dataset<ops.ReversedModel<M>, ops.Reversed<S>> {
    return derived(this, ops.reverse(frameOf(this)));
  }

  /**
   * Of a graph: gives both ends the other columns of the row of `data` whose `key` is their id.
   *
   * @example
   * routes.joinNodes(airports, "iata", { how: "left" });
   */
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
    return derived(this, ops.joinNodes(this[frameKey], data, key, options[0]));
  }
}

refuseExtraInMethods(GraphVerbs.prototype, {
  joinNodes: { most: 3 },
});
