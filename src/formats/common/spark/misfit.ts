import { text } from "../../../engine/spark/sql.js";
import { typeText, type DataType } from "../../../schema/data-type.js";
import { DataError, type DataErrorDetails } from "../../../schema/errors.js";
import { attempt } from "../../../schema/utilities.js";
import type { SparkAdapter } from "./adapter.js";
import { pathOfUrl, shownPath } from "./paths.js";

/** Where a value is, for errors. `source` and `row` are SQL, since one scan reads many files. */
export interface Location {
  readonly source: string;
  readonly row?: string;
  readonly column?: string;
}

/** What the failing query puts in its error message, as JSON. */
interface Report extends DataErrorDetails {
  readonly value?: string;
  readonly expected: string;
  readonly quoted: boolean;
  readonly hint?: string;
}

const marker = "pavise_misfit_";

/** `step` is `.name` for a field, or `[]` for an item. */
export const inside = (at: Location, step: string): Location => ({ ...at, column: (at.column ?? "") + step });

/** A name for a lambda's parameter. The column's path grows with the depth, so nested lambdas get different ones. */
export const itemName = ({ column }: Location): string => `_item${column?.length}`;

/** SQL that fails the query because `value` (SQL for its text) is not what was `expected`. */
export function misfit(at: Location, expected: DataType | string, value = "NULL", { quoted = false, hint = "" } = {}) {
  const report = {
    source: at.source,
    row: at.row ?? "NULL",
    column: at.column === undefined ? "NULL" : text(at.column),
    value: `left(${value}, 200)`,
    expected: text(typeof expected === "string" ? expected : typeText(expected)),
    quoted: String(quoted),
    hint: text(hint),
  };
  const pairs = Object.entries(report).map(([key, sql]) => `'${key}', ${sql}`);
  // In hexadecimal, the report survives Spark's escaping of messages, and no value can imitate a part of a message.
  return `raise_error(concat('${marker}', hex(to_json(named_struct(${pairs.join(", ")}), map('ignoreNullFields', 'true')))))`;
}

/** SQL for a null in the source: NULL if `type` allows that, or else an error. */
export const nullOr = (at: Location, type: DataType): string => (type.nullable ? "NULL" : misfit(at, type));

function misfitFrom(cause: Error): DataError | undefined {
  const report = reportIn(cause.message);
  if (!report) return undefined;
  const { source, row, column, value = null, expected, quoted, hint } = report;
  const found = value !== null && quoted ? JSON.stringify(value) : value;
  const reason = `expected ${expected}, found ${found}${hint ? `: ${hint}` : ""}`;
  return new DataError(reason, { source: source && shownPath(source), row, column, value, expected, cause });
}

function reportIn(message: string): Report | undefined {
  const hex = new RegExp(`\\[USER_RAISED_EXCEPTION\\] ${marker}([\\dA-F]+)`).exec(message)?.[1];
  // The message may have been cut short.
  return hex === undefined ? undefined : attempt((): Report => JSON.parse(Buffer.from(hex, "hex").toString()));
}

/** Translates Spark's errors about what a file holds. Failing to reach a file is no `DataError`, and is left alone. */
export const explainWith =
  (...adapters: Pick<SparkAdapter, "explain">[]) =>
  (cause: Error): DataError | undefined => {
    const file = /(?:reading file|footer for file:?) (\S+?)\.?(?:\s|$)/.exec(cause.message)?.[1];
    const [ofFormat] = adapters.flatMap((adapter) => adapter.explain?.(cause, file && shownPath(file)) ?? []);
    // Spark may wrap the error about a colon in one about an unreadable file, which an adapter would take for damage.
    return misfitFrom(cause) ?? colonError(cause) ?? ofFormat;
  };

function colonError(cause: Error): DataError | undefined {
  const name = /Relative path in absolute URI: (.*)/.exec(cause.message)?.[1];
  const reason = "Spark cannot read a file or folder with a colon in its name: rename it";
  return name === undefined ? undefined : new DataError(reason, { source: pathOfUrl(name), cause });
}
