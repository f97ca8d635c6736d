import { fieldNamed, namesOf, nonNullName, typeText, type DataType, type Fields } from "../schema/data-type.js";
import type { Problem } from "../schema/errors.js";
import { nearestNames } from "../schema/nearest.js";
import { isOther, ownFields, type OthersKey } from "../schema/others.js";
import type { FromPairs, Pair } from "../schema/pairs.js";
import type { NonNull, NonNullName, NotStruct, Same } from "../schema/static.js";
import { structDifference, type StructDifference } from "../schema/struct-difference.js";
import { unify, type Alike, type Unify } from "../schema/unify.js";

// Two schemas that must have the same attributes. `Sides` is what messages call them.

type Sides = readonly [first: string, second: string];

export const sides = ["left side", "right side"] as const;

const lacks = <Side extends string, P extends string>(side: Side, path: P) =>
  `The ${side} has no '${path}': add it there, or drop it from the other` as const;

const differs = <P extends string, A extends string, SideA extends string, B extends string, SideB extends string>(
  path: P,
  a: A,
  sideA: SideA,
  b: B,
  sideB: SideB,
) => `'${path}' is ${a} on the ${sideA} and ${b} on the ${sideB}: cast one of them` as const;

const unknownColumns = "One side may have columns that this operator does not know: select those that it needs first";

export type Differs<P extends string, A, B, Of extends Sides> = StructDifference<
  A,
  B,
  ReturnType<typeof differs<P, NonNullName<A>, Of[0], NonNullName<B>, Of[1]>>,
  `${P}.`
>;

export type MatchProblem<A, B, Of extends Sides, Prefix extends string = ""> =
  Same<A, B> extends true
    ? never
    : | ReturnType<typeof lacks<Of[1], `${Prefix}${Exclude<keyof A, keyof B> & string}`>>
      | ReturnType<typeof lacks<Of[0], `${Prefix}${Exclude<keyof B, keyof A> & string}`>>
      | (Same<NonNull<A[OthersKey & keyof A]>, NonNull<B[OthersKey & keyof B]>> extends true
          ? never
          : typeof unknownColumns)
      | EachProblem<A, B, Of, Prefix, keyof A & keyof B>;

type EachProblem<A, B, Of extends Sides, Prefix extends string, K> = K extends keyof A & keyof B & string
  ? Alike<A[K], B[K]> extends true
    ? never
    : [Extract<NonNull<A[K] | B[K]>, NotStruct>] extends [never]
      ? MatchProblem<NonNull<A[K]>, NonNull<B[K]>, Of, `${Prefix}${K}.`>
      : Differs<`${Prefix}${K}`, A[K], B[K], Of>
  : never;

/** The schema that holds the rows of both. */
export type United<A, B> = Same<A, B> extends true ? A : FromPairs<UnitedPairs<A, B, keyof A>>;

type UnitedPairs<A, B, K> = K extends keyof A ? Pair<K, K extends keyof B ? Unify<A[K], B[K]> : A[K]> : never;

export function differing(column: string, a: DataType, b: DataType, [first, second]: Sides): Problem {
  const message =
    structDifference(a, b, `${column}.`) ?? differs(column, nonNullName(a), first, nonNullName(b), second);
  return { message, column, expected: typeText(a), found: typeText(b) };
}

export function matchProblems(a: Fields, b: Fields, names: Sides, prefix = ""): Problem[] {
  const missing = (have: Fields, other: Fields, side: string) =>
    ownFields(have)
      .filter(({ name }) => !fieldNamed(other, name))
      .map(({ name }) => {
        const spare = namesOf(ownFields(other)).filter((one) => !fieldNamed(have, one));
        return { message: lacks(side, prefix + name), column: prefix + name, nearest: nearestNames(name, spare) };
      });
  const mistyped = ownFields(a).flatMap(({ name, type }) => {
    const other = fieldNamed(b, name)?.type;
    if (!other || unify(type, other)) return [];
    if (type.kind !== "struct" || other.kind !== "struct") return [differing(prefix + name, type, other, names)];
    return matchProblems(type.fields, other.fields, names, `${prefix}${name}.`);
  });
  const hidden = (fields: Fields) => JSON.stringify(namesOf(fields).filter(isOther).toSorted());
  const unknown = hidden(a) !== hidden(b) ? [{ message: unknownColumns }] : [];
  return [...missing(a, b, names[1]), ...missing(b, a, names[0]), ...mistyped, ...unknown];
}
