import type { AggregateName, FunctionName } from "../expr/catalogue.js";
import type { DataType } from "../schema/data-type.js";
import type { Failure } from "./data-errors.js";
import type { AggregateTable, FunctionTable } from "./function-table.js";
import type { Clock } from "./functions/clock.js";
import type { StringSyntax } from "./functions/strings.js";
import type { JsonSyntax } from "./functions/to-json.js";

/** How an engine writes types and values. Strings are SQL unless said otherwise. */
export interface Syntax {
  /** Quotes any text. The result holds no control character. */
  readonly text: (text: string) => string;
  readonly identifier: (name: string) => string;
  /** Struct fields are named `f0`, `f1`, … by position. */
  readonly typeName: (type: DataType) => string;
  /** `value` is in the form that rows have. */
  readonly literal: (value: unknown, type: DataType) => string;
  /** Fails the query with what `dataErrorFrom` reads back. It has no type, so it belongs in a branch of a CASE. */
  readonly raise: (failure: Failure, value?: string) => string;

  readonly binary: (hex: string) => string;
  readonly date: (days: number) => string;
  readonly timestamp: (microseconds: bigint) => string;
  readonly list: (items: readonly string[]) => string;
  readonly struct: (fields: readonly string[]) => string;
  readonly map: (keys: string, values: string) => string;
  readonly lambda: (parameters: readonly string[], body: string) => string;
  readonly mapItems: (list: string, item: string, body: string) => string;
  /** `body` with `name` standing for `value`, which is computed once. */
  readonly let: (name: string, value: string, body: string) => string;
}

/** All that differs between engines. It has no name, so shared code cannot ask which engine it serves. */
export interface Dialect extends Syntax {
  readonly functions: FunctionTable<FunctionName>;
  readonly aggregates: AggregateTable<AggregateName>;
  readonly casts: Casts;
  readonly clock: Clock;
  readonly strings: StringSyntax;
  readonly json: JsonSyntax;

  /** A float64 without its fraction. The result is never -0. */
  readonly wholeFloat: (direction: "floor" | "ceil" | "trunc", value: string) => string;
  /** Select items that give a row for each item of `list`, and its position where that is named. */
  readonly explode: (
    list: string,
    names: { item: string; position?: string | undefined },
    keepEmpty: boolean,
  ) => string;
  /** The same condition, in a form that the optimizer does not move below the steps before it. */
  readonly conditionBarrier: (condition: string) => string;
  /** The same condition with false for null, for an optimizer that assumes it is null only where its column is. */
  readonly neverNull?: (condition: string) => string;
  /** The same value, in a form that the optimizer does not copy into a later condition. */
  readonly valueBarrier: (value: string) => string;
  /** The same SELECT, in a form whose conditions the optimizer does not apply to the other side of a set operation. */
  readonly selectBarrier?: (select: string) => string;
  /** A decimal of 38 digits in a wider type, for an engine where a RANGE frame's key plus its offset can overflow. */
  readonly rangeDecimal?: (decimal: string) => string;
  /** An integer that differs for each row, and rises in the engine's own order if it keeps one. */
  readonly rowId: string;
  /** A 64-bit integer that depends only on the values. */
  readonly hash: (values: readonly string[]) => string;
  /** For an engine that has an ASOF JOIN: a value that sorts by `key` and then by `place`, and is null if `key` is. */
  readonly asOfKey?: (key: string, type: DataType, place: string) => string;
  /** The largest sum of the counts of LIMIT and OFFSET. */
  readonly maxLimit: number;
  /** The engine runs a longer IN list as a join, which loses the order of the rows. */
  readonly maxInList: number;
  /** Rows keep their order through filters, projections, limits and unions. */
  readonly keepsOrder: boolean;
  /** An aggregate takes an ORDER BY of its own. */
  readonly ordersAggregates: boolean;
  /** An aggregate over a window takes a FILTER. */
  readonly filtersWindows: boolean;
  /** A function of a constant null gives a null without a type, which later functions may not take. */
  readonly foldsNulls?: boolean;
  /** Follows AS in a WITH clause, so that each use of a scan reads only what it needs. */
  readonly inlineHint: string;
  /** An always true condition that makes the engine compute a WITH clause once, if it would not do so itself. */
  readonly materializeWhere?: string;
}

/** The parts of casts that engines spell differently. Each gives null for a value that has no answer. */
export interface Casts {
  /** A condition: the whole text matches a pattern that RE2 and Java read alike. */
  readonly matches: (text: string, pattern: string) => string;
  /** Drops the fraction of a float or a decimal. */
  readonly truncate: (value: string, from: DataType, to: DataType) => string;
  readonly floatToDecimal: (value: string, to: DataType) => string;
  readonly decimalToFloat: (value: string, from: DataType, to: DataType) => string;
  /** The shortest digits that read back equal: `1.0`, `0.0001`, `1e-05`, `1e+16`, `NaN`, `-Infinity`. */
  readonly floatToText: (value: string, from: DataType) => string;
  readonly decimalToText: (value: string, from: DataType) => string;
  /** ISO 8601: a year outside 0000 to 9999 has a sign. */
  readonly dateToText: (value: string) => string;
  /** ISO 8601 in UTC, with three digits of fraction, or six where they are needed. */
  readonly timestampToText: (value: string) => string;
  /** The text has a date, a time with seconds, and an offset. */
  readonly textToTimestamp: (text: string) => string;
  readonly textToBinary: (text: string) => string;
  readonly binaryToText: (bytes: string) => string;
}
