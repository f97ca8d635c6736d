import { codePointsOf } from "../../../expr/functions/strings/code-points.js";
import type { Dialect } from "../../dialect.js";
import { neverFailing, type CallContext } from "../../function-table.js";

// DuckDB maps each code point to one other, whatever is around it. Unicode's full rules, which JavaScript and Spark
// follow, differ for some two hundred letters; only a text that has one takes the slower way.

/** Letters whose case mappings came with Unicode 16 and 17, after DuckDB's tables. */
const recent = /[\u019b\u0264\u1c89\u1c8a\ua7cb-\ua7dc\u{10d50}-\u{10d85}\u{16ea0}-\u{16ed3}]/u;

/** Applies `change` to the letters that DuckDB maps differently. The most `common` of them gets a plain replace. */
function withRareLetters(dialect: Dialect, text: string, change: (letter: string) => string, common: string): string {
  const letters = codePointsOf("\\p{Changes_When_Casemapped}")
    .flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, index) => first + index))
    .map((point) => String.fromCodePoint(point))
    .filter((letter) => change(letter) !== letter && (recent.test(letter) || !/^.$/u.test(change(letter))));
  const rare = letters.filter((letter) => letter !== common);
  const changed = `string_split(${dialect.text(rare.map(change).join(" "))}, ' ')`;
  const one = `coalesce(${changed}[instr(${dialect.text(rare.join(""))}, letter)], letter)`;
  const each = `array_to_string(${dialect.mapItems(`string_split(${text}, '')`, "letter", one)}, '')`;
  const any = `regexp_matches(${text}, ${dialect.text(`[${rare.join("")}]`)})`;
  const most = rare.length === 0 ? text : `CASE WHEN ${any} THEN ${each} ELSE ${text} END`;
  return `replace(${most}, '${common}', '${change(common)}')`;
}

const fullUpper = (dialect: Dialect, text: string): string =>
  withRareLetters(dialect, text, (letter) => letter.toUpperCase(), "ß");

const cased = "\\p{Lu}\\p{Ll}\\p{Lt}ªºⅠ-ⅿⒶ-ⓩ🄰-🅉🅐-🅩🅰-🆉";
const ignorable =
  "\\p{Mn}\\p{Me}\\p{Cf}\\p{Lm}\\p{Sk}'.:·\u0387\u055f\u05f4‘’\u2024\u2027\ufe13\ufe52\ufe55\uff07\uff0e\uff1a";
const finalSigma = `([${cased}][${ignorable}]*)Σ([${ignorable}]*(?:[^${cased}${ignorable}]|$))`;

function fullLower(call: CallContext, text: string): string {
  const { dialect } = call;
  const ended = `regexp_replace(${text}, ${dialect.text(finalSigma)}, ${dialect.text("\\1ς\\2")}, 'g')`;
  const sigmas = `CASE WHEN contains(${text}, 'Σ') THEN ${ended} ELSE ${text} END`;
  return call.let(sigmas, (rest) => withRareLetters(dialect, rest, (letter) => letter.toLowerCase(), "İ"));
}

const unlessAscii = (text: string, sql: string) =>
  `CASE WHEN strlen(${text}) = length(${text}) THEN ${text} ELSE ${sql} END`;

export const letterCase = neverFailing({
  upper: ({ dialect }, text) => `upper(${unlessAscii(text, fullUpper(dialect, text))})`,
  lower: (call, text) => `lower(${unlessAscii(text, fullLower(call, text))})`,
});
