import type { DataType, Fields } from "./data-type.js";
import type { Problem } from "./errors.js";
import type { Names } from "./pairs.js";
import type { List, MapOf, NotStruct } from "./static.js";

// Engines disagree on whether the order of a map's entries matters, so maps are never compared.
const holdsMap = <Name extends string>(name: Name) =>
  `'${name}' holds a map, and maps cannot be compared: drop it or explode it first` as const;

/** `true` if `T` has a map at any depth, or else never. `any` stops at once, or it would recurse without end. */
export type HasMap<T> = unknown extends T
  ? never
  : T extends MapOf
    ? true
    : T extends List<infer Item>
      ? HasMap<Item>
      : T extends NotStruct
        ? never
        : HasMap<T[keyof T]>;

/** Why rows of `S` cannot be compared for equality. The first test spares a schema without maps the walk by column. */
export type EqualityProblem<S> = [HasMap<S[keyof S]>] extends [never]
  ? never
  : { [K in Names<S>]: [HasMap<S[K]>] extends [never] ? never : ReturnType<typeof holdsMap<K>> }[Names<S>];

export function hasMap(type: DataType): boolean {
  if (type.kind === "list") return hasMap(type.item);
  return type.kind === "struct" ? type.fields.some((field) => hasMap(field.type)) : type.kind === "map";
}

export function equalityProblems(fields: Fields): Problem[] {
  return fields.filter((field) => hasMap(field.type)).map(({ name }) => ({ message: holdsMap(name), column: name }));
}
