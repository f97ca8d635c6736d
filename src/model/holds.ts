import { primitives, type DataType, type Fields, type Kind } from "../schema/data-type.js";
import type { Problem } from "../schema/errors.js";
import { ownFields } from "../schema/others.js";
import type { KindOf, List, MapOf, OtherColumns, Scalar } from "../schema/static.js";

export const scalarKinds = [...primitives, "decimal"] as const;
export type ScalarKind = (typeof scalarKinds)[number];

const advice = {
  list: "(a list): explode it, or use .as(Json)",
  struct: "(a struct): flatten it, or use .as(Json)",
  map: "(a map): explode it, or use .as(Json)",
  keys: "(a map whose keys are not strings): explode it, or use .as(Raw)",
} as const;

const scalarAdvice = <K extends string>(kind: K) => `(${kind}): cast it, drop it, or use .as(Raw)` as const;

const cannotHold = <Model extends string, P extends string, Advice extends string>(
  model: Model,
  path: P,
  what: Advice,
) => `${model} cannot hold '${path}' ${what}` as const;

type CannotHold<Model extends string, P extends string, What extends string> = ReturnType<
  typeof cannotHold<
    Model,
    P,
    What extends keyof typeof advice ? (typeof advice)[What] : ReturnType<typeof scalarAdvice<What>>
  >
>;

/**
 * Why a model that holds only `Kinds`, at any depth, refuses `S`. The first test looks at each distinct type once,
 * which is all that a conforming schema costs.
 */
export type HoldsProblem<Model extends string, Kinds, S> = [TypeProblem<Model, Kinds, S[keyof S], "">] extends [never]
  ? never
  : FieldsProblem<Model, Kinds, S, "">;

type FieldsProblem<Model extends string, Kinds, S, Prefix extends string> = {
  [K in keyof S & string]: TypeProblem<Model, Kinds, S[K], `${Prefix}${K}`>;
}[keyof S & string];

type TypeProblem<Model extends string, Kinds, T, P extends string> = T extends null | OtherColumns
  ? never
  : KindOf<T> extends Kinds
    ? ContentProblem<Model, Kinds, T, P>
    : CannotHold<Model, P, KindOf<T>>;

/** For a list, a map or a struct that the model holds: why it cannot hold what is inside. */
type ContentProblem<Model extends string, Kinds, T, P extends string> = T extends Scalar
  ? never
  : NestedProblem<Model, Kinds, T, P>;

// `any` stops at once, or it would recurse without end.
type NestedProblem<Model extends string, Kinds, T, P extends string> = unknown extends T
  ? never
  : T extends List<infer Item>
    ? TypeProblem<Model, Kinds, Item, P>
    : T extends MapOf<infer Key, infer Value>
      ? EntryProblem<Model, Kinds, Key, Value, P>
      : FieldsProblem<Model, Kinds, T, `${P}.`>;

type EntryProblem<Model extends string, Kinds, Key, Value, P extends string> = Key extends "string"
  ? TypeProblem<Model, Kinds, Value, P>
  : CannotHold<Model, P, "keys">;

export function holdsProblems(model: string, kinds: readonly Kind[], fields: Fields, prefix = ""): Problem[] {
  return ownFields(fields).flatMap(({ name, type }) => typeProblems(model, kinds, type, prefix + name));
}

function typeProblems(model: string, kinds: readonly Kind[], type: DataType, column: string): Problem[] {
  const refuse = (what: string) => [{ message: cannotHold(model, column, what), column }];
  const adviceByKind: Partial<Record<Kind, string>> = advice;
  if (!kinds.includes(type.kind)) return refuse(adviceByKind[type.kind] ?? scalarAdvice(type.kind));
  if (type.kind === "list") return typeProblems(model, kinds, type.item, column);
  if (type.kind === "struct") return holdsProblems(model, kinds, type.fields, `${column}.`);
  if (type.kind !== "map") return [];
  return type.key.kind === "string" ? typeProblems(model, kinds, type.value, column) : refuse(advice.keys);
}
