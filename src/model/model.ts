import type { Fields, Kind } from "../schema/data-type.js";
import type { Problem } from "../schema/errors.js";

/** A data model: a rule that a schema keeps through every verb. */
export interface Model<Name extends string = string> {
  readonly name: Name;
  /** @internal The kinds of type it holds at any depth; undefined for all. */
  readonly holds?: readonly Kind[] | undefined;
  /** @internal A graph's ids. */
  readonly ids?: { readonly source: string; readonly dest: string; readonly edge: string } | undefined;
  /** @internal Why `fields` do not conform. */
  problems(fields: Fields): Problem[];
}

export function isModel(value: unknown): value is Model {
  return typeof value === "object" && value !== null && "name" in value && "problems" in value;
}

/** `Relation`, or `Graph(id, id, weight)`. */
export function modelText(model: Model): string {
  const { name, ids } = model;
  return ids ? `${name}(${ids.source}, ${ids.dest}, ${ids.edge})` : name;
}

export type ModelText<M> = M extends {
  ids: { source: infer S extends string; dest: infer D extends string; edge: infer E extends string };
}
  ? `Graph(${S}, ${D}, ${E})`
  : M extends Model<infer Name>
    ? Name
    : never;

/** The model of a dataset. */
export type ModelOf<D> = D extends { readonly model: infer M extends Model } ? M : never;
