import type { IsUnion, Or } from "../schema/static.js";
import { isOptions } from "../schema/value.js";
import type { Offsets } from "./node.js";
import type { Fraction } from "./operand.js";
import { countProblem, isWhole, type CountProblem } from "./whole-number.js";

type Offset = number | "unbounded";

/** What an aggregate reads around the current row: so many rows, or the keys within such a distance. */
export type Frame = readonly [from: Offset, to: Offset] | { readonly preceding?: number; readonly following?: number };

const badOffsets =
  'rows is [from, to], each a literal whole number or "unbounded": for a computed size, use { preceding, following }';
const backwards = "rows is [from, to], and from cannot come after to: rows before the current one are negative";

type IsNegative<N> = `${N & number}` extends `-${string}` ? true : false;
type IsPositive<N> = N extends 0 | "unbounded" ? false : IsNegative<N> extends true ? false : true;

export type IsBackwards<From, To> = [From, To] extends [infer A extends number, infer B extends number]
  ? [`${A}`, `${B}`] extends [`-${infer X}`, `-${infer Y}`]
    ? IsFarther<Y, X>
    : true extends IsNegative<A> | IsNegative<B>
      ? IsNegative<B>
      : IsFarther<`${A}`, `${B}`>
  : false;

/** Of two numbers without a sign. Those with an exponent are left to the run time. */
type IsFarther<A extends string, B extends string> = `${A}${B}` extends `${string}e${string}`
  ? false
  : [AtPoint<A>, AtPoint<B>] extends [[infer WholeA, infer RestA], [infer WholeB, infer RestB]]
    ? WholeA extends WholeB
      ? IsLargerFraction<RestA, RestB>
      : IsLarger<WholeA, WholeB>
    : never;

type AtPoint<N> = N extends `${infer Whole}.${infer Rest}` ? [Whole, Rest] : [N, ""];

type IsLargerFraction<A, B> = [A, B] extends [`${infer X}${infer As}`, `${infer Y}${infer Bs}`]
  ? X extends Y
    ? IsLargerFraction<As, Bs>
    : IsLarger<X, Y>
  : A extends ""
    ? false
    : true;

/** Compares digits as text: the longer is larger, or else the first that differs decides. */
type IsLarger<A, B, SoFar = never> = [A, B] extends [`${infer X}${infer As}`, `${infer Y}${infer Bs}`]
  ? IsLarger<
      As,
      Bs,
      Or<SoFar, X extends Y ? never : "0123456789" extends `${string}${Y}${infer Rest}` ? Has<Rest, X> : never>
    >
  : [A, B] extends ["", ""]
    ? Or<SoFar, false>
    : A extends ""
      ? false
      : true;

type Has<Text, Digit extends string> = Text extends `${string}${Digit}${string}` ? true : false;

/** The offsets decide whether the result is nullable, so the compiler must know them. */
export type IsComputed<N> = true extends IsUnion<N> ? true : number extends N ? true : false;

export type FrameProblem<Rows> = Rows extends readonly [infer From, infer To]
  ? [IsComputed<From> | IsComputed<To>, Fraction<From | To>] extends [false, never]
    ? IsBackwards<From, To> extends true
      ? typeof backwards
      : never
    : typeof badOffsets
  : {
      [Side in keyof Rows & string]: Side extends "preceding" | "following"
        ? CountProblem<Side, Exclude<Rows[Side], undefined>, 0>
        : typeof badOffsets;
    }[keyof Rows & string];

/** Whether the frame leaves out the current row, and so may have no rows. */
export type CanBeEmpty<Rows> = Rows extends readonly [infer From, infer To]
  ? IsPositive<From> extends true
    ? true
    : To extends number
      ? IsNegative<To>
      : false
  : false;

export const canBeEmpty = ([from, to]: Offsets): boolean => from > 0 || to < 0;

/** The offsets of a `Frame`, or the sentence that says why it is none. */
export function frameOffsets(rows: unknown): Offsets | string {
  if (isOptions(rows) && Object.keys(rows).every((key) => key === "preceding" || key === "following")) {
    const { preceding = 0, following = 0 } = rows;
    const problem = countProblem("preceding", preceding, 0) ?? countProblem("following", following, 0);
    return problem ?? [-Number(preceding), Number(following)];
  }
  if (!Array.isArray(rows) || rows.length !== 2) return badOffsets;
  const [from, to] = [offset(rows[0], -Infinity), offset(rows[1], Infinity)];
  if (from === undefined || to === undefined) return badOffsets;
  return from > to ? backwards : [from, to];
}

const offset = (given: unknown, end: number): number | undefined =>
  given === "unbounded" ? end : isWhole(given) ? given : undefined;
