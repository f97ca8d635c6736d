import { integers, isOf, itemOf, plain, withNull, type Type } from "./types.js";
import type { Struct, Value } from "./values.js";

/** The type that JavaScript values of this type have without a schema. */
export function inferredType(type: Type): Type {
  if (type.kind === "decimal") return plain("string", true);
  if (type.kind === "date") return plain("timestamp", true);
  if (type.kind !== "int64" && isOf([...integers, "float32"], type)) return plain("float64", true);
  const fields = type.fields.map(({ name, type: part }) => ({
    name,
    type: withNull(inferredType(part), type.kind !== "map" || name !== "key"),
  }));
  return { ...type, nullable: true, fields };
}

/** Whether `values` have something to judge each part of their type by. */
export function showsAll(values: readonly Value[], type: Type): boolean {
  const present = values.filter((value) => value !== null);
  if (type.kind === "list" || type.kind === "map") return showsAll((present as Value[][]).flat(), itemOf(type));
  const shows = (name: string, part: Type) =>
    showsAll(
      present.map((value) => (value as Struct)[name]),
      part,
    );
  return present.length > 0 && type.fields.every((field) => shows(field.name, field.type));
}
