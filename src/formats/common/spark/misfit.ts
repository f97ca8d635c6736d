import { text } from "../../../engine/spark/sql.js";
import { typeText, type DataType } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import { shownPath } from "./paths.js";

/** Where a value is. `source` and `row` are SQL, since one scan reads many files. */
export interface Place {
  readonly source: string;
  readonly row?: string;
  readonly column?: string;
}

interface Report {
  readonly source?: string;
  readonly row?: number;
  readonly column?: string;
  readonly value?: string;
  readonly expected: string;
  readonly quoted: boolean;
  readonly hint?: string;
}

const marker = "pavise_misfit_";

export const inside = (place: Place, step: string): Place => ({ ...place, column: (place.column ?? "") + step });

/** SQL that fails the query because `value` (SQL for its text) is not what was `expected`. */
export function misfit(place: Place, expected: DataType | string, value = "NULL", { quoted = false, hint = "" } = {}) {
  const report = {
    source: place.source,
    row: place.row ?? "NULL",
    column: place.column === undefined ? "NULL" : text(place.column),
    value: `left(${value}, 200)`,
    expected: text(typeof expected === "string" ? expected : typeText(expected)),
    quoted: String(quoted),
    hint: text(hint),
  };
  const pairs = Object.entries(report).map(([key, sql]) => `'${key}', ${sql}`);
  // In hexadecimal the report survives whatever Spark does to messages, and no value can pass for a part of one.
  return `raise_error(concat('${marker}', hex(to_json(named_struct(${pairs.join(", ")}), map('ignoreNullFields', 'true')))))`;
}

/** What a null in this place becomes. */
export const nullOr = (place: Place, type: DataType): string => (type.nullable ? "NULL" : misfit(place, type));

export function misfitFrom(cause: Error): DataError | undefined {
  const report = reportIn(cause.message);
  if (!report) return undefined;
  const { source, row, column, value = null, expected, quoted, hint } = report;
  const found = value !== null && quoted ? JSON.stringify(value) : value;
  const reason = `expected ${expected}, found ${found}${hint ? `: ${hint}` : ""}`;
  return new DataError(reason, { source: source && shownPath(source), row, column, value, expected, cause });
}

function reportIn(message: string): Report | undefined {
  const hex = new RegExp(`\\[USER_RAISED_EXCEPTION\\] ${marker}([\\dA-F]+)`).exec(message)?.[1];
  try {
    return hex === undefined ? undefined : (JSON.parse(Buffer.from(hex, "hex").toString()) as Report);
  } catch {
    // The message was cut short.
    return undefined;
  }
}
