import {
  piecesOf,
  type FormatField,
  type FormatSettings,
  type Piece,
  type Token,
} from "../../expr/functions/times/format.js";
import { columnOf } from "../data-errors.js";
import type { CallContext } from "../function-table.js";
import { asInt64, instantOf, microsIn, type ZonedCall } from "./clock.js";
import { escaped } from "./regex.js";
import { dayNames, monthNames, namesFor } from "./time-format.js";

// Each engine's parser accepts some malformed text, so a pattern decides what is valid and finds the fields.

const anyCase = (names: readonly string[]) =>
  names.map((name) => name.replace(/./g, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`)).join("|");

/** What a token matches, and its `width` in characters if that is fixed. */
function syntaxOf(token: Token, field: FormatField): { pattern: string; width?: number | undefined } {
  if (field === "weekday" || token.startsWith("MMM")) {
    const pattern = anyCase(namesFor(token, field === "month" ? monthNames : dayNames));
    return { pattern, width: token.length === 3 ? 3 : undefined };
  }
  if (field === "half") return { pattern: anyCase(["am", "pm"]), width: 2 };
  if (field === "year") return { pattern: `[0-9]{${token.length}}`, width: token.length };
  if (field === "fraction") return { pattern: `[0-9]{1,${token.length}}` };
  if (field === "offset") return { pattern: "Z|[+-](?:0[0-9]|1[0-7])(?::?[0-5][0-9]){0,2}" };
  const hours = token.startsWith("h") ? ["1[0-2]|0[1-9]", "[1-9]"] : ["2[0-3]|[01][0-9]", "[0-9]"];
  const others = { month: ["1[0-2]|0[1-9]", "[1-9]"], day: ["3[01]|[12][0-9]|0[1-9]", "[1-9]"], hour: hours };
  const [two, one] = field === "minute" || field === "second" ? ["[0-5][0-9]", "[0-9]"] : others[field];
  return token.length === 2 ? { pattern: `${two}`, width: 2 } : { pattern: `${two}|${one}` };
}

/** The pattern of the whole text, in which only the field `kept` is a group. */
const patternOf = (pieces: readonly Piece[], kept?: FormatField): string =>
  pieces
    .map((piece) =>
      typeof piece === "string"
        ? Array.from(piece, (character) => escaped(character.codePointAt(0) ?? 0)).join("")
        : `(${piece.field === kept ? "" : "?:"}${syntaxOf(piece.token, piece.field).pattern})`,
    )
    .join("");

type Found = Partial<Record<FormatField, { readonly token: Token; readonly text: string }>>;

/** The text of each field of a `text` that fits. A field at a fixed position is cut out without a second match. */
function fieldsOf({ dialect }: CallContext, pieces: readonly Piece[], text: string): Found {
  const found: Found = {};
  let place = 1;
  for (const piece of pieces) {
    const width = typeof piece === "string" ? Array.from(piece).length : syntaxOf(piece.token, piece.field).width;
    if (typeof piece !== "string") {
      const matched = `regexp_extract(${text}, ${dialect.text(`\\A${patternOf(pieces, piece.field)}\\z`)}, 1)`;
      const fixed = width !== undefined && !Number.isNaN(place);
      found[piece.field] = { token: piece.token, text: fixed ? `substr(${text}, ${place}, ${width})` : matched };
    }
    place += width ?? NaN;
  }
  return found;
}

function dateOf({ year, month, day }: Found): string {
  // As in POSIX, two digits are a year from 1969 to 2068.
  const century = year?.token === "yy" ? `CASE WHEN ${year.text} < '69' THEN '20' ELSE '19' END || ` : "";
  const numbers = monthNames.map((name, index) => `WHEN '${name.slice(0, 3).toLowerCase()}' THEN '${index + 1}'`);
  const named = month?.token.startsWith("MMM") && `CASE lower(substr(${month.text}, 1, 3)) ${numbers.join(" ")} END`;
  const parts = [century + (year?.text ?? "'1970'"), named || (month?.text ?? "'1'"), day?.text ?? "'1'"];
  return `TRY_CAST(concat(${parts.join(", '-', ")}) AS DATE)`;
}

const number = (text: string) => `TRY_CAST(${text} AS BIGINT)`;

function offsetMicros(call: CallContext, text: string): string {
  return call.let(`rpad(replace(${text}, ':', ''), 7, '0')`, (offset) => {
    const fields = [microsIn.hour, microsIn.minute, microsIn.second].map(
      (unit, index) => `${number(`substr(${offset}, ${2 + 2 * index}, 2)`)} * ${unit}`,
    );
    return `CASE WHEN substr(${offset}, 1, 1) = '-' THEN -1 ELSE 1 END * (${fields.join(" + ")})`;
  });
}

function timestampOf(call: ZonedCall, found: Found): string {
  const { clock } = call.dialect;
  const { hour, half, minute, second, fraction, offset } = found;
  const afternoon = half ? ` % 12 + CASE WHEN lower(${half.text}) = 'pm' THEN 12 ELSE 0 END` : "";
  const micros = [
    `${asInt64(clock.days(dateOf(found)))} * ${microsIn.day}`,
    hour && `(${number(hour.text)}${afternoon}) * ${microsIn.hour}`,
    minute && `${number(minute.text)} * ${microsIn.minute}`,
    second && `${number(second.text)} * ${microsIn.second}`,
    fraction && number(`rpad(${fraction.text}, 6, '0')`),
  ].filter((part) => part !== undefined);
  if (offset) return clock.fromMicros(`${micros.join(" + ")} - ${offsetMicros(call, offset.text)}`);
  return instantOf(call, clock.fromMicros(micros.join(" + ")));
}

export function tryParseTime(call: CallContext<FormatSettings>, text: string): string {
  const { dialect, type } = call;
  const pieces = piecesOf(call.settings.format, type.kind);
  const found = fieldsOf(call, pieces, text);
  const time = type.kind === "date" ? dateOf(found) : timestampOf(call, found);
  return `CASE WHEN ${dialect.casts.matches(text, patternOf(pieces))} THEN ${time} END`;
}

export function parseTime(call: CallContext<FormatSettings>, text: string): string {
  const { dialect, node, type } = call;
  const lenient = type.kind === "date" ? "tryParseDate" : "tryParseTimestamp";
  const reason = `{} is no ${type.kind} in the format ${call.settings.format}: ${lenient} gives null instead`;
  const failure = dialect.raise({ reason, column: columnOf(node), expected: type.kind, kind: "string" }, text);
  return `coalesce(${tryParseTime(call, text)}, CASE WHEN ${text} IS NOT NULL THEN ${failure} END)`;
}
