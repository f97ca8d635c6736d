import { listOf, primitive } from "../../../schema/data-type.js";
import type { List, NullOf } from "../../../schema/static.js";
import { valueText } from "../../../schema/value.js";
import { call } from "../../build.js";
import type { PlainFunction } from "../../catalogue.js";
import type { BooleanColumn, ListColumn, StringColumn } from "../../column-types.js";
import { exprOf } from "../../expression.js";
import type { Calls, Family } from "../../family.js";
import type { Expr } from "../../node.js";
import { Refusal, textArgument, type TextArgument } from "../arguments.js";
import { strict, type Strict } from "../result.js";
import { groupIndex, nonEmpty, patternOf, type Pattern, type PatternSettings } from "./pattern.js";

type Search<R, T, L> = <O>(text: TextArgument<O>) => Strict<R, T, L, O>;

export interface Searching<in out T, out L> {
  /** Whether `text` occurs anywhere. */
  includes: Search<"boolean", T, L>;
  /** Whether it starts with `text`. */
  startsWith: Search<"boolean", T, L>;
  /** Whether it ends with `text`. */
  endsWith: Search<"boolean", T, L>;
  /** The code point, counted from 0, at which `text` first occurs; -1 if it does not. */
  indexOf: Search<"int32", T, L>;
  /** Whether all of it fits a SQL pattern: `%` is any text, `_` one code point, and a backslash escapes. */
  like(pattern: string): BooleanColumn<"boolean" | NullOf<T>, L>;
  /** Whether a regular expression matches anywhere. Anchor it with `^` and `$` to match all of the text. */
  matches(pattern: RegExp): BooleanColumn<"boolean" | NullOf<T>, L>;
  /** The first match of a regular expression, or its `group` by number or name; null if there is no match. */
  extract(pattern: RegExp, group?: number | string): StringColumn<"string" | null, L>;
  /** Every match of a regular expression, or the `group` of each by number or name. */
  extractAll(pattern: RegExp, group?: number | string): ListColumn<List<"string"> | NullOf<T>, L>;
}

export type SearchingCalls = Calls<"includes" | "startsWith" | "endsWith" | "indexOf"> &
  Calls<"like", { pattern: string }> &
  Calls<"matches", PatternSettings> &
  Calls<"extract" | "extractAll", PatternSettings & { group: number }>;

export const strings = listOf(primitive("string"));

/** A constant that an engine can hold. */
export function plainText(value: unknown, what: string): string {
  if (typeof value !== "string") {
    throw new Refusal(`${what} is a plain string, not ${exprOf(value) ? "a column" : valueText(value)}`);
  }
  if (/\p{Surrogate}/u.test(value)) throw new Refusal(`${what} holds half of a surrogate pair: write whole characters`);
  return value;
}

/** The same pattern, with a backslash only where every engine takes one. */
function likePattern(value: unknown): string {
  return plainText(value, "A like pattern").replace(/\\(.?)/gsu, (escape, character: string) => {
    if (character === "") throw new Refusal("A like pattern cannot end in a backslash: double it to match one");
    return "%_\\".includes(character) ? escape : character;
  });
}

const search = (name: PlainFunction, type: "boolean" | "int32") => (self: Expr, text: unknown) =>
  strict(name, type, [self, textArgument(text)]);

const withGroup = (pattern: Pattern, group: unknown) => ({ ...pattern.settings, group: groupIndex(pattern, group) });

export const searching: Family<Searching<unknown, never>> = {
  on: (type) => type.kind === "string",
  takes: { extract: 2, extractAll: 2 },
  methods: {
    includes: search("includes", "boolean"),
    startsWith: search("startsWith", "boolean"),
    endsWith: search("endsWith", "boolean"),
    indexOf: search("indexOf", "int32"),
    like: (self, pattern) => strict("like", "boolean", [self], { pattern: likePattern(pattern) }),
    matches: (self, regex) => strict("matches", "boolean", [self], patternOf(regex).settings),
    extract: (self, regex, group = 0) =>
      call("extract", primitive("string", true), [self], withGroup(patternOf(regex), group)),
    extractAll: (self, regex, group = 0) =>
      strict("extractAll", strings, [self], withGroup(nonEmpty(patternOf(regex)), group)),
  },
};
