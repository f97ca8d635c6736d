import { valueText } from "../../../schema/value.js";
import { exprOf } from "../../expression.js";
import { Refusal } from "../arguments.js";
import { parse, refusal, type Group, type Term } from "./pattern-syntax.js";

/** A regular expression as a node keeps it. */
export type PatternSettings = { source: string; flags: string };

/** A regular expression that every engine runs alike. */
export interface Pattern {
  readonly settings: PatternSettings;
  readonly root: Group;
}

// Limits of RE2, which DuckDB runs.
const maxRepeats = 1000;
const maxRanges = 100_000;
const maxGroupsUsed = 9;

export function patternOf(value: unknown): Pattern {
  if (!(value instanceof RegExp)) {
    const found = exprOf(value) ? "a column" : valueText(value);
    throw new Refusal(`Expected a regular expression such as /a+/, found ${found}: use new RegExp(text) for text`);
  }
  const [flag] = value.flags.replace(/[dgimsu]/g, "");
  if (flag !== undefined) throw refusal(`the flag ${flag}`, "use only g, i, m, s and u");
  const pattern = patternIn({ source: value.source, flags: value.flags });
  if (checkedSize(pattern.root, 1) > maxRanges) throw refusal("so many repeats of so large a class", "use + or *");
  return pattern;
}

export const patternIn = (settings: PatternSettings): Pattern => ({ settings, root: parse(settings) });

/** Refuses a pattern that can match empty text. Engines go on to the next match after such a one in different ways. */
export function nonEmpty(pattern: Pattern): Pattern {
  if (!matchesEmpty(pattern.root)) return pattern;
  throw new Refusal(
    `/${pattern.settings.source}/ can match empty text, so its matches cannot be counted off: use + for *`,
  );
}

/** The number of the group that a user names or numbers. */
export function groupIndex({ root, settings }: Pattern, wanted: unknown): number {
  const group = termsIn(root).find(
    (term) => term.kind === "group" && (typeof wanted === "string" ? term.name : term.index) === wanted,
  );
  if (group?.kind !== "group" || group.index === undefined) {
    throw new Refusal(
      `/${settings.source}/ has no group ${valueText(wanted)}: put parentheses around the part to keep`,
    );
  }
  // For group 1 of /(?:(a)|b)+/ in "ab", one engine gives "a" and another may give nothing.
  const isInRepeat = termsIn(root).some(
    (term) => term.kind === "repeat" && term.max > 1 && termsIn(term.term).indexOf(group) > 0,
  );
  if (!isInRepeat) return group.index;
  throw new Refusal(
    `Group ${valueText(wanted)} of /${settings.source}/ is inside a repeated group: use extractAll for each`,
  );
}

/** A replacement as plain texts and the numbers of groups. */
export function replacementParts(pattern: Pattern, replacement: string): (string | number)[] {
  const groups = termsIn(pattern.root).filter((term) => term.kind === "group" && term.index).length;
  const parts = replacement.split(/(\$(?:[$&`']|\d\d?|<[^>]*>))/).flatMap((part, index): (string | number)[] => {
    if (index % 2 === 0) return [part];
    const name = part.slice(1);
    if (name === "$") return ["$"];
    if (name === "&") return [0];
    if (name.startsWith("<")) return [groupIndex(pattern, name.slice(1, -1))];
    if (!(Number(name) > 0)) throw new Refusal(`A replacement cannot hold ${part}: use $& for the match, $$ for a $`);
    if (Number(name) <= groups) return [groupIndex(pattern, Number(name))];
    return [groupIndex(pattern, Number(name.slice(0, 1)) || Number(name)), name.slice(1)];
  });
  if (new Set(parts.filter((part) => typeof part === "number")).size <= maxGroupsUsed) return parts;
  throw new Refusal(`A replacement can use at most ${maxGroupsUsed} groups: replace in two steps`);
}

/** `term` and all that is inside it. */
export function termsIn(term: Term): Term[] {
  if (term.kind === "repeat") return [term, ...termsIn(term.term)];
  return term.kind === "group" ? [term, ...term.choices.flat().flatMap(termsIn)] : [term];
}

function matchesEmpty(term: Term): boolean {
  if (term.kind === "repeat") return term.min === 0 || matchesEmpty(term.term);
  return term.kind === "group" ? term.choices.some((terms) => terms.every(matchesEmpty)) : term.kind === "anchor";
}

const mayPreferShorter = (term: Term): boolean =>
  term.kind === "repeat" ? term.lazy : term.kind === "group" && term.choices.length > 1;

/** The number of ranges once RE2 has unrolled repeats such as {3}. The enclosing ones copy `term` so many `times`. */
function checkedSize(term: Term, times: number): number {
  if (times > maxRepeats) throw refusal(`more than ${maxRepeats} counted repeats`, "use + or *, and test length()");
  if (term.kind === "group") return term.choices.flat().reduce((sum, inner) => sum + checkedSize(inner, times), 0);
  if (term.kind !== "repeat") return times * (term.kind === "set" ? term.ranges.length : 1);
  // In /(a*)*/ JavaScript rejects an iteration that matches empty text, where the engines accept it.
  if (matchesEmpty(term.term) && (term.max > 1 || termsIn(term.term).some(mayPreferShorter))) {
    throw refusal("a repeated group that can match empty text", "make the group match at least one character");
  }
  return checkedSize(term.term, times * Math.max(1, term.max === Infinity ? term.min : term.max));
}
