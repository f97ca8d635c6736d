import type { Range } from "../../../expr/functions/strings/code-points.js";
import { neverFailing } from "../../function-table.js";
import { classOf, extractionOf, regexOf, replacementOf, type RegexSyntax } from "../../functions/regex.js";

const word = "[0-9A-Z_a-z]";

/** Java tries a class's ranges one by one, so a large class such as that of all letters becomes a search tree. */
function set(ranges: readonly Range[]): string {
  if (ranges.length <= 16) return classOf(ranges);
  const half = Math.floor(ranges.length / 2);
  const split = ranges[half]?.[0] ?? 0;
  const [low, high] = [set(ranges.slice(0, half)), set(ranges.slice(half))];
  return `[[${classOf([[0, split - 1]])}&&${low}][${classOf([[split, 0x10ffff]])}&&${high}]]`;
}

// Java's own ^, $ and \b know other line ends and other letters, and differ between its versions.
const java: RegexSyntax = {
  anchors: {
    start: "\\A",
    end: "\\z",
    lineStart: "(?:\\A|(?<=\\n))",
    lineEnd: "(?=\\n|\\z)",
    wordBoundary: `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))`,
  },
  set,
};

export const regex = neverFailing({
  matches: (call, text) => `regexp_like(${text}, ${call.dialect.text(regexOf(call, java))})`,
  extract: (call, text) => {
    const pattern = call.dialect.text(extractionOf(call, java));
    return `CASE WHEN regexp_like(${text}, ${pattern}) THEN regexp_extract(${text}, ${pattern}, 1) END`;
  },
  extractAll: (call, text) => `regexp_extract_all(${text}, ${call.dialect.text(extractionOf(call, java))}, 1)`,
  // Spark replaces every match. To replace only the first, the pattern is anchored and preceded by a lazy `.*?`.
  replaceMatches: (call, text) => {
    const { regex: pattern, parts } = replacementOf(call, java);
    const { all } = call.settings;
    const replacement = (all ? parts : [0, ...parts]).map((part) =>
      typeof part === "number" ? `$${all ? part : part + 1}` : part.replace(/[\\$]|^\d/g, "\\$&"),
    );
    const args = [all ? pattern : `\\A((?s:.*?))${pattern}`, replacement.join("")].map(call.dialect.text);
    return `regexp_replace(${text}, ${args.join(", ")})`;
  },
  splitAtMatches: (call, text) => `split(${text}, ${call.dialect.text(regexOf(call, java))}, -1)`,
});
