import {
  isNumeric,
  isScalar,
  isTime,
  nonNullName,
  orNull,
  sameType,
  withNullable,
  type DataType,
} from "../../schema/data-type.js";
import { typeFromSpec, type Stated, type Static, type TypeSpec } from "../../schema/declare.js";
import type { Checked, NonNull, NonNullName, NullOf, Numeric, Scalar, Final, Unknown } from "../../schema/static.js";
import { call, invalid, pathOf, retype } from "../build.js";
import type { Column } from "../column-types.js";
import type { Calls, Family } from "../family.js";
import type { Expr } from "../node.js";

const noCast = <From extends string, To extends string>(from: From, to: To) =>
  `There is no cast from ${from} to ${to}: only text converts to and from every scalar` as const;

/** Text converts to and from every scalar; the others convert within their group. */
type Group<T> = T extends Numeric | "boolean" ? "number" : T extends "date" | "timestamp" ? "time" : T;

type CastProblem<From, To> = [To] extends [Scalar]
  ? "string" extends From | To
    ? never
    : Group<From> extends Group<To>
      ? never
      : NoCast<From, To>
  : [To] extends [Unknown]
    ? never
    : NoCast<From, To>;

type NoCast<From, To> = ReturnType<typeof noCast<NonNullName<From>, NonNullName<To>>>;

type Cast<T, L, Null> = <const Spec extends TypeSpec>(
  type: Checked<Spec, CastProblem<NonNull<T>, NonNull<Static<Spec>>>>,
) => Final<Column<Stated<Spec> | Null, L>>;

export interface Casts<T, L> {
  /** Converts to `type`. A value that it cannot hold is a `DataError`. Float to integer truncates. */
  cast: Cast<T, L, NullOf<T>>;
  /** Converts to `type`, giving null for a value that it cannot hold. */
  tryCast: Cast<T, L, null>;
}

export type CastCalls = Calls<keyof Casts<never, never>>;

function group(type: DataType): string {
  if (isNumeric(type) || type.kind === "boolean") return "number";
  return isTime(type) ? "time" : type.kind;
}

const conversion =
  (name: keyof CastCalls) =>
  (self: Expr, spec: unknown): Expr => {
    const from = self.type;
    const to = orNull(typeFromSpec(name, spec), from.nullable || name === "tryCast");
    if (sameType(withNullable(from, to.nullable), to)) return retype(self, to);
    const converts = isScalar(to) && (from.kind === "string" || to.kind === "string" || group(from) === group(to));
    if (converts) return call(name, to, [self]);
    return invalid({ message: noCast(nonNullName(from), nonNullName(to)), column: pathOf(self) }, [self]);
  };

export const casts: Family<Casts<unknown, never>> = {
  on: isScalar,
  methods: { cast: conversion("cast"), tryCast: conversion("tryCast") },
};
