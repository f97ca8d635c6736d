import {
  integers,
  isInteger,
  type Kind,
  nonNullName,
  primitive,
  typeText,
  withNullable,
  type DataType,
  type Integer,
  type Primitive,
} from "../schema/data-type.js";
import type { Input, TimesProblem } from "../schema/input.js";
import { parseTime } from "../schema/iso-time.js";
import type { Checked, Decimal, IsAny, IsUnion, NonNull, NonNullName, NullOf } from "../schema/static.js";
import { structDifference, type StructDifference } from "../schema/struct-difference.js";
import { unify, type Alike, type Unify } from "../schema/unify.js";
import {
  fieldValue,
  findMisfit,
  isDate,
  isList,
  isRecord,
  plainKind,
  valueText,
  withoutExponent,
} from "../schema/value.js";
import { invalid, literal, pathOf } from "./build.js";
import { exprOf, type Expression, type PlainType, type TypeOf } from "./expression.js";
import type { Expr } from "./node.js";

export const notAValue = "This is neither a column nor a plain value: give it a type with lit(value, type)";

const undefinedValue = "A value cannot be undefined: test it first, or give it a default";
type MayBeNull = "This value may be null: test it first, or give it a type, as in lit(x, nullable(type))";

/** The `Problem`, unless that is `notAValue` only because `O` may be undefined or null. */
export type OrMissing<O, Problem> = typeof notAValue extends Problem
  ? unknown extends O | Problem
    ? Problem
    : undefined extends O
      ? typeof undefinedValue
      : [null, true] extends [O, IsUnion<O>]
        ? MayBeNull
        : Problem
  : Problem;

const fraction = <N extends string, T extends string>(value: N, type: T) =>
  `${value} is not an ${type}: cast the column to float64 first` as const;

export const otherType = <Wanted extends string, Found extends string>(wanted: Wanted, found: Found) =>
  `Expected ${wanted}, found ${found}: cast one of them` as const;

export type OtherType<Wanted, Found> = StructDifference<
  Wanted,
  Found,
  ReturnType<typeof otherType<NonNullName<Wanted>, NonNullName<Found>>>
>;

type TwoTypes = "This value has one of several types, so the result has no one type: cast each choice to the same";

type Boxed<O> = O extends null | undefined ? never : [TypeOf<O>];

/** Why `flag ? c.int32 : c.int64` is no operand. At run time it is one of the two, so no check is needed. */
export type ChoiceProblem<O> = true extends IsUnion<Boxed<O>> ? (IsAny<O> extends true ? never : TwoTypes) : never;

/** The parameter for a column or a plain value that has the `Problem`, if any. */
export type Operand<O, Problem> = Checked<O, [Problem] extends [never] ? ChoiceProblem<O> : OrMissing<O, Problem>>;

/** `null` if the operand is a nullable column. */
export type NullIn<O> = O extends Expression ? NullOf<TypeOf<O>> : never;

/** The plain values that can take the type `T`. */
type PlainFor<T> = T extends Decimal ? Input<T> | number : Input<T>;

/** A number literal that is no integer, such as 1.5 or 1e-7. */
export type Fraction<O> = O extends number
  ? number extends O
    ? never
    : `${O}` extends `${bigint}`
      ? never
      : `${O}`
  : never;

/** Why the plain value `O` cannot take the type `T` of the column it meets. */
export type PlainProblem<T, O> = [O] extends [PlainFor<NonNull<T>>]
  ? [NonNull<T>, Fraction<O>] extends [Integer, string]
    ? [Fraction<O>] extends [never]
      ? never
      : ReturnType<typeof fraction<Fraction<O>, NonNullName<T>>>
    : TimesProblem<T, O>
  : [PlainType<O>] extends [never]
    ? typeof notAValue
    : OtherType<T, PlainType<O>>;

/** Why `O` is not a value of type `T`, nullability aside. */
export type OperandProblem<T, O> = O extends Expression
  ? Alike<T, TypeOf<O>> extends true
    ? never
    : OtherType<T, TypeOf<O>>
  : PlainProblem<T, O>;

