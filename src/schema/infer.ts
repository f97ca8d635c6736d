import {
  isPrimitiveName,
  listOf,
  primitive,
  structOf,
  type DataType,
  type Fields,
  type Primitive,
} from "./data-type.js";
import type { IsWideString } from "./dynamic.js";
import { SchemaError } from "./errors.js";
import type { FieldOf, ItemOf } from "./input.js";
import type { FromPairs, KeyName, Pair } from "./pairs.js";
import type { IsUnion, List, MapOf, Scalar, Unknown } from "./static.js";
import { cached } from "./utilities.js";
import { isRecord, isTypedArray, plainKind } from "./value.js";

// The schema of JavaScript values that come without one. The compiler goes by their types and the run time by the
// values, so the static schema is `Unknown` wherever the two could differ.

const noValue = <Path extends string>(path: Path) =>
  `'${path}' has no value to tell its type by: pass a schema` as const;
const severalTypes = <Path extends string>(path: Path) =>
  `'${path}' has values of several types: convert them to one, or pass a schema` as const;
const notPlain = <Path extends string>(path: Path) =>
  `'${path}' holds a value that is not plain data: convert it, or pass a schema` as const;
export const noColumns = "There is no value to tell the columns by: pass a schema";
export const notPlainRow = "Without a schema, each row is a plain object: convert the rows, or pass a schema";

/** The narrowest types that hold them, as for Arrow's. */
const typedArrays = {
  Int8Array: "int8",
  Uint8Array: "int16",
  Uint8ClampedArray: "int16",
  Int16Array: "int16",
  Uint16Array: "int32",
  Int32Array: "int32",
  Uint32Array: "int64",
  BigInt64Array: "int64",
  BigUint64Array: "int64",
  Float32Array: "float32",
  Float64Array: "float64",
} as const;

type ItemOfTypedArray<V> = V extends { readonly [Symbol.toStringTag]: infer Name extends keyof typeof typedArrays }
  ? (typeof typedArrays)[Name]
  : never;

/** A typed array is `"float32[]"`. */
type Kind = Primitive | `${Primitive}[]` | "list" | "map" | "struct" | "other";

type KindOfValue<V> = V extends string
  ? "string"
  : V extends number
    ? "float64"
    : V extends bigint
      ? "int64"
      : V extends boolean
        ? "boolean"
        : V extends Date
          ? "timestamp"
          : V extends Uint8Array
            ? "binary"
            : KindOfObject<V>;

type KindOfObject<V> = V extends readonly unknown[]
  ? "list"
  : V extends ReadonlyMap<unknown, unknown>
    ? "map"
    : V extends symbol | CallableFunction | Iterable<unknown> | { readonly [Symbol.toStringTag]: string }
      ? [ItemOfTypedArray<V>] extends [never]
        ? "other"
        : `${ItemOfTypedArray<V>}[]`
      : "struct";

/** What stands in the place of a type that cannot be inferred. */
export type Refused<Sentence = string> = [sentence: Sentence];

/** `T`, or else those of its `Parts` that are `Unknown` or refused. */
type Unless<Parts, T> = [Extract<Parts, Unknown | Refused>] extends [never] ? T : Extract<Parts, Unknown | Refused>;

type Identity<V> = (value: V) => V;

/**
 * The type of the values `V`: `number[] | null` gives `List<"float64" | null>`. `All` is the whole argument, and
 * `Around` the values that enclose these, since a recursive type has no end.
 */
type TypeOfValues<V, Path extends string, All, Around = never> = unknown extends V
  ? Unknown
  : Identity<V> extends Around
    ? Unknown
    : TypeOfPresent<Exclude<V, null | undefined>, Path, All, Around | Identity<V>>;

type TypeOfPresent<V, Path extends string, All, Around, K = KindOfValue<V>> = [K] extends [never]
  ? Refused<ReturnType<typeof noValue<Path>>>
  : "other" extends K
    ? Refused<ReturnType<typeof notPlain<Path>>>
    : true extends IsUnion<K>
      ? Refused<ReturnType<typeof severalTypes<Path>>>
      : K extends Primitive
        ? K
        : K extends `${infer Item}[]`
          ? List<Item | null>
          : K extends "list"
            ? ListOf<TypeOfValues<ItemOf<V>, `${Path}[]`, All, Around>>
            : K extends "map"
              ? TypeOfMaps<V, Path, All, Around>
              : TypeOfObjects<V, `${Path}.`, All, Around>;

type ListOf<Item> = Unless<Item, List<Item | null>>;

