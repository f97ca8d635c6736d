import type { Primitive } from "./data-type.js";
import type { Time, TimeTextProblem } from "./iso-time.js";
import type { Decimal, List, MapOf, NonNull, NotStruct, Numeric, TypeName, Unknown } from "./static.js";
import type { NumberArray, Value } from "./value.js";

// The values that the library takes for a type, and why others do not fit. `findMisfit` is the twin at run time.

/** A `Value`, or what stands for one: a number for an int64, text for a time, and `undefined` or no key for null. */
export type Input<T> = T extends Primitive | Decimal
  ? T extends Time
    ? Date | string
    : T extends "int64"
      ? bigint | number
      : Value<T>
  : T extends null
    ? null | undefined
    : T extends List<infer Item>
      ? readonly Input<Item>[] | TypedArrayFor<Item>
      : T extends MapOf<infer Key, infer Item>
        ? ReadonlyMap<Input<Key>, Input<Item>>
        : T extends Unknown
          ? object
          : StructInput<T, OptionalIfNull<T>>;

type TypedArrayFor<Item> =
  Item extends Exclude<Numeric, Decimal>
    ? NumberArray | (Item extends "int64" ? BigInt64Array | BigUint64Array : never)
    : never;

/** The keys of the struct `T`, those of nullable fields optional. */
export type OptionalIfNull<T> = { [K in keyof T]?: unknown } & { [K in NonNullKeys<T>]: unknown };

type NonNullKeys<T, K extends keyof T = keyof T> = K extends unknown ? (null extends T[K] ? never : K) : never;

// The result of a conditional type has no alias, so an error shows the fields.
type StructInput<T, Keys> = [T] extends [unknown]
  ? { readonly [K in keyof Keys]: Input<T[K & keyof T]> | Inherited<K, T[K & keyof T]> }
  : never;

/** To the compiler, an object that leaves out a field named `toString` still has the method. */
export type Inherited<K, T> = K extends keyof typeof Object.prototype
  ? null extends T
    ? (typeof Object.prototype)[K]
    : never
  : never;

/** Whether `T` has a date or a timestamp at any depth. `any` stops at once, or it would recurse without end. */
type HasTime<T> = unknown extends T
  ? false
  : T extends Time
    ? true
    : T extends List<infer Item>
      ? HasTime<Item>
      : T extends MapOf<infer Key, infer Item>
        ? HasTime<Key | Item>
        : T extends NotStruct | Unknown
          ? false
          : HasTime<T[keyof T]>;

/** Why text in the value `V`, at any depth, is not the date or the timestamp that `T` has in its place. */
export type TimesProblem<T, V> =
  true extends HasTime<T>
    ? unknown extends V
      ? never
      : // Without `infer`, the compiler unfolds the recursion for a generic `T`, and never ends.
        WrongTimes<T, V> extends infer Sentence extends string
        ? Sentence
        : never
    : never;

type WrongTimes<T, V> = T extends Time
  ? TimeTextProblem<T, V>
  : T extends List<infer Item>
    ? TimesProblem<Item, ItemOf<V>>
    : T extends MapOf<infer Key, infer Item>
      ? V extends ReadonlyMap<infer GivenKey, infer GivenItem>
        ? TimesProblem<Key, GivenKey> | TimesProblem<Item, GivenItem>
        : never
      : T extends NotStruct
        ? never
        : WrongTimesInFields<T, V>;

type WrongTimesInFields<T, V, K extends keyof T = keyof T> = K extends unknown
  ? true extends HasTime<T[K]>
    ? TimesProblem<T[K], FieldOf<V, K>>
    : never
  : never;

export type ItemOf<V> = V extends readonly unknown[]
  ? V[number]
  : V extends Iterable<infer Item> & object
    ? Item
    : never;

/** The field `K` of each of `V`; undefined where it lacks one. The key of `{ 2024: 1 }` is a number. */
export type FieldOf<V, K> = V extends unknown
  ? K extends keyof V
    ? V[K]
    : K extends `${infer N extends keyof V & number}`
      ? V[N]
      : undefined
  : never;

/** What `V` has to match for the compiler to underline its wrong text: the sentence there, `unknown` elsewhere. */
export type MarkedTimes<T, V> = [TimesProblem<T, V>] extends [never]
  ? unknown
  : [V, NonNull<T>] extends [readonly [unknown, ...unknown[]], List<infer Item>]
    ? { [I in keyof V]: MarkedTimes<Item, V[I]> }
    : [NonNull<T>] extends [NotStruct]
      ? TimesProblem<T, V>
      : { [K in keyof V]: MarkedTimes<FieldOf<NonNull<T>, K extends number ? `${K}` : K>, V[K]> };

type Unfit<Path extends string, T, V> = Path extends ""
  ? `A row must be an object, but may be ${ValueName<V>}: convert the rows`
  : `'${Path}' must be ${TypeName<T>}, but may be ${ValueName<V>}: convert the values, or change the schema`;

type ValueName<V> = V extends null
  ? "null"
  : V extends undefined
    ? "missing"
    : V extends string
      ? "a string"
      : V extends number
        ? "a number"
        : V extends bigint
          ? "a bigint"
          : V extends boolean
            ? "a boolean"
            : V extends Date
              ? "a Date"
              : V extends object
                ? "another object"
                : "anything";

/** Why `V` is no `Input<T>`, with the path of the part that does not fit. */
export type InputProblem<T, V, Path extends string = ""> = [V] extends [Input<T>]
  ? never
  : V extends Input<T>
    ? never
    : PartProblem<NonNull<T>, V, Path> extends infer Problem
      ? [Problem] extends [never]
        ? Unfit<Path, T, V>
        : Problem
      : never;

type PartProblem<T, V, Path extends string> = [T, V] extends [List<infer Item>, readonly (infer Given)[]]
  ? InputProblem<Item, Given, `${Path}[]`>
  : [T, V] extends [MapOf<infer Key, infer Item>, ReadonlyMap<infer GivenKey, infer Given>]
    ? InputProblem<Key, GivenKey, `${Path} (a key)`> | InputProblem<Item, Given, `${Path}[]`>
    : T extends NotStruct | Unknown
      ? never
      : V extends object
        ? FieldProblem<T, V, Path extends "" ? "" : `${Path}.`>
        : never;

type FieldProblem<T, V, Prefix extends string, K extends keyof T = keyof T> = K extends string
  ? InputProblem<T[K], Exclude<FieldOf<V, K>, Inherited<K, T[K]>>, `${Prefix}${K}`>
  : never;
