import { DirectedGraph, MultiDirectedGraph } from "graphology";
import type { Dataset } from "./dataset.js";
import { toRows } from "./engine/actions.js";
import type { ActionOptions } from "./engine/engine.js";
import type { Model } from "./model/model.js";
import type { OwnPart } from "./ops/graph/ends.js";
import { keyedEdges, type KeyedEdgesProblem, type Nodes } from "./ops/graph/nodes.js";
import { frameOf } from "./plan/frame.js";
import { DataError } from "./schema/errors.js";
import { hasExtra, tooMany } from "./schema/extra-arguments.js";
import type { Checked, Unknown } from "./schema/static.js";
import { hexOf } from "./schema/utilities.js";
import { isDate, valueText, type Value } from "./schema/value.js";

type Attributes = Record<string, unknown>;

type NodeAttributes<S> = Extract<Value<Nodes<S>>, Attributes>;

type EdgeAttributes<S, Edge = OwnPart<S, "edge">> = S extends Unknown
  ? Attributes
  : { [K in keyof Edge]: Edge[K] extends infer T ? (T extends "int64" ? number : Value<T>) : never } & {};

interface KeyedEdge {
  readonly sourceKey: unknown;
  readonly destKey: unknown;
  readonly source: Attributes;
  readonly dest: Attributes;
  readonly edge: Attributes;
}

const source = "toGraphology";

/**
 * Runs the plan and gives a directed graphology graph, a multigraph if a pair has several edges. A node's key is its id
 * as text. An edge's int64 attributes become numbers, because graphology's algorithms take a bigint weight for 1.
 *
 * @example
 * const neighbours = (await toGraphology(routes)).outNeighbors("ORD");
 */
export async function toGraphology<M extends Model, S>(
  graph: Checked<Dataset<M, S>, KeyedEdgesProblem<M, S>>,
  options?: ActionOptions,
): Promise<DirectedGraph<NodeAttributes<S>, EdgeAttributes<S>>> {
  if (hasExtra(toGraphology, arguments, 2)) throw new TypeError(tooMany(source, 2));
  const frame = frameOf(graph);
  if (!frame) throw new TypeError(`toGraphology takes a dataset, not ${valueText(graph)}`);
  const rows = (await toRows(keyedEdges(frame), options)) as unknown as KeyedEdge[];
  const pairs = new Set(rows.map((row) => JSON.stringify([keyText(row.sourceKey), keyText(row.destKey)])));
  const result = pairs.size === rows.length ? new DirectedGraph() : new MultiDirectedGraph();
  for (const row of rows) {
    const from = addNode(result, keyText(row.sourceKey), row.source);
    result.addEdge(from, addNode(result, keyText(row.destKey), row.dest), withNumbers(row.edge));
  }
  return result as DirectedGraph<NodeAttributes<S>, EdgeAttributes<S>>;
}

const keyText = (id: unknown): string => (id instanceof Uint8Array ? hexOf(id) : String(id));

function addNode(graph: DirectedGraph, key: string, attributes: Attributes): string {
  if (!graph.hasNode(key)) return graph.addNode(key, attributes);
  const known = graph.getNodeAttributes(key);
  for (const [column, value] of Object.entries(attributes)) {
    if (value === known[column] || sameValue(value, known[column])) continue;
    const reason = `the node ${valueText(key)} has both ${valueText(known[column])} and ${valueText(value)}`;
    throw new DataError(reason, { source, column, value });
  }
  return key;
}

/** For two values of one attribute, which is a scalar or a list of scalars. */
function sameValue(a: unknown, b: unknown): boolean {
  if (isDate(a) && isDate(b)) return a.getTime() === b.getTime();
  if (isSequence(a) && isSequence(b)) return a.length === b.length && a.every((item, i) => sameValue(item, b[i]));
  return Object.is(a, b);
}

const isSequence = (value: unknown): value is unknown[] | Uint8Array =>
  Array.isArray(value) || value instanceof Uint8Array;

function withNumbers(edge: Attributes): Attributes {
  const entries = Object.entries(edge).map(([name, value]) => {
    if (typeof value !== "bigint") return [name, value];
    if (Number.isSafeInteger(Number(value))) return [name, Number(value)];
    const reason = `${value} is too large for a number: cast it to string or float64 first`;
    throw new DataError(reason, { source, column: `edge.${name}`, value, expected: "a safe integer" });
  });
  return Object.fromEntries(entries);
}
