import { neverFailing } from "../../function-table.js";
import type { StringSyntax } from "../../functions/strings.js";

/** Null items are left out. DuckDB's own function takes only a constant separator. */
export function join(list: string, separator: string): string {
  const prefixed = `list_transform(${list}, lambda part: ${separator} || part)`;
  return `substr(coalesce(list_aggregate(${prefixed}, 'string_agg', ''), ''), length(${separator}) + 1)`;
}

export const stringSyntax: StringSyntax = {
  characters: (text) => `string_split(${text}, '')`,
  split: (text, separator) => `string_split(${text}, ${separator})`,
  join,
  fromBase64: (text) => `from_base64(${text})`,
};

export const strings = neverFailing({
  startsWith: (_, text, start) => `starts_with(${text}, ${start})`,
  endsWith: (_, text, end) => `ends_with(${text}, ${end})`,
  sha256: (_, value) => `sha256(${value})`,
  toBase64: (_, bytes) => `to_base64(${bytes})`,
});
