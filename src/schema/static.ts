import type { Float, Integer, Primitive } from "./data-type.js";

// Symbol keys cannot be mistaken for the fields of a struct. None of them exists at run time.
declare const digits: unique symbol;
declare const items: unique symbol;
declare const entries: unique symbol;
declare const unknownSchema: unique symbol;
declare const origin: unique symbol;

/** An exact number of `Precision` digits, `Scale` of them after the point. */
export interface Decimal<Precision extends number = number, Scale extends number = number> {
  readonly [digits]: [Precision, Scale];
}

/** A list of `Item`s. */
export interface List<Item = unknown> {
  readonly [items]: Item;
}

/** A map from scalar keys to values. */
export interface MapOf<Key = unknown, Value = unknown> {
  readonly [entries]: [Key, Value];
}

/** The static schema of a dataset whose columns are known only at run time. */
export interface Unknown {
  readonly [unknownSchema]: true;
}

/** Inside an operator: the caller's other columns, those of its struct at `Path`. */
export interface OtherColumns<Path = unknown> {
  readonly [origin]: Path;
}

export type Numeric = Integer | Float | Decimal;
export type Scalar = Primitive | Decimal;
export type NotStruct = Scalar | List | MapOf | OtherColumns | null;

/** `null` if `T` is nullable, otherwise nothing: `"int32" | NullOf<T>` is nullable when `T` is. */
export type NullOf<T> = T extends null ? null : never;
export type NonNull<T> = T extends null ? never : T;

export type IsAny<T> = 0 extends 1 & T ? true : false;
/** `true` for `1 | 2` and `boolean`, `false` for `1` and `any`, and never for never. */
export type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;
export type Same<A, B> = [A, B] extends [B, A] ? true : false;

/** The run-time `kind` of a static type. */
export type KindOf<T> = T extends Primitive
  ? T
  : T extends Decimal
    ? "decimal"
    : T extends List
      ? "list"
      : T extends MapOf
        ? "map"
        : T extends null | OtherColumns
          ? never
          : "struct";

/** A type as messages name it. A struct is just "struct": types cannot put its fields in order. */
export type TypeName<T> = null extends T ? `${NonNullName<T>} | null` : NonNullName<T>;

export type NonNullName<T> = T extends Primitive
  ? T
  : T extends Decimal<infer Precision, infer Scale>
    ? `decimal(${Precision}, ${Scale})`
    : T extends List<infer Item>
      ? `list<${TypeName<Item>}>`
      : T extends MapOf<infer Key, infer Value>
        ? `map<${TypeName<Key>}, ${TypeName<Value>}>`
        : T extends null
          ? never
          : "struct";

/**
 * A parameter's type: `Argument` when there is no problem, otherwise the sentence. The argument then fails to
 * match, so the compiler shows the sentence at that very place, and the result is still inferred.
 */
export type Checked<Argument, Problem> = [Problem] extends [never]
  ? Argument
  : // After a typo the compiler's error type stands in for the schema, and later steps should stay quiet.
    [unknown] extends [Problem]
    ? Argument
    : // A trip through a tuple drops the union's alias, which the error would show in place of the sentences.
      (Problem extends unknown ? [Problem] : never)[0] extends infer Sentences extends string
      ? Sentences
      : never;

/** A result type that no type argument is inferred from. Unlike `NoInfer` it leaves no trace in a hover. */
export type Final<T> = [T] extends [infer Same] ? Same : never;

/** The first of two problems. */
export type Or<First, Second> = [First] extends [never] ? Second : First;
