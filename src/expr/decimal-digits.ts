import type { Concat } from "ts-toolbelt/out/List/Concat.js";
import type { Longest } from "ts-toolbelt/out/List/Longest.js";
import type { Shortest } from "ts-toolbelt/out/List/Shortest.js";
import { decimalOf, type DataType, type DecimalType } from "../schema/data-type.js";
import { maxPrecision } from "../schema/declare.js";
import type { Decimal } from "../schema/static.js";

// The precision and scale of exact results. Types count with tuples: 2 is [0, 0].

type Count = 0[];
type Counting<N, SoFar extends Count = []> = SoFar["length"] extends N ? SoFar : Counting<N, [...SoFar, 0]>;
// `infer` states the constraint, which the compiler cannot work out through the recursion.
type CountTo<N> = Counting<N> extends infer Result extends Count ? Result : never;

const integerDigits = { int8: 3, int16: 5, int32: 10, int64: 19 } as const;

/** The digits after the point of an integer or a decimal type. */
type Scale<T> = T extends Decimal<number, infer S> ? CountTo<S> : [];

/** The digits before it. */
type WholeDigits<T> =
  T extends Decimal<infer P, number>
    ? CountTo<P> extends [...Scale<T>, ...infer Rest extends Count]
      ? Rest
      : []
    : T extends keyof typeof integerDigits
      ? CountTo<(typeof integerDigits)[T]>
      : [];

/** Past 38 digits the whole part is cut, not the scale, so a result is exact or overflows, and is never rounded. */
// The conditional drops the alias, so a hover shows `Decimal<…>`.
type DecimalOf<Before extends Count, After extends Count> = [Before] extends [unknown]
  ? Decimal<Shortest<Concat<Before, After>, CountTo<38>>["length"] & number, After["length"]>
  : never;

/** `true` for `Decimal<number, 2>`; never for `Decimal<10, 2>` and for integers. */
type HasDynamicDigits<T> = T extends Decimal<infer P, infer S> ? (number extends P | S ? true : never) : never;

export type ExactOperation = "plus" | "minus" | "times" | "mod";

/** `ExactResult<"times", Decimal<10, 2>, "int32">` is `Decimal<20, 2>`. */
export type ExactResult<Name, A, B> = [HasDynamicDigits<A | B>] extends [never]
  ? Name extends "times"
    ? DecimalOf<Concat<WholeDigits<A>, WholeDigits<B>>, Concat<Scale<A>, Scale<B>>>
    : DecimalOf<ResultDigits<Name, WholeDigits<A>, WholeDigits<B>>, Longest<Scale<A>, Scale<B>>>
  : Decimal;

/** A remainder fits the shorter operand, and a sum or a difference may carry one digit past the longer. */
type ResultDigits<Name, A extends Count, B extends Count> = Name extends "mod" ? Shortest<A, B> : [...Longest<A, B>, 0];

/** `Rounded<Decimal<10, 4>, 2>` is `Decimal<9, 2>`: 9.9999 needs one more digit before the point. */
export type Rounded<T, Digits extends number> = T extends Decimal
  ? [HasDynamicDigits<T>] extends [never]
    ? RoundedDecimal<T, Digits>
    : T
  : T;

type RoundedDecimal<T, Digits extends number> = `${Digits}` extends `-${string}`
  ? DecimalOf<Concat<WholeDigits<T>, [0]>, []>
  : `${Digits}` extends keyof Scale<T>
    ? DecimalOf<Concat<WholeDigits<T>, [0]>, CountTo<Digits>>
    : T;

/** The narrowest decimal for a union of integers and decimals: `"int8" | Decimal<4, 2>` gives `Decimal<5, 2>`. */
export type CommonDecimal<Types> = [HasDynamicDigits<Types>] extends [never]
  ? DecimalOf<Greatest<WholeDigits<Types>["length"]>, Greatest<Scale<Types>["length"]>>
  : Decimal;

type Greatest<Numbers, SoFar extends Count = []> = [Numbers] extends [SoFar["length"]]
  ? SoFar
  : Greatest<Exclude<Numbers, SoFar["length"]>, [...SoFar, 0]>;

/** Whether a product of the two would have more than 38 digits after the point. */
export type IsTooFine<A, B> = Concat<Scale<A>, Scale<B>> extends [...CountTo<39>, ...Count] ? true : false;

/** Whether the number or text `V` has more digits after the point than `T`: 1.075 has for `Decimal<10, 2>`. */
export type IsFinerThan<V extends string | number, T> = [HasDynamicDigits<T>] extends [never]
  ? `${V}` extends `${string}.${infer After}`
    ? HasDigitAfter<After, Scale<T>>
    : false
  : false;

/** Whether a digit other than 0 follows the first `Left` of `Text`: true for `<"075", [0, 0]>`. */
type HasDigitAfter<Text, Left> = Text extends `${infer Digit}${infer Rest}`
  ? Left extends [0, ...infer Fewer]
    ? HasDigitAfter<Rest, Fewer>
    : Digit extends "0"
      ? HasDigitAfter<Rest, []>
      : true
  : false;

export const scaleOf = (type: DataType): number => (type.kind === "decimal" ? type.scale : 0);

export function wholeDigits(type: DataType): number {
  const digits: Partial<Record<string, number>> = integerDigits;
  return type.kind === "decimal" ? type.precision - type.scale : (digits[type.kind] ?? maxPrecision);
}

export const withDigits = (whole: number, scale: number) => decimalOf(Math.min(whole + scale, maxPrecision), scale);

export function exactResult(name: ExactOperation, a: DataType, b: DataType): DecimalType {
  const [first, second] = [wholeDigits(a), wholeDigits(b)];
  if (name === "times") return withDigits(first + second, scaleOf(a) + scaleOf(b));
  const whole = name === "mod" ? Math.min(first, second) : Math.max(first, second) + 1;
  return withDigits(whole, Math.max(scaleOf(a), scaleOf(b)));
}

export const rounded = (type: DataType, digits: number): DataType =>
  digits >= scaleOf(type) ? type : withDigits(wholeDigits(type) + 1, Math.max(digits, 0));

/** The decimal that holds both. Its precision may be more than engines have. */
export function commonDecimal(a: DataType, b: DataType): DecimalType {
  const scale = Math.max(scaleOf(a), scaleOf(b));
  return decimalOf(Math.max(wholeDigits(a), wholeDigits(b)) + scale, scale);
}
