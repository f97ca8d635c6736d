import { columnRef, fieldsOf, makeStruct, rowCount } from "../../expr/build.js";
import type { Expr } from "../../expr/node.js";
import type { ModelProblem } from "../../model/conform.js";
import { Graph } from "../../model/graph.js";
import type { Frame } from "../../plan/frame.js";
import { isScalar, nonNullName, sameType, typeText, type Field } from "../../schema/data-type.js";
import type { IsDynamicPath } from "../../schema/dynamic.js";
import type { FromPairs, Pair, SchemaOfPairs } from "../../schema/pairs.js";
import type { PathProblem, TypeAt } from "../../schema/path.js";
import type { Checked, NonNullName, Or, Same, Scalar, Unknown } from "../../schema/static.js";
import { aggregatesOf, group, type AggregatePairs, type AggregatesProblem } from "../aggregate.js";
import type { ColumnsFor } from "../argument.js";
import { Draft, project } from "../draft.js";
import { differing, type Differs } from "../match.js";
import { readOptions } from "../options.js";
import { refuseRepeated } from "../repeated.js";
import { ends } from "./ends.js";

const notScalar = <P extends string, T extends string>(path: P, type: T) =>
  `'${path}' is a ${type}, and a node's id is a scalar: name one of its values` as const;

const nullableId = <P extends string>(path: P) =>
  `'${path}' may be null, and a node's id may not: use dropNulls first` as const;

type EndProblem<S, P extends string> =
  IsDynamicPath<S, P> extends true ? never : Or<PathProblem<S, P>, IdProblem<P, TypeAt<S, P>>>;

type IdProblem<P extends string, T> = [T] extends [Scalar]
  ? never
  : [T] extends [Scalar | null]
    ? ReturnType<typeof nullableId<P>>
    : ReturnType<typeof notScalar<P, NonNullName<T>>>;

type DestProblem<S, Source extends string, Dest extends string> = Or<EndProblem<S, Dest>, PairProblem<S, Source, Dest>>;

/** Why the two ids differ, if the source is a valid one. */
type PairProblem<S, Source extends string, Dest> = true extends IsDynamicPath<S, Source> | IsDynamicPath<S, Dest>
  ? never
  : [EndProblem<S, Source>] extends [never]
    ? MismatchProblem<TypeAt<S, Source>, TypeAt<S, Dest>>
    : never;

type MismatchProblem<A, B> = Same<A, B> extends true ? never : Differs<"id", A, B, typeof ends>;

type EdgeOf<S, Edge> = SchemaOfPairs<Pair<"weight", "int64"> | AggregatePairs<S, Edge, false>>;

export type GraphOf<S, Source, Id extends string, Edge> = true extends IsDynamicPath<S, Source> | IsDynamicPath<S, Id>
  ? Unknown
  : EdgeOf<S, Edge> extends Unknown
    ? Unknown
    : FromPairs<EndPairs<FromPairs<Pair<Id, TypeAt<S, Source>>>> | Pair<"edge", EdgeOf<S, Edge>>>;

type EndPairs<Node> = Pair<"source", Node> | Pair<"dest", Node>;

type EdgeProblem<S, Edge> = Or<AggregatesProblem<Edge, "weight">, AttributesProblem<EdgeOf<S, Edge>>>;

/** Why a graph cannot hold `Edge`, tried beside two valid nodes. */
type AttributesProblem<Edge> = Edge extends Unknown
  ? never
  : ModelProblem<Graph<"id", "id", "weight">, { source: { id: "int32" }; dest: { id: "int32" }; edge: Edge }>;

export interface ToGraphOptions<S, Source extends string, Dest extends string, Id, Edge> {
  /** The path of the id of each row's first node. */
  readonly source: Checked<Source, EndProblem<S, Source>>;
  /** The path of the id of its second node. */
  readonly dest: Checked<Dest, DestProblem<S, Source, Dest>>;
  /** The name of the nodes' id; "id" by default. */
  readonly id?: Id;
  /** More attributes for an edge: aggregates over the rows of its pair. */
  readonly edge?: (c: ColumnsFor<S>) => Checked<Edge, EdgeProblem<S, Edge>>;
}

export function toGraph(frame: Frame, options: unknown): Frame {
  const draft: Draft = new Draft("toGraph", frame);
  const known = { source: "string", dest: "string", id: "string", edge: "function" } as const;
  const { id = "id", edge = () => ({}), ...paths } = readOptions(draft, options, known);
  const source = end(draft, paths.source);
  const dest = end(draft, paths.dest);
  if (source && dest && !sameType(source.type, dest.type)) draft.refuse(differing("id", source.type, dest.type, ends));
  const aggregates = [{ name: "weight", expr: rowCount() }, ...aggregatesOf(draft, edge)];
  refuseRepeated(draft, aggregates);
  if (!source || !dest) draft.stop();
  draft.stopIfRefused();
  const keys = Object.entries({ source, dest }).map(([name, expr]) => ({ name, expr }));
  // The prefix keeps an edge attribute named "source" apart from the key.
  const prefixed = aggregates.map(({ name, expr }) => ({ name: `edge.${name}`, expr }));
  const result = ({ name, type }: Field) => ({ name, expr: columnRef({ name: `edge.${name}`, type }) });
  const node = (key: Field) => ({ name: key.name, expr: makeStruct([{ name: id, expr: columnRef(key) }]) });
  const parts = [...fieldsOf(keys).map(node), { name: "edge", expr: makeStruct(fieldsOf(aggregates).map(result)) }];
  return draft.finish(project(group(frame.plan, keys, prefixed), parts), Graph(id, id, "weight"));
}

function end(draft: Draft, path: unknown): Expr | undefined {
  const segments = draft.segments(path);
  if (!segments) return undefined;
  const column = segments.join(".");
  const expr = draft.scope.at(segments);
  const { type } = expr;
  if (isScalar(type) && !type.nullable) return expr;
  const message = isScalar(type) ? nullableId(column) : notScalar(column, nonNullName(type));
  draft.refuse({ message, column, expected: "a non-null scalar", found: typeText(type) });
  return undefined;
}
