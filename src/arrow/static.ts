import type * as Arrow from "apache-arrow";
import type { Decimal, IsAny, IsUnion, List, MapOf, Unknown } from "../schema/static.js";

interface ArrowPrimitives {
  boolean: Arrow.Bool;
  string: Arrow.Utf8;
  binary: Arrow.Binary;
  int8: Arrow.Int8;
  int16: Arrow.Int16;
  int32: Arrow.Int32;
  int64: Arrow.Int64;
  float32: Arrow.Float32;
  float64: Arrow.Float64;
  date: Arrow.DateDay;
  timestamp: Arrow.TimestampMicrosecond;
}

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

interface WidenedTypes {
  [Arrow.Type.Bool]: "boolean";
  [Arrow.Type.Utf8]: "string";
  [Arrow.Type.LargeUtf8]: "string";
  [Arrow.Type.Utf8View]: "string";
  [Arrow.Type.Binary]: "binary";
  [Arrow.Type.LargeBinary]: "binary";
  [Arrow.Type.BinaryView]: "binary";
  [Arrow.Type.FixedSizeBinary]: "binary";
  [Arrow.Type.Int8]: "int8";
  [Arrow.Type.Int16]: "int16";
  [Arrow.Type.Int32]: "int32";
  [Arrow.Type.Int64]: "int64";
  [Arrow.Type.Uint8]: "int16";
  [Arrow.Type.Uint16]: "int32";
  [Arrow.Type.Uint32]: "int64";
  [Arrow.Type.Uint64]: "int64";
  [Arrow.Type.Float16]: "float32";
  [Arrow.Type.Float32]: "float32";
  [Arrow.Type.Float64]: "float64";
  [Arrow.Type.DateDay]: "date";
  [Arrow.Type.DateMillisecond]: "date";
  [Arrow.Type.TimestampSecond]: "timestamp";
  [Arrow.Type.TimestampMillisecond]: "timestamp";
  [Arrow.Type.TimestampMicrosecond]: "timestamp";
  [Arrow.Type.TimestampNanosecond]: "timestamp";
}

/**
 * The twin of `fieldsFromArrow`: `{ n: Uint8 }` gives `{ n: "int16" | null }`. It is `Unknown` if any part of the
 * table's type says too little, as `any`, `Int` and `Decimal` do.
 */
export type SchemaFromArrow<Columns> = true extends HasDynamicField<Columns> ? Unknown : FieldsFromArrow<Columns>;

type FieldsFromArrow<Columns> = {
  -readonly [K in keyof Columns as K extends number ? `${K}` : K]: TypeFromArrow<Columns[K]> | null;
};

type TypeFromArrow<T> = T extends { TType: infer Id extends keyof WidenedTypes }
  ? WidenedTypes[Id]
  : T extends { TType: Arrow.Type.Dictionary; dictionary: infer Value }
    ? TypeFromArrow<Value>
    : T extends { TType: Arrow.Type.Struct; dataTypes: infer Fields }
      ? FieldsFromArrow<Fields>
      : T extends Entries<infer Key, infer Value>
        ? MapOf<TypeFromArrow<Key>, TypeFromArrow<Value> | null>
        : T extends Items<infer Item>
          ? List<TypeFromArrow<Item> | null>
          : never;

type HasDynamicField<Columns> =
  true extends IsAny<Columns>
    ? true
    : string extends keyof Columns
      ? true
      : [keyof Columns] extends [never]
        ? true
        : { [K in keyof Columns]-?: IsDynamicType<Columns[K]> }[keyof Columns];

type IsDynamicType<T> = true extends IsAny<T> | IsUnion<T>
  ? true
  : T extends { TType: keyof WidenedTypes }
    ? IsUnion<T["TType"]>
    : T extends { TType: Arrow.Type.Dictionary; dictionary: infer Value }
      ? IsDynamicType<Value>
      : T extends { TType: Arrow.Type.Struct; dataTypes: infer Fields }
        ? HasDynamicField<Fields>
        : T extends Entries<infer Key, infer Value>
          ? IsDynamicType<Key> | IsDynamicType<Value>
          : T extends Items<infer Item>
            ? IsDynamicType<Item>
            : true;

interface Items<Item> {
  TType: Arrow.Type.List | Arrow.Type.LargeList | Arrow.Type.FixedSizeList;
  valueType: Item;
}

interface Entries<Key, Value> {
  TType: Arrow.Type.Map;
  keyType: Key;
  valueType: Value;
}
