import { primitive } from "../../schema/data-type.js";
import type { Checked, Final, IsAny } from "../../schema/static.js";
import { postOrder } from "../../schema/utilities.js";
import { invalid, literal, test, whenValid } from "../build.js";
import type { BooleanColumn } from "../column-types.js";
import { column } from "../column.js";
import { condition, plainBoolean, type ConditionProblem } from "../condition.js";
import type { LevelOf } from "../expression.js";
import type { Expr } from "../node.js";
import type { NullIn } from "../operand.js";

// `flag && condition` gives a plain false too, and `text && condition` an empty text.
const plainFlag = `${plainBoolean}. For an optional one, write flag ? condition : undefined` as const;
const plainText = "Plain text is no condition: for an optional one, write text ? condition : undefined";
const notSpread = "An array is no condition: spread it, as in and(...conditions)";

type OptionalConditionProblem<C> = C extends null | undefined
  ? never
  : C extends boolean
    ? typeof plainFlag
    : C extends readonly unknown[]
      ? typeof notSpread
      : C extends string
        ? typeof plainText
        : ConditionProblem<C>;

type CheckedConditions<All> = {
  [I in keyof All]: Checked<All[I], IsAny<All[I]> extends true ? never : OptionalConditionProblem<All[I]>>;
};

/** A condition that may be absent counts as given: the schema may then lack the type's null, but never the reverse. */
type Connected<C> = Final<BooleanColumn<"boolean" | NullIn<C>, LevelOf<C>>>;

function optionalCondition(value: unknown): Expr[] {
  if (value === undefined || value === null) return [];
  if (typeof value === "boolean") return [invalid(plainFlag)];
  if (typeof value === "string") return [invalid(plainText)];
  return [Array.isArray(value) ? invalid(notSpread) : condition(value)];
}

const knownNesting = new WeakMap<Expr, number>();

/** How deep `and` and `or` of three or more conditions nest in `expr`; infinite if it calls the user's code. */
function nestingOf(expr: Expr): number {
  for (const node of postOrder([expr], (parent) => (knownNesting.has(parent) ? [] : parent.args))) {
    if (knownNesting.has(node)) continue;
    const isLong = node.kind === "call" && (node.name === "and" || node.name === "or") && node.args.length > 2;
    const own = node.kind === "udf" || node.kind === "sql" ? Infinity : Number(isLong);
    knownNesting.set(node, own + node.args.reduce((most, arg) => Math.max(most, knownNesting.get(arg) ?? 0), 0));
  }
  return knownNesting.get(expr) ?? 0;
}

/** The SQL of a call may repeat the conditions between its first and its last, so it can double with each level. */
const maxRepeatedNesting = 3;

/** One flat call, since engines fail on deep trees. A condition that must not be repeated ends a call of its own. */
function joined(name: "and" | "or", conditions: readonly Expr[]): Expr {
  let run: Expr[] = [];
  for (const one of conditions) {
    run.push(one);
    if (run.length > 1 && nestingOf(one) > maxRepeatedNesting) run = [test(name, ...run)];
  }
  const [first = literal(name === "and", primitive("boolean")), second] = run;
  return second ? test(name, ...run) : first;
}

function connect(name: "and" | "or", values: readonly unknown[]): Expr {
  const conditions = values.flatMap(optionalCondition);
  return whenValid(conditions, () => joined(name, conditions));
}

/** True if all `conditions` are, or there are none. `undefined` and `null` are skipped, for optional filters. */
export function and<All extends readonly unknown[]>(...conditions: CheckedConditions<All>): Connected<All[number]> {
  return column(connect("and", conditions));
}

/** True if any of `conditions` is, and false if there are none. `undefined` and `null` are skipped. */
export function or<All extends readonly unknown[]>(...conditions: CheckedConditions<All>): Connected<All[number]> {
  return column(connect("or", conditions));
}
