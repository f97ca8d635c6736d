import type { Float, Integer } from "../schema/data-type.js";
import type { Decimal, List, MapOf, NonNull, NullOf } from "../schema/static.js";
import type { Expression } from "./expression.js";
import type { AnyAggregates, BooleanAggregates, NumberAggregates, ScalarAggregates } from "./functions/aggregates.js";
import type { Arithmetic } from "./functions/arithmetic.js";
import type { Casts } from "./functions/cast.js";
import type { ListMethods, MapMethods } from "./functions/collections/index.js";
import type { Equality, Ordering } from "./functions/comparison.js";
import type { DecimalMethods } from "./functions/decimals.js";
import type { JsonParsing, JsonWriting } from "./functions/json.js";
import type { Logic } from "./functions/logic.js";
import type { Nulls } from "./functions/nulls.js";
import type { NumberMethods } from "./functions/numbers.js";
import type { RealFunctions } from "./functions/real-functions.js";
import type { Statistics } from "./functions/statistics.js";
import type { BinaryMethods, StringMethods } from "./functions/strings/index.js";
import type { DateMethods, TimestampMethods } from "./functions/times/index.js";
import type { Windows } from "./functions/windows.js";
import type { Sortable } from "./sort-order.js";

/** A column of type `T`, with the methods of that type and no others. */
export type Column<T, L = "row"> = [T] extends [Integer | Float | null]
  ? NumberColumn<T, L>
  : [T] extends ["string" | null]
    ? StringColumn<T, L>
    : [T] extends ["boolean" | null]
      ? BooleanColumn<T, L>
      : [T] extends ["date" | null]
        ? DateColumn<T, L>
        : [T] extends ["timestamp" | null]
          ? TimestampColumn<T, L>
          : [T] extends [Decimal | null]
            ? DecimalColumn<T, L>
            : [T] extends ["binary" | null]
              ? BinaryColumn<T, L>
              : [T] extends [List | null]
                ? ListColumn<T, L>
                : [T] extends [MapOf | null]
                  ? MapColumn<T, L>
                  : [T] extends [object | null]
                    ? StructColumn<T, L>
                    : AnyColumn<T, L>;

/** What a verb's callback gets: the columns of `S` as properties. */
export type Columns<S> = { readonly [K in keyof S]: Column<S[K]> };

// `T` is invariant: a non-null column in a nullable one's place would make the static type differ from the schema.

export interface AnyColumn<in out T, out L>
  extends Expression<T, L>, Nulls<T, L>, AnyAggregates<T, L>, Windows<T, L>, JsonWriting<T, L> {}

interface ScalarColumn<in out T, out L>
  extends AnyColumn<T, L>, Equality<T, L>, Ordering<T, L>, Sortable<T, L>, Casts<T, L>, ScalarAggregates<T, L> {}

export interface BooleanColumn<in out T, out L> extends ScalarColumn<T, L>, Logic<T, L>, BooleanAggregates<T, L> {}

interface NumericColumn<in out T, out L>
  extends ScalarColumn<T, L>, Arithmetic<T, L>, RealFunctions<T, L>, NumberAggregates<T, L>, Statistics<T, L> {}

export interface NumberColumn<in out T, out L> extends NumericColumn<T, L>, NumberMethods<T, L> {}

export interface DecimalColumn<in out T, out L> extends NumericColumn<T, L>, DecimalMethods<T, L> {}

export interface StringColumn<in out T, out L> extends ScalarColumn<T, L>, StringMethods<T, L>, JsonParsing<T, L> {}

export interface BinaryColumn<in out T, out L> extends ScalarColumn<T, L>, BinaryMethods<T, L> {}

export interface DateColumn<in out T, out L> extends ScalarColumn<T, L>, DateMethods<T, L> {}

export interface TimestampColumn<in out T, out L> extends ScalarColumn<T, L>, TimestampMethods<T, L> {}

export interface ListColumn<in out T, out L> extends AnyColumn<T, L>, Equality<T, L>, ListMethods<T, L> {}

export interface MapColumn<in out T, out L> extends AnyColumn<T, L>, MapMethods<T, L> {}

export interface StructMethods<in out T, out L> extends AnyColumn<T, L>, Equality<T, L> {}

/** A struct has its fields as properties, and a field wins over a method of the same name. */
export type StructColumn<T, L> = ([keyof NonNull<T> & keyof StructMethods<T, L>] extends [never]
  ? StructMethods<T, L>
  : Omit<StructMethods<T, L>, keyof NonNull<T>>) & {
  readonly [K in keyof NonNull<T>]: Column<NonNull<T>[K] | NullOf<T>, L>;
};
