import type { Last as AnyOne } from "ts-toolbelt/out/Union/Last.js";
import { fieldsOf, type Named } from "../expr/build.js";
import { nonNullName, typeText, type DataType } from "../schema/data-type.js";
import type { NonNull, NonNullName, NullOf } from "../schema/static.js";
import { structDifference, type StructDifference } from "../schema/struct-difference.js";
import { unify, type Alike, type Unify } from "../schema/unify.js";
import type { Checker } from "./checker.js";
import type { AsList, Listed } from "./columns.js";

// A list of columns that must be alike, and the type that holds them all.

const mixed = <Verb extends string, Name extends string, Found extends string, First extends string>(
  verb: Verb,
  name: Name,
  found: Found,
  first: First,
) => `${verb} needs columns of one type, but '${name}' is ${found}, not ${first}: cast it first` as const;

/** The types of the listed columns, as a union. */
export type TypesOf<S, List> = S[Extract<Listed<S, List>, keyof S>];

/** The type that the others are held against. The compiler knows no order of columns, so for a selector it is any. */
type FirstType<S, List> = AnyOne<NonNull<TypesOf<S, [AsList<List>[0]]>>>;

// The conditional drops the alias, which a hover would show and a declaration file could not name.
export type OneType<S, List, Types = TypesOf<S, List>> = [Types] extends [unknown]
  ? UnifyAll<FirstType<S, List>, NonNull<Types>> | NullOf<Types>
  : never;

type UnifyAll<SoFar, Rest, Next = AnyOne<Rest>> = [Rest] extends [never]
  ? SoFar
  : UnifyAll<Unify<SoFar, Next>, Exclude<Rest, Next>>;

export type MixedProblem<Verb extends string, S, List> = OtherType<Verb, S, FirstType<S, List>, Listed<S, List>>;

type OtherType<Verb extends string, S, First, K> = K extends keyof S & string
  ? Alike<First, S[K]> extends true
    ? never
    : StructDifference<First, S[K], ReturnType<typeof mixed<Verb, K, NonNullName<S[K]>, NonNullName<First>>>, `${K}.`>
  : never;

export function oneType(checker: Checker, columns: readonly Named[]): DataType {
  return fieldsOf(columns).reduce(({ type: common }, { name, type }) => {
    const both = unify(common, type);
    if (both) return { name, type: both };
    const message =
      structDifference(common, type, `${name}.`) ?? mixed(checker.verb, name, nonNullName(type), nonNullName(common));
    checker.refuse({ message, column: name, expected: typeText(common), found: typeText(type) });
    return { name, type: common };
  }).type;
}
