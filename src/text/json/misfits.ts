import { isNumeric, isTime, typeText, type DataType } from "../../schema/data-type.js";
import { didYouMean, nearestNames } from "../../schema/nearest.js";
import type { Column } from "./columns.js";

/** A value that its column cannot hold. */
export interface Misfit {
  /** A path such as `tags[].name`. */
  readonly column: string;
  readonly line: number;
  readonly expected: string;
  /** Its JSON text. Undefined for a key that is missing. */
  readonly value: string | undefined;
  readonly reason: string;
}

const mayBeMissing = "declare the column nullable if values may be missing";

/** With `takesOptions`, the message may advise an option of `readJson`. */
export function wrongValue({ path: column, type }: Column, line: number, value: string, takesOptions: boolean): Misfit {
  const expected = typeText(type);
  const shown = value.length > 80 ? `${value.slice(0, 80)}…` : value;
  const reason = `expected ${expected}, found ${shown}${repair(column, type, value, takesOptions)}`;
  return { column, line, expected, value, reason };
}

/** Advice for the end of the message, if the value shows a common mistake. */
function repair(column: string, type: DataType, value: string, takesOptions: boolean): string {
  if (value === "null") return `: ${mayBeMissing}`;
  const quoted = value.startsWith('"');
  if (type.kind === "string") {
    if (quoted) return ", which holds half of a surrogate pair";
    if (!takesOptions) return "";
    return `: to take any value as its JSON text, pass { asText: [${JSON.stringify(textPath(column))}] }`;
  }
  if (isNumeric(type) && /^"-?[\d.]+"$/.test(value) && type.kind !== "decimal") {
    return ", which is in quotes: declare a string, and cast it";
  }
  if (type.kind === "date" && quoted && /\d:\d\d/.test(value)) return ": declare a timestamp to keep the time";
  if (takesOptions && isTime(type) && /^"\d\d?[-/.]\d/.test(value))
    return ': say what comes first, with { dateOrder: "dmy" }, "mdy" or "ymd"';
  return isTime(type) && !quoted ? ": a date or a time is a string in JSON" : "";
}

/** `others` are the object's keys that the schema does not name. */
export function missingKey({ path, type }: Column, line: number, key: string, others: readonly string[]): Misfit {
  const reason = `the key is missing${didYouMean(nearestNames(key, others).slice(0, 1)) || `: ${mayBeMissing}`}`;
  return { column: path, line, expected: typeText(type), value: undefined, reason };
}

export function repeatedKey({ path, type }: Column, line: number, key: string): Misfit {
  const value = JSON.stringify(key);
  return { column: path, line, expected: typeText(type), value, reason: `one object has the key ${value} twice` };
}

/** A column's path as the option `asText` names it: lists and maps on the way are not mentioned. */
export const textPath = (column: string): string => column.replaceAll("[]", "");