type TypeOfMaps<
  V,
  Path extends string,
  All,
  Around,
  Entry extends readonly unknown[] = ItemOf<V> & unknown[],
> = MapWith<
  TypeOfValues<Entry[0], `${Path} (a key)`, All, Around>,
  TypeOfValues<Entry[1], `${Path}[]`, All, Around>,
  Path
>;

type MapWith<Key, Item, Path extends string> = Unless<
  Key | Item,
  [Key] extends [Scalar] ? MapOf<Key, Item | null> : Refused<ReturnType<typeof notPlain<`${Path} (a key)`>>>
>;

type NamesIn<V> = V extends unknown ? KeyName<keyof V> : never;

type TypeOfObjects<V, Prefix extends string, All, Around> =
  HasCertainNames<V, All> extends true ? StructOf<FieldPairs<V, NamesIn<V>, Prefix, All, Around>> : Unknown;

type FieldPairs<V, Name, Prefix extends string, All, Around> = Name extends string
  ? Pair<Name, TypeOfValues<FieldOf<V, Name>, `${Prefix}${Name}`, All, Around> | null>
  : never;

export type StructOf<P extends Pair> = Unless<P["type"], FromPairs<P>>;

/** A key that is optional, or that only some objects have, may be in none of them, unless all are written out. */
type HasCertainNames<V, All> =
  IsWideString<NamesIn<V>> extends true
    ? false
    : [V] extends [Record<NamesIn<V>, unknown>]
      ? true
      : false extends IsWrittenOut<All>
        ? false
        : true;

type NoStruct = PlainScalar | readonly NoStruct[] | ReadonlyMap<NoStruct, NoStruct>;
type PlainScalar = string | number | bigint | boolean | Date | ArrayBufferView | null | undefined;

/** Includes `false` unless each object that the type `V` shows is there at run time, with all its keys. */
type IsWrittenOut<V, Around = never> = [V] extends [NoStruct]
  ? true
  : true extends IsUnion<V> | (Identity<V> extends Around ? true : false)
    ? false
    : V extends readonly unknown[]
      ? number extends V["length"]
        ? false
        : ArePartsWrittenOut<V, Around>[number]
      : V extends Iterable<unknown>
        ? false
        : ArePartsWrittenOut<V, Around>[keyof V];

type ArePartsWrittenOut<V, Around> = {
  [K in keyof V]-?: V extends Record<K, unknown> ? IsWrittenOut<V[K], Around | Identity<V>> : false;
};

/** The schema of `rows`, or `Unknown`, or why there is none. */
export type InferRows<Rows, Row = ItemOf<Rows>> = unknown extends Row
  ? Unknown
  : [Row] extends [never]
    ? Refused<typeof noColumns>
    : [Row, KindOfValue<Row>] extends [object, "struct"]
      ? TypeOfObjects<Row, "", Rows, never>
      : Refused<typeof notPlainRow>;

/** The pair of a column with the values `V`. */
export type ColumnPair<Name extends string, V, All> = Pair<Name, TypeOfValues<V, Name, All> | null>;

export type InferColumns<Columns> = unknown extends Columns
  ? Unknown
  : true extends IsUnion<Columns> | IsWideString<NamesIn<Columns>>
    ? Unknown
    : Columns extends Record<NamesIn<Columns>, unknown>
      ? StructOf<ColumnPairs<Columns, NamesIn<Columns>>>
      : Unknown;

type ColumnPairs<Columns, Name> = Name extends string ? IterablePair<Name, FieldOf<Columns, Name>> : never;

type IterablePair<Name extends string, Values> = unknown extends Values
  ? Pair<Name, Unknown>
  : [Values] extends [Iterable<unknown> & object]
    ? [ItemOfTypedArray<Values>] extends [never]
      ? // An `Iterable<number>` may be a typed array, of any type.
        Float32Array extends Values
        ? Pair<Name, Unknown>
        : ColumnPair<Name, ItemOf<Values>, Values>
      : Pair<Name, true extends IsUnion<Values> ? Unknown : ItemOfTypedArray<Values> | null>
    : Pair<Name, Refused<`'${Name}' is no array: give an array of values for each column`>>;

/** What the values at one path have been so far. */
interface Seen {
  readonly path: string;
  kind: Kind | undefined;
  /** A struct's fields; or the items of a list, or the keys and values of a map, by their suffix to the path. */
  readonly parts: Map<string, Seen>;
}

const unseen = (path: string): Seen => ({ path, kind: undefined, parts: new Map() });

