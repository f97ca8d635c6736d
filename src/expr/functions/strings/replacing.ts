import type { Checked, List } from "../../../schema/static.js";
import { invalid } from "../../build.js";
import { exprOf } from "../../expression.js";
import type { Calls, Family } from "../../family.js";
import type { Expr } from "../../node.js";
import type { Operand } from "../../operand.js";
import { textArgument, type TextProblem } from "../arguments.js";
import { strict, type Strict } from "../result.js";
import { nonEmpty, patternOf, replacementParts, type PatternSettings } from "./pattern.js";
import { plainText, strings } from "./searching.js";

const notConstant = "The replacement for a regular expression is a plain string: use $1 to keep a group";

type TextOrRegExp<O> = Checked<O, TextProblem<Exclude<O, RegExp>>>;

type ReplacementProblem<S, R> = S extends RegExp ? (R extends string ? never : typeof notConstant) : TextProblem<R>;

type Replace<T, L> = <S, R>(
  search: TextOrRegExp<S>,
  replacement: Operand<R, ReplacementProblem<S, R>>,
) => Strict<"string", T, L, S | R>;

export interface Replacing<in out T, out L> {
  /** The parts between the occurrences of a text or a regular expression. An empty text splits into code points. */
  split<S>(separator: TextOrRegExp<S>): Strict<List<"string">, T, L, S>;
  /**
   * Replaces the first occurrence of a text or a regular expression, or every one under the `g` flag. After a regular
   * expression, `replacement` may hold `$1`, `$<name>`, `$&` and `$$`.
   */
  replace: Replace<T, L>;
  /** Replaces every occurrence of a text or a regular expression. */
  replaceAll: Replace<T, L>;
}

export type ReplacingCalls = Calls<keyof Replacing<never, never>> &
  Calls<"splitAtMatches", PatternSettings> &
  Calls<"replaceMatches", PatternSettings & { replacement: string; all: boolean }>;

const replace =
  (name: "replace" | "replaceAll") =>
  (self: Expr, search: unknown, replacement: unknown): Expr => {
    if (!(search instanceof RegExp)) {
      return strict(name, "string", [self, textArgument(search), textArgument(replacement)]);
    }
    if (typeof replacement !== "string") return invalid(notConstant, [self, exprOf(replacement) ?? self]);
    const all = name === "replaceAll" || search.global;
    const pattern = all ? nonEmpty(patternOf(search)) : patternOf(search);
    replacementParts(pattern, plainText(replacement, "A replacement"));
    return strict("replaceMatches", "string", [self], { ...pattern.settings, replacement, all });
  };

export const replacing: Family<Replacing<unknown, never>> = {
  on: (type) => type.kind === "string",
  methods: {
    split: (self, separator) =>
      separator instanceof RegExp
        ? strict("splitAtMatches", strings, [self], nonEmpty(patternOf(separator)).settings)
        : strict("split", strings, [self, textArgument(separator)]),
    replace: replace("replace"),
    replaceAll: replace("replaceAll"),
  },
};
