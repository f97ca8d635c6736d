import { fieldNamed, sameType, withNullable, type DataType, type Fields } from "./data-type.js";
import type { List, MapOf, NonNull, NotStruct, NullOf, Same } from "./static.js";

/** Whether two types differ in nothing but nullability, at any depth. */
export type Alike<A, B> = Same<A, B> extends true ? true : Same<DeepNonNull<A>, DeepNonNull<B>>;

// `any` stops at once, or it would recurse without end.
type DeepNonNull<T> = unknown extends T
  ? T
  : T extends null
    ? never
    : T extends List<infer Item>
      ? List<DeepNonNull<Item>>
      : T extends MapOf<infer Key, infer Value>
        ? MapOf<Key, DeepNonNull<Value>>
        : T extends NotStruct
          ? T
          : { [K in keyof T]: DeepNonNull<T[K]> };

/** Of two `Alike` types, the one that holds both: `List<"int32" | null>` and `List<"int32"> | null` give both nulls. */
export type Unify<A, B> = Same<A, B> extends true ? A : UnifyNonNull<NonNull<A>, NonNull<B>> | NullOf<A | B>;

type UnifyNonNull<A, B> = [A, B] extends [List<infer First>, List<infer Second>]
  ? List<Unify<First, Second>>
  : [A, B] extends [MapOf<infer Key, infer First>, MapOf<unknown, infer Second>]
    ? MapOf<Key, Unify<First, Second>>
    : A extends NotStruct
      ? A
      : { [K in keyof A]: Unify<A[K], B[K & keyof B]> };

/** Whether every value of `Found` is a value of `Wanted`. */
export type Fits<Found, Wanted> = Alike<Found, Wanted> extends true ? Same<Unify<Wanted, Found>, Wanted> : false;

/** Undefined for types that are not alike. Fields come in the order of `a`. */
export function unify(a: DataType, b: DataType): DataType | undefined {
  const nullable = a.nullable || b.nullable;
  if (a.kind === "list" && b.kind === "list") {
    const item = unify(a.item, b.item);
    return item && { ...a, item, nullable };
  }
  if (a.kind === "map" && b.kind === "map") {
    const value = sameType(a.key, b.key) ? unify(a.value, b.value) : undefined;
    return value && { ...a, value, nullable };
  }
  if (a.kind === "struct" && b.kind === "struct") {
    const fields = unifyFields(a.fields, b.fields);
    return fields && { ...a, fields, nullable };
  }
  return sameType(withNullable(a, false), withNullable(b, false)) ? withNullable(a, nullable) : undefined;
}

export function unifyFields(a: Fields, b: Fields): Fields | undefined {
  const fields = a.flatMap(({ name, type }) => {
    const other = fieldNamed(b, name);
    const both = other && unify(type, other.type);
    return both ? [{ name, type: both }] : [];
  });
  return fields.length === a.length && fields.length === b.length ? fields : undefined;
}

export function fits(found: DataType, wanted: DataType): boolean {
  const both = unify(wanted, found);
  return both !== undefined && sameType(both, wanted);
}