/** Stops the search for a type, with the sentence. */
class Refusal extends Error {
  constructor(
    sentence: string,
    readonly column?: string,
  ) {
    super(sentence);
  }
}

/** Deeper values most likely contain themselves. */
const maxDepth = 100;

const [items, keys] = ["[]", " (a key)"];

/** The columns of rows, in the order in which their names first occur. */
export function inferRows(step: string, rows: readonly unknown[]): Fields {
  return refusingAs(step, () => {
    const all = unseen("");
    for (const row of rows) {
      if (!isPlainObject(row)) throw new Refusal(notPlainRow);
      seeFields(all, row, 0);
    }
    if (all.parts.size === 0) throw new Refusal(noColumns);
    return fieldsOf(all);
  });
}

export function inferColumns(step: string, columns: readonly (readonly [string, readonly unknown[]])[]): Fields {
  return refusingAs(step, () => {
    if (columns.length === 0) throw new Refusal(noColumns);
    return columns.map(([name, values]) => {
      const own = itemOfTypedArray(values);
      if (own) return { name, type: primitive(own, true) };
      const seen = unseen(name);
      for (const value of values) see(seen, value, 0);
      return { name, type: typeOf(seen) };
    });
  });
}

function refusingAs(step: string, infer: () => Fields): Fields {
  try {
    return infer();
  } catch (error) {
    throw error instanceof Refusal ? new SchemaError(step, [{ message: error.message, column: error.column }]) : error;
  }
}

function see(seen: Seen, value: unknown, depth: number): void {
  if (value === null || value === undefined) return;
  const kind = depth > maxDepth ? "other" : kindOf(value);
  if (kind === "other") throw new Refusal(notPlain(seen.path), seen.path);
  if (kind !== (seen.kind ??= kind)) throw new Refusal(severalTypes(seen.path), seen.path);
  if (typeof value !== "object") return;
  if (kind === "struct") seeFields(seen, value, depth + 1);
  else if (Array.isArray(value)) for (const item of value) see(partOf(seen, items), item, depth + 1);
  else if (value instanceof Map) {
    for (const [key, item] of value) {
      see(partOf(seen, keys), key, depth + 1);
      see(partOf(seen, items), item, depth + 1);
    }
  }
}

function seeFields({ path, parts, kind }: Seen, record: object, depth: number): void {
  for (const name of Object.keys(record)) {
    let field = parts.get(name);
    if (!field) parts.set(name, (field = unseen(kind ? `${path}.${name}` : name)));
    see(field, Reflect.get(record, name), depth);
  }
}

const partOf = ({ path, parts }: Seen, suffix: string): Seen => cached(parts, suffix, () => unseen(path + suffix));

function kindOf(value: unknown): Kind {
  const scalar = plainKind(value);
  if (scalar) return scalar;
  if (Array.isArray(value)) return "list";
  if (isPlainObject(value)) return "struct";
  if (value instanceof Map) return "map";
  const item = itemOfTypedArray(value);
  return item ? `${item}[]` : "other";
}

/** An instance of a class is none: its type shows getters and unset fields, and hides private ones. */
export function isPlainObject(value: unknown): value is Readonly<Record<string, unknown>> {
  if (typeof value !== "object" || value === null) return false;
  const parent: object | null = Object.getPrototypeOf(value);
  return (
    parent === Object.prototype || (isRecord(value) && (parent === null || Object.getPrototypeOf(parent) === null))
  );
}

function itemOfTypedArray(value: unknown): Primitive | undefined {
  const byName: Readonly<Record<string, Primitive>> = typedArrays;
  return isTypedArray(value) ? byName[String(Reflect.get(value, Symbol.toStringTag))] : undefined;
}

const fieldsOf = ({ parts }: Seen): Fields => [...parts].map(([name, field]) => ({ name, type: typeOf(field) }));

function typeOf(seen: Seen): DataType {
  const { kind, path } = seen;
  if (kind === "list") return listOf(typeOf(partOf(seen, items)), true);
  if (kind === "struct" && seen.parts.size > 0) return structOf(fieldsOf(seen), true);
  if (kind === "map") {
    const key = typeOf(partOf(seen, keys));
    if (!isPrimitiveName(key.kind)) throw new Refusal(notPlain(path + keys), path);
    return { kind, key: primitive(key.kind), value: typeOf(partOf(seen, items)), nullable: true };
  }
  if (isPrimitiveName(kind)) return primitive(kind, true);
  const item = kind?.slice(0, -items.length);
  if (isPrimitiveName(item)) return listOf(primitive(item, true), true);
  throw new Refusal(noValue(path), path);
}
