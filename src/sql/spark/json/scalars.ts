import { decimalOf, isNumeric, type DataType } from "../../../schema/data-type.js";
import { tryCastTo } from "../../convert.js";
import { casts } from "../casts.js";
import { exactNumber, timeFromText } from "../from-text.js";
import { syntax } from "../syntax.js";
import { startsWith, tags, untagged } from "./nodes.js";

// The twin of the converters in text/scalars.ts.

const { text } = syntax;
const { matches } = casts;
const tryCast = (sql: string, type: DataType) => tryCastTo(syntax, sql, type);

const eitherTag = `(?:${tags.string}|${tags.literal})`;
const digits = String.raw`(?:\d++\.?\d*+|\.\d++)`;
const exactDigits = String.raw`(?:[+-]?${digits}|-?${digits}[eE][+-]?\d{1,3})`;
/** The bits that the padding leaves over are zero. */
const base64 = "(?:[A-Za-z0-9+/]{4})*+(?:[A-Za-z0-9+/][AQgw]==|[A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=)?";
/** What JavaScript's `trim` removes. */
const spaces =
  "\t\n\v\f\r \u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff";

/** The value of a node, or null if it is null or does not fit. */
export function scalarOf(node: string, type: DataType): string {
  const content = untagged(node);
  const when = (pattern: string, value: string) => `WHEN ${matches(node, pattern)} THEN ${value}`;
  const ifString = (value: string) => `CASE WHEN ${startsWith(node, tags.string)} THEN ${value} END`;
  // Spark finds no room for a zero with a large exponent.
  const exact = (to: DataType) =>
    `IF(${matches(content, "-?[0.]++[eE].*")}, ${tryCast("0", to)}, ${exactNumber(content, to)})`;
  switch (type.kind) {
    case "string":
      return ifString(content);
    case "boolean":
      return `CASE ${node} WHEN ${text(`${tags.literal}true`)} THEN true WHEN ${text(`${tags.literal}false`)} THEN false END`;
    case "binary":
      return `CASE ${when(tags.string + base64, `unbase64(${content})`)} END`;
    case "date":
    case "timestamp": {
      const lowered = `lower(btrim(${content}, ${text(spaces)}))`;
      return ifString(timeFromText(content, lowered, type));
    }
    case "float32":
    case "float64": {
      const value = tryCast(content, type);
      const finite = `CASE WHEN abs(${value}) < ${syntax.literal(Infinity, type)} THEN ${value} END`;
      const number = String.raw`${tags.literal}-?${digits}(?:[eE][+-]?\d++)?`;
      return `CASE ${when(number, finite)} ${when(`${eitherTag}(?:NaN|-?Infinity)`, value)} END`;
    }
    case "decimal":
      return `CASE ${when(eitherTag + exactDigits, exact(type))} END`;
    default: {
      const plain = when(String.raw`${tags.literal}-?\d{1,18}`, tryCast(content, type));
      return `CASE ${plain} ${when(tags.literal + exactDigits, tryCast(exact(decimalOf(19, 0)), type))} END`;
    }
  }
}

/** JSON quotes every key, also one that stands for a number or a boolean. */
export function keyNode(key: string, type: DataType): string {
  if (!isNumeric(type) && type.kind !== "boolean") return key;
  const isLiteral = matches(key, String.raw`${tags.string}(?:-?\d[\d.eE+-]*+|true|false)`);
  return `IF(${isLiteral}, concat(${text(tags.literal)}, ${untagged(key)}), ${key})`;
}
