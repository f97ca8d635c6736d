import { columnOf } from "../data-errors.js";
import { functionTable, merged, neverFailing, type CallContext, type FunctionSql } from "../function-table.js";
import { asInt32, tryInt32, slice, smallConstant, unlessAnyNull } from "./positions.js";

/** The parts of string functions that engines spell differently. */
export interface StringSyntax {
  /** The list of a text's code points, each as a text. The text is not empty. */
  readonly characters: (text: string) => string;
  /** The separator is not empty, and the text may be. */
  readonly split: (text: string, separator: string) => string;
  readonly join: (list: string, separator: string) => string;
  readonly fromBase64: (text: string) => string;
}

/** In code points. Beyond it a text may pass the 2 GB that Arrow and Spark can hold. */
const maxTextLength = 2 ** 28;

function unlessTooLong({ dialect, node }: CallContext, length: string, sql: string): string {
  const failure = { reason: `${node.name} would make a text of {} characters`, column: columnOf(node) };
  return `CASE WHEN ${length} > ${maxTextLength} THEN ${dialect.raise(failure, `CAST(${length} AS DECIMAL(38, 0))`)} ELSE ${sql} END`;
}

const pad =
  (name: "lpad" | "rpad"): FunctionSql =>
  (call, text, length, fill) => {
    const padded = `${name}(${text}, ${tryInt32(length)}, ${fill})`;
    const safe = (smallConstant(call, 1) ?? Infinity) <= maxTextLength ? padded : unlessTooLong(call, length, padded);
    const sql = `CASE WHEN ${length} <= length(${text}) OR ${fill} = '' THEN ${text} ELSE ${safe} END`;
    return unlessAnyNull(call, [text, length, fill], sql);
  };

/** `ifEmpty` where the second argument is the empty text, and otherwise `sql`. */
function unlessEmpty({ node }: CallContext, search: string, sql: string, ifEmpty: string): string {
  const [, expr] = node.args;
  if (expr?.kind === "literal") return expr.value === "" ? ifEmpty : sql;
  return `CASE WHEN ${search} = '' THEN ${ifEmpty} ELSE ${sql} END`;
}

/** Most texts have nothing to trim, and a look at the ends is several times faster than DuckDB's `trim`. */
const trim =
  (side: string, ...ends: ("left" | "right")[]): FunctionSql =>
  (_, text, characters) => {
    const clean = ends.map((end) => `NOT contains(${characters}, ${end}(${text}, 1))`).join(" AND ");
    return `CASE WHEN ${clean} THEN ${text} ELSE trim(${side} ${characters} FROM ${text}) END`;
  };

const infallible = neverFailing({
  concat: (_, ...parts) => parts.join(" || "),
  length: (_, text) => asInt32(`length(${text})`),
  byteLength: (_, bytes) => asInt32(`octet_length(${bytes})`),
  md5: (_, value) => `md5(${value})`,
  sha1: (_, value) => `sha1(${value})`,
  trim: trim("BOTH", "left", "right"),
  trimStart: trim("LEADING", "left"),
  trimEnd: trim("TRAILING", "right"),
  slice: (call, text, ...bounds) =>
    slice(call, [text, ...bounds], `length(${text})`, (first, count) => `substr(${text}, ${first}, ${count})`),
  includes: (_, text, part) => `contains(${text}, ${part})`,
  indexOf: (call, text, part) =>
    unlessEmpty(call, part, asInt32(`instr(${text}, ${part}) - 1`), unlessAnyNull(call, [text], "0")),
  like: ({ dialect, settings: { pattern } }, text) => {
    // DuckDB has faster ways for a pattern without ESCAPE.
    return `${text} LIKE ${dialect.text(pattern)}${pattern.includes("\\") ? ` ESCAPE ${dialect.text("\\")}` : ""}`;
  },
  split: (call, text, separator) => {
    const { characters, split } = call.dialect.strings;
    const each = `CASE WHEN ${text} = '' THEN ${call.dialect.literal([], call.type)} ELSE ${characters(text)} END`;
    return unlessAnyNull(call, [text, separator], unlessEmpty(call, separator, split(text, separator), each));
  },
  replace: (call, text, search, replacement) => {
    const at = `instr(${text}, ${search})`;
    const replaced = `substr(${text}, 1, ${at} - 1) || ${replacement} || substr(${text}, ${at} + length(${search}))`;
    const first = `CASE WHEN ${at} > 0 THEN ${replaced} ELSE ${text} END`;
    const sql = unlessEmpty(call, search, first, `${replacement} || ${text}`);
    return unlessAnyNull(call, [text, search, replacement], sql);
  },
  replaceAll: (call, text, search, replacement) => {
    const { characters, join } = call.dialect.strings;
    const between = `CASE WHEN ${text} = '' THEN '' ELSE ${join(characters(text), replacement)} || ${replacement} END`;
    const everywhere = unlessAnyNull(call, [text], `${replacement} || ${between}`);
    return unlessEmpty(call, search, `replace(${text}, ${search}, ${replacement})`, everywhere);
  },
});

const fallible = functionTable({
  padStart: pad("lpad"),
  padEnd: pad("rpad"),
  repeat: (call, text, count) => {
    const length = `length(${text}) * CAST(${count} AS DOUBLE)`;
    const repeated = unlessTooLong(call, length, `repeat(${text}, ${tryInt32(count)})`);
    return unlessAnyNull(call, [text, count], `CASE WHEN ${count} < 1 OR ${text} = '' THEN '' ELSE ${repeated} END`);
  },
  // Each engine accepts some malformed text, so a pattern decides what is valid.
  fromBase64: ({ dialect, node }, text) => {
    const valid = `length(${text}) % 4 = 0 AND ${dialect.casts.matches(text, "[A-Za-z0-9+/]*={0,2}")}`;
    const failure = { reason: "{} is not base64", column: columnOf(node), expected: "base64", kind: "string" } as const;
    return `CASE WHEN ${valid} THEN ${dialect.strings.fromBase64(text)} WHEN ${text} IS NOT NULL THEN ${dialect.raise(failure, text)} END`;
  },
});

export const strings = merged(infallible, fallible);
