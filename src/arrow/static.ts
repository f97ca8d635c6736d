import type * as Arrow from "apache-arrow";
import type { Type } from "apache-arrow";
import type { Decimal, IsAny, IsUnion, List, MapOf, Unknown } from "../schema/static.js";
import type { primitiveTypes } from "./schema.js";

type ArrowPrimitives = typeof primitiveTypes;

/** The column types of a result `Table`: `{ n: "int32" | null }` gives `{ n: Int32 }`. */
export type ArrowColumns<S> = S extends Unknown
  ? Record<string, Arrow.DataType>
  : { [K in keyof S as K extends symbol ? never : K]: ArrowType<S[K]> };

type ArrowType<T> = T extends keyof ArrowPrimitives
  ? ArrowPrimitives[T]
  : T extends null
    ? never
    : T extends Decimal
      ? Arrow.Decimal
      : T extends List<infer Item>
        ? Arrow.List<ArrowType<Item>>
        : T extends MapOf<infer Key, infer Value>
          ? Arrow.Map_<ArrowType<Key>, ArrowType<Value>>
          : Arrow.Struct<ArrowColumns<T>>;

/** The Arrow types that are read as each primitive. */
interface ArrowIds {
  boolean: Type.Bool;
  string: Type.Utf8 | Type.LargeUtf8 | Type.Utf8View;
  binary: Type.Binary | Type.LargeBinary | Type.BinaryView | Type.FixedSizeBinary;
  int8: Type.Int8;
  int16: Type.Int16 | Type.Uint8;
  int32: Type.Int32 | Type.Uint16;
  int64: Type.Int64 | Type.Uint32 | Type.Uint64;
  float32: Type.Float16 | Type.Float32;
  float64: Type.Float64;
  date: Type.DateDay | Type.DateMillisecond;
  timestamp: Type.TimestampSecond | Type.TimestampMillisecond | Type.TimestampMicrosecond | Type.TimestampNanosecond;
}

type PrimitiveById = { [Name in keyof ArrowIds as ArrowIds[Name]]: Name };

/**
 * The twin of `fieldsFromArrow`: `{ n: Uint8 }` gives `{ n: "int16" | null }`. It is `Unknown` if any part of the
 * table's type says too little, as `any`, `Int` and `Decimal` do.
 */
export type SchemaFromArrow<Columns> = string extends keyof Columns
  ? Unknown
  : [keyof Columns] extends [never]
    ? Unknown
    : UnlessUnknown<FieldsFromArrow<Columns>[keyof FieldsFromArrow<Columns>], FieldsFromArrow<Columns>>;

type FieldsFromArrow<Columns> = {
  -readonly [K in keyof Columns as K extends number ? `${K}` : K]: TypeFromArrow<Columns[K]> | null;
};

type TypeFromArrow<T> = true extends IsAny<T> | IsUnion<T> ? Unknown : SingleType<T>;

type SingleType<T> = T extends { TType: infer Id extends keyof PrimitiveById }
  ? IsUnion<Id> extends false
    ? PrimitiveById[Id]
    : Unknown
  : T extends { TType: Type.Dictionary; dictionary: infer Value }
    ? TypeFromArrow<Value>
    : T extends { TType: Type.Struct; dataTypes: infer Fields }
      ? SchemaFromArrow<Fields>
      : CollectionType<T>;

type CollectionType<T> =
  T extends Entries<infer Key, infer Value>
    ? UnlessUnknown<TypeFromArrow<Key> | TypeFromArrow<Value>, MapOf<TypeFromArrow<Key>, TypeFromArrow<Value> | null>>
    : T extends Items<infer Item>
      ? UnlessUnknown<TypeFromArrow<Item>, List<TypeFromArrow<Item> | null>>
      : Unknown;

/** `T`, unless one of its `Parts` is `Unknown`. */
type UnlessUnknown<Parts, T> = [Extract<Parts, Unknown>] extends [never] ? T : Unknown;

interface Items<Item> {
  TType: Type.List | Type.LargeList | Type.FixedSizeList;
  valueType: Item;
}

interface Entries<Key, Value> {
  TType: Type.Map;
  keyType: Key;
  valueType: Value;
}
