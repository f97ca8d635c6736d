import { attributesOf, literal, makeStruct, type Named } from "../../expr/build.js";
import type { Expr } from "../../expr/node.js";
import type { Plan } from "../../plan/node.js";
import { fieldNamed, primitive, withNullable, type DataType, type Fields } from "../../schema/data-type.js";
import { othersPrefix, standInFor, type OthersKey } from "../../schema/others.js";
import type { FromPairs, Pair } from "../../schema/pairs.js";
import type { NonNull, NotStruct, NullOf, OtherColumns } from "../../schema/static.js";
import { columnsOf, converted, project } from "../draft.js";

/** What an operator's body sees: `Needs` with an `OthersKey` for the caller's other columns, in each struct too. */
export type Opened<Needs, Path extends unknown[] = []> = FromPairs<
  OpenedPairs<Needs, Path, keyof Needs> | Pair<OthersKey, OtherColumns<Path>>
>;

type OpenedPairs<Needs, Path extends unknown[], K> = K extends keyof Needs
  ? Pair<K, [Needs[K]] extends [NotStruct] ? Needs[K] : Opened<NonNull<Needs[K]>, [...Path, K]> | NullOf<Needs[K]>>
  : never;

/** The names under which one run of an operator hides its caller's other columns. */
export interface Hiding {
  readonly prefix: string;
  /** A hidden column that is always there, so that a body behaves alike for a caller who has no others. */
  readonly placeholder: string;
}

let runs = 0;

export function newHiding(): Hiding {
  return { prefix: othersPrefix(++runs), placeholder: othersPrefix(++runs) };
}

/** `plan`, which has the attributes `needs`, with exactly their types and all its others under hidden names. */
export function hide(plan: Plan, needs: Fields, { prefix, placeholder }: Hiding): Plan {
  const marker = { name: placeholder, expr: literal(true, primitive("boolean")) };
  return project(plan, [...hidden(columnsOf(plan), needs, prefix), marker]);
}

function hidden(attributes: readonly Named[], needs: Fields, prefix: string): Named[] {
  return attributes.map(({ name, expr }) => {
    const needed = fieldNamed(needs, name)?.type;
    return needed ? { name, expr: asNeeded(expr, needed, prefix) } : { name: prefix + name, expr };
  });
}

function asNeeded(expr: Expr, needed: DataType, prefix: string): Expr {
  if (needed.kind !== "struct") return converted(expr, needed);
  const struct = makeStruct(hidden(attributesOf(expr), needed.fields, prefix), expr);
  return converted(struct, withNullable(struct.type, needed.nullable));
}

/** The twin of `Opened`, for the trial run of a body. Stand-ins differ by name, as their static types do by path. */
export function opened(needs: Fields, path: readonly string[] = []): Fields {
  const own = needs.map(({ name, type }) => ({
    name,
    type: type.kind === "struct" ? { ...type, fields: opened(type.fields, [...path, name]) } : type,
  }));
  return [...own, { name: standInFor(path), type: primitive("boolean") }];
}
