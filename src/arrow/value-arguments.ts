import type { RepeatedIn, Twice } from "../ops/repeated.js";
import type { HasDynamicPath } from "../schema/dynamic.js";
import type { ColumnPair, noColumns, Refused, StructOf } from "../schema/infer.js";
import type {
  FieldOf,
  Inherited,
  Input,
  InputProblem,
  ItemOf,
  MarkedTimes,
  OptionalIfNull,
  TimesProblem,
} from "../schema/input.js";
import type { Time } from "../schema/iso-time.js";
import type { KeyName } from "../schema/pairs.js";
import type { Checked, Decimal, List, Or, Unknown } from "../schema/static.js";

// The first parameter of `fromRows`, `fromColumns` and `fromTuples`. `Given` is the type of the argument.

/**
 * `Usual`, unless there is something `Instead`. The lookup takes arguments even while `Instead` is generic, which a
 * conditional type would not. `Given` is `never` where the call names its type arguments.
 */
type Parameter<Given, Usual, Instead> = [Given] extends [never]
  ? Usual
  : { usual: Usual }[[Instead] extends [never] ? "usual" : never] | Instead;

type IsWrittenOut<Given> = unknown extends Given
  ? false
  : [Given] extends [readonly [unknown, ...unknown[]]]
    ? true
    : false;

/**
 * In an array that is written out, the compiler underlines the wrong value, if it is matched with an array of `Item`s.
 * Any other iterable gets the sentence of its `Problem`. `Times` has the places where text must be a time.
 */
type Stricter<Given, Item, Times, Problem> =
  IsWrittenOut<Given> extends true
    ? [TimesProblem<List<Times>, Given>] extends [never]
      ? readonly Item[]
      : MarkedTimes<List<Times>, Given>
    : unknown extends Given
      ? never
      : Checked<never, Or<Problem, TimesProblem<List<Times>, Given>>>;

type StricterValues<T, Given, Path extends string> = Stricter<
  Given,
  Input<T>,
  T,
  IsWrittenOut<Given> extends true ? never : InputProblem<T, ItemOf<Given>, Path>
>;

export type RowsFor<S, Given> = Parameter<
  Given,
  readonly Input<S>[] | Iterable<Input<S>>,
  StricterValues<S, Given, "">
>;

type Columns<S, Keys = OptionalIfNull<S>> = S extends Unknown
  ? Readonly<Record<string, Iterable<unknown>>>
  : {
      readonly [K in keyof Keys]:
        | readonly Input<S[K & keyof S]>[]
        | (Iterable<Input<S[K & keyof S]>> & object)
        | (null extends S[K & keyof S] ? Inherited<K, null> | undefined : never);
    };

type StricterColumn<S, Given, K> = K extends keyof S & string
  ? IsWrittenOut<FieldOf<Given, K>> extends true
    ? [TimesProblem<List<S[K]>, FieldOf<Given, K>>] extends [never]
      ? never
      : MarkedTimes<List<S[K]>, FieldOf<Given, K>>
    : StricterValues<S[K], FieldOf<Given, K>, K>
  : never;

export type ColumnsFor<S, Given> = Parameter<
  Given,
  Columns<S>,
  [StricterColumn<S, Given, keyof S>] extends [never]
    ? never
    : { [K in keyof Given]: Or<StricterColumn<S, Given, KeyName<K>>, unknown> }
>;

/** A static schema has no order, so a cell of a tuple may be a value of any column. */
type Cell<S> = S extends Unknown ? unknown : Input<S[keyof S]>;

/** So text has to be a time only if no column takes other text. */
type TimeCell<T> = [Extract<T, "string" | Decimal>] extends [never]
  ? "timestamp" extends T
    ? "timestamp"
    : Extract<T, Time>
  : never;

type CellsProblem<S, Tuple> = [Tuple] extends [readonly Cell<S>[]]
  ? never
  : "Each tuple is an array of values that the schema's columns take: convert the values, or change the schema";

export type TuplesFor<S, Given> = Parameter<
  Given,
  readonly (readonly Cell<S>[])[] | Iterable<readonly Cell<S>[]>,
  Stricter<Given, readonly Cell<S>[], List<TimeCell<S[keyof S]>>, CellsProblem<S, ItemOf<Given>>>
>;

/** The schema of tuples whose columns have these names, or `Unknown`, or why there is none. */
export type InferTuples<Tuples, Names extends readonly string[], Tuple = ItemOf<Tuples>> = unknown extends Tuple
  ? Unknown
  : [Tuple] extends [never]
    ? Refused<typeof noColumns>
    : [Tuple] extends [readonly unknown[]]
      ? true extends HasDynamicPath<{}, Names> | (Names extends readonly [] ? true : false)
        ? Unknown
        : TuplesByPlace<Tuple, Names, Tuples>
      : Refused<OneForEach>;

type OneForEach = "Each tuple is an array with one value for each name: check their number";

// The type `(string | number)[]` does not tell which place has which.
type TuplesByPlace<
  Tuple extends readonly unknown[],
  Names extends readonly string[],
  All,
> = number extends Tuple["length"]
  ? StructOf<PlacePairs<Tuple, Names, All>> extends infer Found
    ? [Extract<Found, Refused>] extends [never]
      ? Found
      : Unknown
    : never
  : [Tuple["length"]] extends [Names["length"]]
    ? StructOf<PlacePairs<Tuple, Names, All>>
    : Refused<OneForEach>;

type PlacePairs<Tuple extends readonly unknown[], Names extends readonly string[], All> = {
  [I in keyof Names]: ColumnPair<Names[I], I extends keyof Tuple ? Tuple[I] : Tuple[number], All>;
}[number];

export const noNames = 'fromTuples takes a schema or the names of the columns, as in ["id", "total"]';

export type NamesProblem<Names extends readonly string[]> = Names extends readonly []
  ? typeof noNames
  : HasDynamicPath<{}, Names> extends true
    ? never
    : Twice<RepeatedIn<Names>>;

/** The parameter of values without a schema, for which inference has `Found` this. */
export type CheckedInferred<Given, Found> = Checked<Given, Extract<Found, Refused>[0]>;

export type InferredSchema<Found> = [Extract<Found, Unknown | Refused>] extends [never] ? Found : Unknown;
