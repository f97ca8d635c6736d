import { isInteger, nonNullName, primitive, typeText, type Integer } from "../../schema/data-type.js";
import type { NonNull, NonNullName } from "../../schema/static.js";
import { isOptions, valueText, plainKind } from "../../schema/value.js";
import { invalid, pathOf } from "../build.js";
import { exprOf, type Expression, type PlainValue, type TypeOf } from "../expression.js";
import type { Expr } from "../node.js";
import { notAValue, operand, typedLiteral, type Operand } from "../operand.js";

// Arguments whose type does not depend on the column they meet: text, counts and indexes, names and options.

const unexpected = <Wanted extends string, Found extends string>(wanted: Wanted, found: Found) =>
  `Expected ${wanted}, found ${found}: cast it first` as const;

const notWhole = <N extends string>(value: N) => `${value} is no integer: round it first` as const;

const bareContainer = "An object or an array is no column: use struct({ … }) or array(…), or lit(value, type)";

/** Why `O` is neither a column nor a plain value that has a type of its own. */
export type ValueProblem<O> = O extends Expression | PlainValue
  ? never
  : O extends object
    ? typeof bareContainer
    : typeof notAValue;

export function valueArgument(value: unknown): Expr {
  const bare = typeof value === "function" || (typeof value === "object" && value !== null);
  return bare && !exprOf(value) && !plainKind(value) ? invalid(bareContainer) : operand(value);
}

/** Why `O` is not of one of `Types`, which a sentence calls `Wanted`. */
type KindProblem<O, Types, Wanted extends string> = [TypeOf<O>] extends [never]
  ? typeof notAValue
  : [NonNull<TypeOf<O>>] extends [Types]
    ? never
    : ReturnType<typeof unexpected<Wanted, NonNullName<Exclude<TypeOf<O>, Types>>>>;

export type TextProblem<O> = O extends string ? never : KindProblem<O, "string", "a string">;

type IntegerProblem<O> = O extends number
  ? number extends O
    ? never
    : `${O}` extends `${bigint}`
      ? never
      : ReturnType<typeof notWhole<`${O}`>>
  : KindProblem<O, Integer, "an integer">;

/** A string, or a column of strings. */
export type TextArgument<O> = Operand<O, TextProblem<O>>;

/** A whole number, or a column of integers. */
export type IntegerArgument<O> = Operand<O, IntegerProblem<O>>;

export type OptionalText<O> = Operand<O, TextProblem<Exclude<O, undefined>>>;
export type OptionalInteger<O> = Operand<O, IntegerProblem<Exclude<O, undefined>>>;

/** `KindProblem` at run time. */
function ofKind(value: unknown, accepts: (expr: Expr) => boolean, wanted: string): Expr {
  const expr = operand(value);
  if (expr.kind === "invalid" || accepts(expr)) return expr;
  const message = unexpected(wanted, nonNullName(expr.type));
  return invalid({ message, column: pathOf(expr), expected: wanted, found: typeText(expr.type) }, [expr]);
}

export const textArgument = (value: unknown): Expr => ofKind(value, ({ type }) => type.kind === "string", "a string");

export function integerArgument(value: unknown): Expr {
  if (typeof value !== "number") return ofKind(value, ({ type }) => isInteger(type), "an integer");
  if (!Number.isInteger(value)) return invalid({ message: notWhole(String(value)), found: String(value) });
  return typedLiteral(value, primitive(Math.abs(value) < 2 ** 31 ? "int32" : "int64"));
}

/** What is wrong with a pattern, a unit or an option: something that is fixed when the step is added. */
export class Refusal extends Error {}

/** What `make` gives, or the mistake that it throws as a `Refusal`. `args` keep their own problems. */
export function unlessRefused(args: readonly Expr[], make: () => Expr): Expr {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return invalid({ message: error.message, column: args[0] && pathOf(args[0]) }, args);
  }
}

export function oneOf<Choice extends string>(value: unknown, choices: readonly Choice[], what: string): Choice {
  const choice = choices.find((known) => known === value);
  if (choice !== undefined) return choice;
  throw new Refusal(`${valueText(value)} is no ${what}: use one of ${choices.join(", ")}`);
}

/** An object of options that has no keys but `names`. */
export function optionsOf(value: unknown, ...names: string[]): Readonly<Record<string, unknown>> {
  if (value === undefined) return {};
  if (!isOptions(value))
    throw new Refusal(`Expected options such as { ${names.join(", ")} }, found ${valueText(value)}`);
  for (const name of Object.keys(value)) oneOf(name, names, "option here");
  return value;
}
