import { DataType as Arrow, type Field as ArrowField } from "apache-arrow";
import type { Usage } from "../plan/usage.js";
import { orNull, typeText, withNullable, type DataType, type Fields } from "../schema/data-type.js";
import { DataError } from "../schema/errors.js";
import { didYouMean, nearestNames } from "../schema/nearest.js";
import { widens } from "../schema/widens.js";
import { arrowTypeText, childTypes, isArrowList, typeFromArrow } from "./schema.js";

/** Where the parts of a declared type lie in an Arrow type that widens to it. */
export interface Match {
  readonly type: DataType;
  /** For a struct's fields, a list's item, or a map's key and value. Undefined for a field that nothing reads. */
  readonly children: readonly (ChildMatch | undefined)[];
}

/** `index` is its position among the children of the Arrow type. */
export type ChildMatch = Match & { readonly index: number };
export type FieldMatch = ChildMatch & { readonly name: string };

export interface Matching {
  /** What errors call the data. */
  readonly source: string;
  /** How columns and struct fields are paired with the declared ones. */
  readonly by: "name" | "position";
}

/** Finds each field that is read among `found`, and checks that its type widens. It touches no data. */
export function matchFields(
  found: readonly ArrowField[],
  fields: Fields,
  usage: Usage,
  matching: Matching,
  prefix = "",
): (FieldMatch | undefined)[] {
  const names = found.map((field) => field.name);
  return fields.map(({ name, type }, position) => {
    const read = usage === "all" ? usage : usage.get(name);
    if (read === undefined) return undefined;
    const column = prefix + name;
    const index = matching.by === "name" ? names.indexOf(name) : position;
    const refusal = (reason: string) =>
      new DataError(reason, { source: matching.source, column, expected: typeText(type) });
    const field = found[index];
    if (!field) throw refusal(`no such column${didYouMean(nearestNames(name, names))}`);
    if (matching.by === "name" && names.lastIndexOf(name) !== index) throw refusal("two columns have this name");
    return { ...matchType(field.type, readType(type, read), read, matching, column), index, name };
  });
}

/** What is left of `type` when only `usage` is read: the other fields of a struct are null. */
export function readType(type: DataType, usage: Usage | undefined): DataType {
  if (usage === undefined) return orNull(type);
  if (usage === "all" || type.kind !== "struct") return type;
  return { ...type, fields: type.fields.map(({ name, type }) => ({ name, type: readType(type, usage.get(name)) })) };
}

function matchType(found: Arrow, type: DataType, usage: Usage, matching: Matching, column: string): Match {
  if (Arrow.isDictionary(found)) return matchType(found.dictionary, type, usage, matching, column);
  if (Arrow.isNull(found)) return { type, children: [] };
  const parts = (arrowTypes: readonly Arrow[], types: readonly DataType[]) =>
    types.map((part, index) => ({ ...matchType(arrowTypes[index]!, part, "all", matching, `${column}[]`), index }));
  if (type.kind === "struct" && Arrow.isStruct(found)) {
    return { type, children: matchFields(found.children, type.fields, usage, matching, `${column}.`) };
  }
  if (type.kind === "list" && isArrowList(found)) return { type, children: parts(childTypes(found), [type.item]) };
  if (type.kind === "map" && Arrow.isMap(found)) {
    return { type, children: parts(childTypes(found).flatMap(childTypes), [type.key, type.value]) };
  }
  const narrowest = typeFromArrow(found);
  if (narrowest && widens(narrowest, type)) return { type, children: [] };
  const expected = typeText(withNullable(type, false));
  const reason = `expected ${expected}, found the Arrow type ${arrowTypeText(found)}`;
  throw new DataError(reason, { source: matching.source, column, expected });
}
