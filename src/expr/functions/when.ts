import { withNullable } from "../../schema/data-type.js";
import { refuseExtra } from "../../schema/extra-arguments.js";
import type { Or, Final } from "../../schema/static.js";
import {
  alternatives,
  type AlternativeProblem,
  type Common,
  type onlyNulls,
  type WithColumn,
  type WithPlain,
} from "../alternatives.js";
import { call, whenValid } from "../build.js";
import type { Column } from "../column-types.js";
import { column } from "../column.js";
import { condition, type ConditionProblem } from "../condition.js";
import type { LevelOf } from "../expression.js";
import type { Calls } from "../family.js";
import type { Expr } from "../node.js";
import type { NullIn, Operand } from "../operand.js";
import { markUsed } from "../truthiness/watch.js";

const oneBranch = { repair: "go on with .when(…) or .otherwise(…)" };

type MayBeNull<V> = V extends null ? null : NullIn<V>;

export interface Branches<in out T, in out Plain, in out Null, in out L> {
  /** One more branch, for the rows that no earlier one took. */
  when<const C, const V>(
    condition: Operand<C, ConditionProblem<C>>,
    value: Operand<V, AlternativeProblem<T, Plain, V>>,
  ): Final<When<WithColumn<T, V>, WithPlain<Plain, V>, Null | MayBeNull<V>, L | LevelOf<C | V>>>;
  /** The value for the rows that no branch took. The result is non-null if every branch is. */
  otherwise<const V>(
    value: Operand<V, Or<AlternativeProblem<T, Plain, V>, [T | Plain | V] extends [null] ? typeof onlyNulls : never>>,
  ): Final<Column<Common<WithColumn<T, V>, WithPlain<Plain, V>> | Null | MayBeNull<V>, L | LevelOf<V>>>;
}

/** It is a column already, once a branch has given it a type. */
type When<T, Plain, Null, L> = [T | Plain] extends [never]
  ? Branches<T, Plain, Null, L>
  : Branches<T, Plain, Null, L> & Column<Common<T, Plain> | null, L>;

/**
 * `value` where `condition` is true. Go on with `.when(…)` and end with `.otherwise(…)`, without which the other rows
 * are null. All values have one type, and a branch is computed only for the rows that take it.
 */
export function when<const C, const V>(
  condition: Operand<C, ConditionProblem<C>>,
  value: Operand<V, AlternativeProblem<never, never, V>>,
): Final<When<WithColumn<never, V>, WithPlain<never, V>, MayBeNull<V>, LevelOf<C | V>>> {
  refuseExtra("when", when, arguments, oneBranch);
  return branches([condition], [value]);
}

export type WhenCalls = Calls<"when">;

function branches<Result>(tests: readonly unknown[], values: readonly unknown[]): Result {
  const next: Readonly<Record<string | symbol, unknown>> = {
    when: function when(test: unknown, value: unknown) {
      refuseExtra("when", when, arguments, oneBranch);
      return branches([...tests, test], [...values, value]);
    },
    otherwise: function otherwise(value: unknown) {
      refuseExtra("otherwise", otherwise, arguments);
      return column(choice(tests, [...values, value]));
    },
  };
  const expr = choice(tests, values);
  const open = column<object>(expr);
  return new Proxy(open, {
    get(_, key) {
      markUsed(expr);
      return Object.hasOwn(next, key) ? next[key] : Reflect.get(open, key);
    },
  }) as Result;
}

/** A last value without a test is the one of `otherwise`. */
function choice(tests: readonly unknown[], values: readonly unknown[]): Expr {
  const results = alternatives(values);
  const args = results.flatMap((result, index) =>
    index < tests.length ? [condition(tests[index]), result] : [result],
  );
  const nullable = results.length === tests.length || results.some(({ type }) => type.nullable);
  const { type } = results.reduce((first) => first);
  return whenValid(args, () => call("when", withNullable(type, nullable), args));
}
