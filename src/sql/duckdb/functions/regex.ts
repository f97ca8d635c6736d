import { patternIn, termsIn, type PatternSettings } from "../../../expr/functions/strings/pattern.js";
import { neverFailing, type CallContext } from "../../function-table.js";
import { classOf, extractionOf, regexOf, replacementOf, type RegexSyntax } from "../../functions/regex.js";

const re2: RegexSyntax = {
  anchors: { start: "\\A", end: "\\z", lineStart: "(?m:^)", lineEnd: "(?m:$)", wordBoundary: "\\b" },
  set: classOf,
};

/** Letters as `regexOf` writes them, perhaps tied to the start or the end of the text. */
const plainText = /^\(\?:(?:\\A)?(?:[\da-zA-Z]|\\x\{\w+\})+(?:\\z)?\)$/;

/**
 * The optimizer turns a simple pattern into LIKE, and drops the anchors inside it: `US$5` would match "US5". That is
 * right for plain text, where it lets a scan skip data. Any other pattern goes into a group, which it leaves alone.
 */
function matches(call: CallContext<PatternSettings>, text: string): string {
  const pattern = regexOf(call, re2);
  return `regexp_matches(${text}, ${call.dialect.text(plainText.test(pattern) ? pattern : `(${pattern})`)})`;
}

export const regex = neverFailing({
  matches,
  extract: (call, text) => {
    const pattern = call.dialect.text(extractionOf(call, re2));
    return `CASE WHEN ${matches(call, text)} THEN regexp_extract(${text}, ${pattern}, 1) END`;
  },
  // A group that takes no part in a match comes as a null.
  extractAll: (call, text) => {
    const found = `regexp_extract_all(${text}, ${call.dialect.text(extractionOf(call, re2))}, 1)`;
    return call.settings.group === 0 ? found : call.dialect.mapItems(found, "part", "coalesce(part, '')");
  },
  replaceMatches: (call, text) => {
    const { regex: pattern, parts } = replacementOf(call, re2);
    const replacement = parts.map((part) => (typeof part === "number" ? `\\${part}` : part.replaceAll("\\", "\\\\")));
    const args = [pattern, replacement.join(""), ...(call.settings.all ? ["g"] : [])].map(call.dialect.text);
    return `regexp_replace(${text}, ${args.join(", ")})`;
  },
  splitAtMatches: (call, text) => {
    const pattern = call.dialect.text(regexOf(call, re2));
    const anchored = termsIn(patternIn(call.settings).root).some(({ kind }) => kind === "anchor");
    if (!anchored) return `string_split_regex(${text}, ${pattern})`;
    // `string_split_regex` lets ^ match again after each match. No text holds its own hash, so it can separate.
    const mark = `'#' || md5(${text})`;
    return `string_split(regexp_replace(${text}, ${pattern}, ${mark}, 'g'), ${mark})`;
  },
});
