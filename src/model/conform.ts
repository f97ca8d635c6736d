import type { Fields } from "../schema/data-type.js";
import type { Problem } from "../schema/errors.js";
import { refuseExtra } from "../schema/extra-arguments.js";
import type { Schema, SchemaOf } from "../schema/schema.js";
import type { Unknown } from "../schema/static.js";
import type { CustomProblem, KindsProblem } from "./custom.js";
import type { Graph, GraphProblem } from "./graph.js";
import type { Model } from "./model.js";

// This holds for Raw too: an Arrow table without columns loses its number of rows.
const noColumns = <Name extends string>(model: Name) =>
  `${model} needs at least one column: keep or select one` as const;

/** The sentences that say why `S` does not conform to `M`, or never. `Unknown` is left to the run-time twin. */
export type ModelProblem<M extends Model, S> = S extends Unknown
  ? never
  : [keyof S] extends [never]
    ? ReturnType<typeof noColumns<M["name"]>>
    : RulesProblem<M, S>;

type RulesProblem<M extends Model, S> = M["name"] extends "Raw" | "Relation" | "Json"
  ? KindsProblem<M["name"], M, S>
  : M extends Graph
    ? GraphProblem<M["ids"], S>
    : CustomProblem<M, S>;

export function modelProblems(model: Model, fields: Fields): Problem[] {
  return fields.length === 0 ? [{ message: noColumns(model.name) }] : model.problems(fields);
}

type StaticSchemaOf<X> = [SchemaOf<X>] extends [never] ? X : SchemaOf<X>;

/** The sentences that say why a schema, static or not, or a dataset does not conform to `M`; never if it does. */
export type Violations<M extends Model, X> = ModelProblem<M, StaticSchemaOf<X>>;

/** Whether a schema or a dataset conforms to `M`. For `Unknown` that is `boolean`. */
export type Conforms<M extends Model, X> =
  StaticSchemaOf<X> extends Unknown ? boolean : [Violations<M, X>] extends [never] ? true : false;

/** Why `schema` does not conform to `model`; empty if it does. The run-time twin of `Violations`. */
export function violations<S>(model: Model, schema: Schema<S>): Problem[] {
  refuseExtra("violations", violations, arguments);
  return modelProblems(model, schema.fields);
}
