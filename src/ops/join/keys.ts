import { column } from "../../expr/column.js";
import { compare } from "../../expr/functions/comparison.js";
import type { Expr } from "../../expr/node.js";
import type { Scope } from "../../expr/scope.js";
import { equalityProblems, type EqualityProblem } from "../../schema/comparable.js";
import { fieldNamed, type DataType } from "../../schema/data-type.js";
import type { IsWideString } from "../../schema/dynamic.js";
import { missingPath, segmentsOf, type noSuchColumn, type Segments } from "../../schema/path.js";
import type { Or, Unknown } from "../../schema/static.js";
import { unify, type Alike } from "../../schema/unify.js";
import type { Draft } from "../draft.js";
import { differing, sides, type Differs } from "../match.js";

const nestedKey = <P extends string>(path: P) =>
  `'${path}' is nested, and only top-level keys join by name: use (l, r) => a condition` as const;

/** Why `K` is no column of one side. At run time `SchemaError` adds the side. For "" the names are completions. */
export type SideProblem<S, K extends string, Side extends string> = K extends keyof S
  ? never
  : S extends Unknown
    ? never
    : K extends ""
      ? Or<keyof S & string, ReturnType<typeof noSuchColumn<K>>>
      : `${MissingKey<S, K>} (on the ${Side} side)`;

type MissingKey<S, K extends string> = [Segments<S, K>] extends [never]
  ? ReturnType<typeof noSuchColumn<K>>
  : ReturnType<typeof nestedKey<K>>;

export type KeyProblem<S, R, K> = K extends string
  ? IsWideString<K> extends true
    ? never
    : K extends keyof S & keyof R
      ? KeyTypeProblem<K, S[K], R[K]>
      : Or<SideProblem<S, K, "left">, SideProblem<R, K, "right">>
  : never;

type KeyTypeProblem<K extends string, A, B> =
  Alike<A, B> extends true ? EqualityProblem<Record<K, A>> : Differs<K, A, B, typeof sides>;

/** The condition that the key `name` is equal on both sides; undefined after a problem. */
export function keyCondition(draft: Draft, left: Scope, right: Scope, name: string): Expr | undefined {
  const a = keyType(draft, left, name);
  const b = keyType(draft, right, name);
  if (!a || !b) return undefined;
  const problems = unify(a, b) ? equalityProblems([{ name, type: a }]) : [differing(name, a, b, sides)];
  draft.refuse(...problems);
  return problems.length > 0 ? undefined : compare("eq")(left.at([name]), column(right.at([name])));
}

export function keyType(draft: Draft, { input, side }: Scope, name: string): DataType | undefined {
  const type = fieldNamed(input.fields, name)?.type;
  if (type) return type;
  const isNested = segmentsOf(input.fields, name) !== undefined;
  draft.refuse({ ...(isNested ? { message: nestedKey(name), column: name } : missingPath(input.fields, name)), side });
  return undefined;
}
