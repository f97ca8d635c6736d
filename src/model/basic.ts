import { holdsProblems, scalarKinds } from "./holds.js";
import type { Model } from "./model.js";

// The built-in models that only limit the kinds of types.

/** Holds anything. Every source gives it until `.as(Model)`. */
export interface Raw extends Model<"Raw"> {}

export const Raw: Raw = { name: "Raw", problems: () => [] };

/** Flat rows: scalars only. */
export interface Relation extends Model<"Relation"> {}

export const Relation: Relation = {
  name: "Relation",
  holds: scalarKinds,
  problems: (fields) => holdsProblems("Relation", scalarKinds, fields),
};

/** Documents: scalars, lists, structs and maps with string keys, but no binary. */
export interface Json extends Model<"Json"> {}

const jsonKinds = [...scalarKinds.filter((kind) => kind !== "binary"), "list", "struct", "map"] as const;
export type JsonKind = (typeof jsonKinds)[number];

export const Json: Json = {
  name: "Json",
  holds: jsonKinds,
  problems: (fields) => holdsProblems("Json", jsonKinds, fields),
};
