import type { Fields, Kind } from "../schema/data-type.js";
import { fieldsFromSpec, type Static, type NotSpread, type StructSpec } from "../schema/declare.js";
import { SchemaError } from "../schema/errors.js";
import { refuseExtra } from "../schema/extra-arguments.js";
import { needsProblems, type NeedsProblem } from "../schema/needs.js";
import type { Checked } from "../schema/static.js";
import { isOptions, valueText } from "../schema/value.js";
import type { Json, JsonKind, Raw, Relation } from "./basic.js";
import { holdsProblems, scalarKinds, type HoldsProblem, type ScalarKind } from "./holds.js";
import { isModel, type Model } from "./model.js";

declare const rules: unique symbol;

/** A model made by `defineModel`. */
export interface CustomModel<Name extends string = string, Holds = unknown, Requires = unknown> extends Model<Name> {
  readonly [rules]?: { holds: Holds; requires: Requires };
}

type HoldsSpec = Raw | Relation | Json | readonly Kind[];

/** Why `S` has a type that a model cannot hold. `Holds` is a union of kinds, or `Raw`, `Relation` or `Json`. */
export type KindsProblem<Name extends string, Holds, S> = [Holds] extends [string]
  ? HoldsProblem<Name, Holds, S>
  : Holds extends Raw
    ? never
    : HoldsProblem<Name, Holds extends Relation ? ScalarKind : JsonKind, S>;

export type CustomProblem<M, S> =
  M extends CustomModel<infer Name, infer Holds, infer Requires>
    ? KindsProblem<Name, Holds, S> | NeedsProblem<Name, Requires, S>
    : never;

const builtIn = ["Raw", "Relation", "Json", "Graph"] as const;
const allKinds: readonly Kind[] = [...scalarKinds, "list", "struct", "map"];

const taken = <Name extends string>(name: Name) => `'${name}' is a built-in model: choose another name` as const;

/**
 * Defines a model that every verb enforces. `holds` is `Relation`, `Json`, `Raw` (the default), or a list of kinds
 * such as `["timestamp", "float64", "list"]`; `requires` are the attributes that a dataset must keep.
 */
export function defineModel<
  const Name extends string,
  const Holds extends HoldsSpec = Raw,
  const Requires extends StructSpec | NotSpread = {},
>(
  name: Checked<Name, Name extends (typeof builtIn)[number] ? ReturnType<typeof taken<Name>> : never>,
  definition: { readonly holds?: Holds; readonly requires?: Requires },
): CustomModel<Name, Holds extends readonly (infer Kinds)[] ? Kinds : Holds, Static<Requires>> {
  refuseExtra("defineModel", defineModel, arguments);
  const refusal = (message: string) => new SchemaError("defineModel", [{ message }]);
  if (typeof name !== "string" || name === "") throw refusal("A model needs a name");
  if (builtIn.some((known) => known === name)) throw refusal(taken(name));
  if (!isOptions(definition)) throw refusal(`A definition is { holds, requires }, not ${valueText(definition)}`);
  const stray = Object.keys(definition).find((key) => key !== "holds" && key !== "requires");
  if (stray !== undefined) throw refusal(`A definition is { holds, requires }, and has no '${stray}'`);
  const given: HoldsSpec | undefined = definition.holds;
  const holds = isModel(given) ? given.holds : given;
  const valid = isModel(given)
    ? ["Raw", "Relation", "Json"].includes(given.name)
    : given === undefined || (Array.isArray(given) && given.every((kind) => allKinds.includes(kind)));
  if (!valid) throw refusal(`'holds' is Raw, Relation, Json, or a list of these kinds: ${allKinds.join(", ")}`);
  const requires = definition.requires === undefined ? [] : fieldsFromSpec("defineModel", definition.requires);
  const kindProblems = (fields: Fields) => (holds ? holdsProblems(name, holds, fields) : []);
  const unheld = kindProblems(requires);
  if (unheld.length > 0) throw new SchemaError("defineModel", unheld);
  const problems = (fields: Fields) => [...kindProblems(fields), ...needsProblems(name, requires, fields)];
  return { name: name as Name, holds, problems };
}