/** The type that holds both `T` and the operand `O`. */
export type UnifyOperand<T, O> = [O] extends [Expression] ? Unify<T, TypeOf<O>> : T;

/** A literal of exactly `type`. */
export function typedLiteral(value: unknown, type: DataType): Expr {
  const misfit = findMisfit(value, type);
  // Plans are immutable, so a later change to the caller's array or Date must not reach this one.
  if (!misfit) return literal(snapshot(value, type), type);
  const found = valueText(misfit.value);
  const place = misfit.path === "" ? "" : ` at ${misfit.path}`;
  return invalid({
    message: misfit.sentence ?? `${found}${place} does not fit ${misfit.expected}: use a type that holds it`,
    expected: misfit.expected,
    found,
  });
}

/** A column as it is, or a plain value in the type it has alone. */
export function operand(value: unknown): Expr {
  const expr = exprOf(value);
  if (expr) return expr;
  const kind = plainKind(value);
  if (kind) return typedLiteral(value, primitive(kind));
  return invalid({ message: value === undefined ? undefinedValue : notAValue, found: valueText(value) });
}

/** A column as it is, or a plain value in the `type` of the column it meets. */
export function operandFor(type: DataType, value: unknown): Expr {
  const expr = exprOf(value);
  if (expr) return expr;
  const wanted = withNullable(type, false);
  if (typeof value === "number" && isInteger(type) && !Number.isInteger(value)) {
    return invalid({ message: fraction(String(value), type.kind), expected: type.kind, found: String(value) });
  }
  if (typeof value === "number" && type.kind === "decimal") return typedLiteral(positional(value), wanted);
  const kind = plainKind(value);
  if (!kind) {
    const misfit = findMisfit(value, wanted);
    return misfit && !misfit.sentence ? operand(value) : typedLiteral(value, wanted);
  }
  const takesType = kind === type.kind || alsoTakes[kind]?.includes(type.kind);
  return takesType ? typedLiteral(value, wanted) : mismatch(type, operand(value));
}

/** Beside its own, the types that a plain value can take. */
const alsoTakes: Partial<Record<Primitive, readonly Kind[]>> = {
  string: ["decimal", "date", "timestamp"],
  float64: [...integers, "float32"],
  timestamp: ["date"],
};

/** `OperandProblem` at run time: an operand that is alike to `type`, or a mistake. */
export function alikeOperand(type: DataType, value: unknown): Expr {
  const expr = operandFor(type, value);
  return expr.kind === "invalid" || unify(type, expr.type) ? expr : mismatch(type, expr);
}

export function mismatch(wanted: DataType, found: Expr): Expr {
  const column = pathOf(found);
  const message = structDifference(wanted, found.type) ?? otherType(nonNullName(wanted), nonNullName(found.type));
  return invalid({ message, column, expected: typeText(wanted), found: typeText(found.type) }, [found]);
}

/** The shortest digits that give the number back, without an exponent. */
export const positional = (value: number): string => withoutExponent(String(value)).replace(/\.$/, "");

function snapshot(value: unknown, type: DataType): unknown {
  if (value === undefined || value === null) return null;
  if (isDate(value)) return new Date(value);
  if (typeof value === "string" && (type.kind === "date" || type.kind === "timestamp")) {
    // Only an instant that no `Date` holds exactly stays text.
    const time = parseTime(value, type.kind);
    return time?.microseconds === 0 ? new Date(time.milliseconds) : value;
  }
  if (value instanceof Uint8Array) return Uint8Array.from(value);
  if (type.kind === "list" && isList(value)) return Array.from(value, (item) => snapshot(item, type.item));
  if (type.kind === "map" && value instanceof Map) {
    return new Map([...value].map(([key, item]) => [snapshot(key, type.key), snapshot(item, type.value)]));
  }
  if (type.kind !== "struct" || !isRecord(value)) return value;
  return Object.fromEntries(
    type.fields.map((field) => [field.name, snapshot(fieldValue(value, field.name), field.type)]),
  );
}
