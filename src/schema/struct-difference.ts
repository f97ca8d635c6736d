import { fieldNamed, nonNullName, type DataType, type Fields } from "./data-type.js";
import type { List, MapOf, NonNull, NonNullName, NotStruct, NullOf, Or } from "./static.js";
import { unify, type Alike } from "./unify.js";

// A message calls every struct "struct". Where two types differ inside one, these sentences take that message's place.

const onlyOne = <P extends string>(path: P) =>
  `The two structs differ in '${path}', which only one has: add it there, or drop it from the other` as const;

const twoTypes = <P extends string, A extends string, B extends string>(path: P, a: A, b: B) =>
  `The two structs differ in '${path}', which is ${a} in one and ${b} in the other: cast one of them` as const;

const mayBeNull = <P extends string>(path: P) =>
  `The two structs differ in '${path}', which may be null in only one: use fillNull on it` as const;

/**
 * Where `Found` differs from `Wanted` inside a struct, at any depth, or else `Otherwise`. Paths start with `Prefix`.
 * Nulls count only if the two are alike.
 */
export type StructDifference<Wanted, Found, Otherwise, Prefix extends string = ""> =
  // Behind `infer`, the compiler does not follow the recursion when it compares the methods of two columns.
  [Wanted, Found] extends [infer A, infer B]
    ? Or<Inside<NonNull<A>, NonNull<B>, Prefix, Alike<A, B>>, Otherwise>
    : never;

type Inside<A, B, Prefix extends string, Nulls> = unknown extends A | B
  ? never
  : [A, B] extends [List<infer X>, List<infer Y>]
    ? Inside<NonNull<X>, NonNull<Y>, Prefix, Nulls>
    : [A, B] extends [MapOf<unknown, infer X>, MapOf<unknown, infer Y>]
      ? Inside<NonNull<X>, NonNull<Y>, Prefix, Nulls>
      : [Extract<A | B, NotStruct>] extends [never]
        ? EachField<A, B, Prefix, Nulls, (keyof A | keyof B) & string>
        : never;

type EachField<A, B, Prefix extends string, Nulls, K extends string> = K extends keyof A & keyof B
  ? FieldDifference<A[K], B[K], `${Prefix}${K}`, Nulls>
  : ReturnType<typeof onlyOne<`${Prefix}${K}`>>;

type FieldDifference<A, B, P extends string, Nulls> = Or<
  Inside<NonNull<A>, NonNull<B>, `${P}.`, Nulls>,
  Alike<A, B> extends false
    ? ReturnType<typeof twoTypes<P, NonNullName<A>, NonNullName<B>>>
    : Nulls extends true
      ? [NullsIn<B>] extends [NullsIn<A>]
        ? never
        : ReturnType<typeof mayBeNull<P>>
      : never
>;

/** The depths at which a type is nullable, through lists and maps: `List<"int8" | null>` gives `[null]`. */
type NullsIn<T> = NullOf<T> | (T extends List<infer Item> | MapOf<unknown, infer Item> ? Deeper<NullsIn<Item>> : never);
type Deeper<Nulls> = Nulls extends unknown ? [Nulls] : never;

export function structDifference(wanted: DataType, found: DataType, prefix = ""): string | undefined {
  return inside(wanted, found, prefix, unify(wanted, found) !== undefined);
}

function inside(a: DataType, b: DataType, prefix: string, nulls: boolean): string | undefined {
  const [x, y] = a.kind === b.kind ? [itemOf(a), itemOf(b)] : [];
  if (x && y) return inside(x, y, prefix, nulls);
  return a.kind === "struct" && b.kind === "struct" ? firstField(a.fields, b.fields, prefix, nulls) : undefined;
}

function firstField(a: Fields, b: Fields, prefix: string, nulls: boolean): string | undefined {
  const differences = [...a, ...b].map(({ name }) => {
    const [x, y, path] = [fieldNamed(a, name)?.type, fieldNamed(b, name)?.type, prefix + name];
    if (!x || !y) return onlyOne(path);
    const own = unify(x, y) ? undefined : twoTypes(path, nonNullName(x), nonNullName(y));
    return inside(x, y, `${path}.`, nulls) ?? own ?? (nulls && hasMoreNulls(y, x) ? mayBeNull(path) : undefined);
  });
  return differences.find((difference) => difference !== undefined);
}

const itemOf = (type: DataType): DataType | undefined =>
  type.kind === "list" ? type.item : type.kind === "map" ? type.value : undefined;

function hasMoreNulls(found: DataType | undefined, wanted: DataType | undefined): boolean {
  if (!found || !wanted) return false;
  return (found.nullable && !wanted.nullable) || hasMoreNulls(itemOf(found), itemOf(wanted));
}
