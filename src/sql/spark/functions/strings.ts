import { neverFailing } from "../../function-table.js";
import type { StringSyntax } from "../../functions/strings.js";
import { syntax } from "../syntax.js";

/** Spark breaks the text into lines. */
export const base64 = (bytes: string): string => `replace(base64(${bytes}), ${syntax.text("\r\n")}, '')`;

export const stringSyntax: StringSyntax = {
  characters: (text) => `regexp_extract_all(${text}, '(?s).', 0)`,
  // Spark splits at a regular expression, so each mark of punctuation is escaped.
  split: (text, separator) => String.raw`split(${text}, regexp_replace(${separator}, '\\p{Punct}', '\\\\\u00240'), -1)`,
  join: (list, separator) => `array_join(${list}, ${separator})`,
  fromBase64: (text) => `unbase64(${text})`,
};

export const strings = neverFailing({
  upper: (_, text) => `upper(${text})`,
  lower: (_, text) => `lower(${text})`,
  startsWith: (_, text, start) => `startswith(${text}, ${start})`,
  endsWith: (_, text, end) => `endswith(${text}, ${end})`,
  sha256: (_, value) => `sha2(${value}, 256)`,
  toBase64: (_, bytes) => base64(bytes),
});
