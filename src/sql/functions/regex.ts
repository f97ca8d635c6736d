import type { Functions } from "../../expr/catalogue.js";
import type { Range } from "../../expr/functions/strings/code-points.js";
import type { Anchor, Term } from "../../expr/functions/strings/pattern-syntax.js";
import { patternIn, replacementParts, type PatternSettings } from "../../expr/functions/strings/pattern.js";
import type { CallContext } from "../function-table.js";

/** What differs between the regular expressions of RE2 and of Java. */
export interface RegexSyntax {
  readonly anchors: Readonly<Record<Anchor, string>>;
  /** A class of more than one code point. */
  readonly set: (ranges: readonly Range[]) => string;
}

/** A code point that stands for itself, in a class or outside one. */
export function escaped(point: number): string {
  const character = String.fromCodePoint(point);
  return /[\da-z]/i.test(character) ? character : `\\x{${point.toString(16)}}`;
}

export const classOf = (ranges: readonly Range[]): string =>
  `[${ranges.map(([first, last]) => (first === last ? escaped(first) : `${escaped(first)}-${escaped(last)}`)).join("")}]`;

/** The call's pattern, in which only the groups with the numbers in `kept` capture. 0 is the whole. */
export function regexOf(
  { settings }: CallContext<PatternSettings>,
  syntax: RegexSyntax,
  kept: readonly number[] = [],
): string {
  const write = (term: Term): string => {
    switch (term.kind) {
      case "anchor":
        return syntax.anchors[term.at];
      case "set": {
        const [range] = term.ranges;
        if (!range) return "[^\\x{0}-\\x{10ffff}]";
        return term.ranges.length === 1 && range[0] === range[1] ? escaped(range[0]) : syntax.set(term.ranges);
      }
      case "repeat": {
        const count = term.max === Infinity ? (["*", "+"][term.min] ?? `{${term.min},}`) : `{${term.min},${term.max}}`;
        return `${write(term.term)}${count}${term.lazy ? "?" : ""}`;
      }
      case "group": {
        const captures = term.index !== undefined && kept.includes(term.index);
        return `(${captures ? "" : "?:"}${term.choices.map((terms) => terms.map(write).join("")).join("|")})`;
      }
    }
  };
  return write(patternIn(settings).root);
}

/** The call's pattern, with the group that it extracts as the first and only one. */
export const extractionOf = (call: CallContext<Functions["extract"]>, syntax: RegexSyntax): string =>
  regexOf(call, syntax, [call.settings.group]);

/** The call's pattern, and its replacement as texts and the numbers, from 1, of that pattern's groups. */
export function replacementOf(call: CallContext<Functions["replaceMatches"]>, syntax: RegexSyntax) {
  const parts = replacementParts(patternIn(call.settings), call.settings.replacement);
  const kept = [...new Set(parts.filter((part) => typeof part === "number"))].sort((a, b) => a - b);
  return {
    regex: regexOf(call, syntax, kept),
    parts: parts.map((part) => (typeof part === "number" ? kept.indexOf(part) + 1 : part)),
  };
}
