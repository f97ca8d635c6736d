import { limits } from "../../../schema/limits.js";
import { casts } from "../casts.js";
import { syntax } from "../syntax.js";

// Spark's parsers round long numbers, mistake 7 for "7", and ignore what follows the first value. So each scalar and key
// is first rewritten as a string that holds its own spelling behind a tag, and Spark only takes the structure apart.
//
// A node is what Spark then gives for a value, always as text:
//   `"t` and the content    for a string
//   a tab and the spelling  for a number, true, false or null
//   the rewritten JSON      for an array or an object

const { text } = syntax;

export const tags = { string: '"t', literal: "\t" };

// The quantifiers are possessive, because Java uses stack for each repetition of a greedy group.
const space = String.raw`[ \t\r\n]`;
const hex = "[0-9a-fA-F]";
const content = (unicode: string) => String.raw`(?:[^"\\\x00-\x1f]++|\\["\\/bfnrt]|${unicode})*+`;
const anyContent = content(String.raw`\\u${hex}{4}`);
const wellFormedContent = content(
  String.raw`\\u(?![dD][89a-fA-F])${hex}{4}|\\u[dD][89abAB]${hex}{2}\\u[dD][c-fC-F]${hex}{2}`,
);
const spelling = String.raw`-?(?:0|[1-9]\d*+)(?:\.\d++)?(?:[eE][+-]?\d++)?|true|false|null|NaN|-?Infinity`;
/** Before a colon, the rewriting would make a valid key of it. */
const literal = String.raw`(?:${spelling})(?![\w.+-]|${space}*+:)`;

/** Whether all tokens are valid, and the brackets pair up within the limit on nesting. */
function isWellSpelt(json: string): string {
  const upToBracket = String.raw`\G(?:${space}++|[,:]|"${anyContent}"|${literal})*+(?:([\[\]{}])|\z)`;
  const brackets = `regexp_replace(${json}, ${text(upToBracket)}, ${text("$1")})`;
  const paired = "(?:[{\\[]".repeat(limits.nesting) + "[]}])*+".repeat(limits.nesting);
  return casts.matches(brackets, paired);
}

/**
 * The replacement starts with a backslash, which escapes a string's own quote, or else the `t`. A string with half of a
 * surrogate pair gets the tag of a literal, and as that fits no type.
 */
function tagged(json: string): string {
  const scalar = String.raw`(")(${wellFormedContent})"|"(${anyContent})"|([\w.+-]++)`;
  return `regexp_replace(${json}, ${text(scalar)}, ${text(String.raw`"\\$1t$2$3$4"`)})`;
}

/** The nodes of an array's items. Null if the structure is not valid. */
export const itemsOf = (node: string): string => `from_json(${node}, 'ARRAY<STRING>')`;

/** A map of nodes, in which a key may come twice. */
export const membersOf = (node: string): string => `from_json(${node}, 'MAP<STRING, STRING>')`;

/** The nodes of the values in a text. It is valid JSON if there is just one. */
export const nodesIn = (json: string): string =>
  `CASE WHEN ${isWellSpelt(json)} THEN ${itemsOf(`concat('[', ${tagged(json)}, ']')`)} END`;

export const startsWith = (node: string, start: string): string => `startswith(${node}, ${text(start)})`;

/** The content of a string, or the spelling of a literal. */
export const untagged = (node: string): string => `substr(${node}, IF(${startsWith(node, tags.string)}, 3, 2))`;

/** A node as JSON again, for an error. `write` gives the JSON of a string. */
export function nodeJson(node: string, write: (text: string) => string): string {
  const scalar = String.raw`"\\t([^"]*+)"|(")\\"t(${anyContent}")`;
  const nested = `regexp_replace(${node}, ${text(scalar)}, ${text("$1$2$3")})`;
  const string = `WHEN ${startsWith(node, tags.string)} THEN ${write(untagged(node))}`;
  return `CASE ${string} WHEN ${startsWith(node, tags.literal)} THEN ${untagged(node)} ELSE ${nested} END`;
}
