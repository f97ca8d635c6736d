import { fieldNamed, isScalar, type DataType, type Fields } from "../schema/data-type.js";
import type { IsWideString } from "../schema/dynamic.js";
import type { Problem } from "../schema/errors.js";
import { refuseExtra, refuseStep } from "../schema/extra-arguments.js";
import { ownFields } from "../schema/others.js";
import type { List, NotStruct, Scalar } from "../schema/static.js";
import type { Model } from "./model.js";

/** One row for each edge: the structs `source`, `dest` and `edge`, each with the attribute that identifies it. */
export interface Graph<
  SourceId extends string = string,
  DestId extends string = string,
  EdgeId extends string = string,
> extends Model<"Graph"> {
  readonly ids: { readonly source: SourceId; readonly dest: DestId; readonly edge: EdgeId };
}

/** The graph model whose `source`, `dest` and `edge` structs have these non-null attributes. */
export function Graph<const SourceId extends string, const DestId extends string, const EdgeId extends string>(
  sourceId: SourceId,
  destId: DestId,
  edgeId: EdgeId,
): Graph<SourceId, DestId, EdgeId> {
  refuseExtra("Graph", Graph, arguments);
  const ids = { source: sourceId, dest: destId, edge: edgeId };
  if (Object.values(ids).some((id) => typeof id !== "string")) {
    refuseStep("Graph", 'Graph takes three names, as in Graph("id", "id", "weight")');
  }
  return { name: "Graph", ids, problems: (fields) => graphProblems(ids, fields) };
}

const parts = ["source", "dest", "edge"] as const;
type Part = (typeof parts)[number];

const stray = <Name extends string>(name: Name) =>
  `Graph cannot hold '${name}' beside source, dest and edge: put it in one of them, or use .as(Raw)` as const;

const noPart = <Name extends string>(part: Name) =>
  `Graph needs '${part}' as a non-null struct: use toGraph to make a graph, or .as(Raw) to leave one` as const;

const noId = <P extends string>(path: P) =>
  `Graph needs its id '${path}' as a non-null scalar: keep it so, or use .as(Raw)` as const;

const tooDeep = <P extends string>(path: P) =>
  `Graph cannot hold '${path}': an attribute is a scalar or a list of scalars, so flatten it, or use .as(Raw)` as const;

export type GraphProblem<Ids extends Graph["ids"], S> =
  | ReturnType<typeof stray<Exclude<keyof S & string, Part>>>
  | { [P in Part]: P extends keyof S ? PartProblem<P, Ids[P], S[P]> : ReturnType<typeof noPart<P>> }[Part];

type PartProblem<P extends string, Id extends string, T> = [Extract<T, NotStruct>] extends [never]
  ? IdProblem<P, Id, T> | AttributeProblem<P, T, keyof T & string>
  : ReturnType<typeof noPart<P>>;

type IdProblem<P extends string, Id extends string, T> =
  IsWideString<Id> extends true
    ? never
    : [Id extends keyof T ? T[Id] : null] extends [Scalar]
      ? never
      : ReturnType<typeof noId<`${P}.${Id}`>>;

type AttributeProblem<P extends string, T, K extends keyof T & string> = K extends unknown
  ? [T[K]] extends [Scalar | List<Scalar | null> | null]
    ? never
    : ReturnType<typeof tooDeep<`${P}.${K}`>>
  : never;

function graphProblems(ids: Graph["ids"], fields: Fields): Problem[] {
  const strays = ownFields(fields).filter(({ name }) => !parts.some((part) => part === name));
  return [
    ...strays.map(({ name }) => ({ message: stray(name), column: name })),
    ...parts.flatMap((part) => partProblems(part, ids[part], fieldNamed(fields, part)?.type)),
  ];
}

function partProblems(part: Part, id: string, struct: DataType | undefined): Problem[] {
  if (struct?.kind !== "struct" || struct.nullable) return [{ message: noPart(part), column: part }];
  const idType = fieldNamed(struct.fields, id)?.type;
  const hasId = idType !== undefined && isScalar(idType) && !idType.nullable;
  const deep = ownFields(struct.fields).filter(({ type }) => !isScalar(type.kind === "list" ? type.item : type));
  return [
    ...(hasId ? [] : [{ message: noId(`${part}.${id}`), column: `${part}.${id}` }]),
    ...deep.map(({ name }) => ({ message: tooDeep(`${part}.${name}`), column: `${part}.${name}` })),
  ];
}
