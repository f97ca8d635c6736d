import type { FunctionName } from "../expr/catalogue.js";
import { nodesOf, type Expr } from "../expr/node.js";
import type { Plan } from "../plan/node.js";
import { liveExprs } from "../plan/usage.js";
import { typeText, type Kind } from "../schema/data-type.js";
import { DataError, messageOf } from "../schema/errors.js";
import { valueText } from "../schema/value.js";

/** A `DataError` before the value is known. */
export interface Failure {
  /** The first `{}` stands for the value. */
  readonly reason: string;
  readonly source?: string | undefined;
  readonly column?: string | undefined;
  readonly expected?: string | undefined;
  /** The value's type. With it, text is shown in quotes and a number is reported as a number. */
  readonly kind?: Kind | undefined;
}

/** The SQL of a message. It is in pieces, so that another error that quotes the query does not match `raised`. */
export function failureMessage(failure: Failure, value: string | undefined, text: (text: string) => string): string {
  const shown = value === undefined ? "" : `coalesce('=' || CAST(${value} AS STRING), ''), `;
  return `concat('DataError', ${text(JSON.stringify(failure))}, ${shown}'<end>')`;
}

const raised = /DataError(\{(?:"\w+":"(?:[^"\\]|\\.)*",?)+\})(?:=(.*))?<end>/s;
const overflow = /^(?:[\w ]+ Error: )?Overflow in (addition|subtract|multiplication)\w* of (\w+)\S* \((.+?)\)/;
const otherOverflow =
  /^(?:(?:Out of Range|Invalid Input) Error: (Overflow .*)|\[(?:\w*_OVERFLOW|NUMERIC_VALUE_OUT_OF_RANGE)[\w.]*\] (.*?)\.(?:\s|$))/;
const operations: Readonly<Record<string, FunctionName>> = {
  addition: "plus",
  subtract: "minus",
  multiplication: "times",
};

/** The `DataError` behind an engine's error, if there is one. With the plan, an overflow can name its column. */
export function dataErrorFrom(error: unknown, plan?: Plan): DataError | undefined {
  const message = messageOf(error);
  const [, json, text] = raised.exec(message) ?? [];
  if (json !== undefined) {
    const { reason, kind, ...details }: Failure = JSON.parse(json);
    const shown = text === undefined ? "null" : kind === "string" ? valueText(text) : text;
    const value = text === undefined ? null : valueOf(text, kind);
    return new DataError(
      reason.replace("{}", () => shown),
      { ...details, value, cause: error },
    );
  }
  const [, operation = "", type = "", value] = overflow.exec(message) ?? [];
  if (value !== undefined) {
    const kind = type.toLowerCase();
    const suspects = (plan ? liveExprs(plan) : []).filter(
      (expr) => expr.kind === "call" && expr.name === operations[operation] && expr.type.kind === kind,
    );
    const expected = onlyOne(suspects.map((expr) => typeText({ ...expr.type, nullable: false }))) ?? kind;
    const column = onlyOne(suspects.map(columnOf));
    return new DataError(`${value} overflows ${expected}`, { column, value, expected, cause: error });
  }
  const [, embedded, cluster] = otherOverflow.exec(message) ?? [];
  const detail = embedded ?? cluster;
  return detail === undefined ? undefined : new DataError(`a result overflows its type (${detail})`, { cause: error });
}

/** The path of the first column that `expr` reads: where to look for a value that fails it. */
export const columnOf = (expr: Expr): string | undefined =>
  nodesOf([expr])
    .map(pathOf)
    .find((path) => path !== undefined);

function pathOf(expr: Expr): string | undefined {
  if (expr.kind === "column") return expr.name;
  const parent = expr.kind === "field" ? pathOf(expr.args[0]) : undefined;
  return expr.kind === "field" && parent !== undefined ? `${parent}.${expr.name}` : undefined;
}

function valueOf(text: string, kind: Kind | undefined): unknown {
  if (kind === "int64" && /^-?\d+$/.test(text)) return BigInt(text);
  return kind !== undefined && /^(int|float)/.test(kind) ? Number(text) : text;
}

const onlyOne = <T>(items: readonly T[]): T | undefined => (new Set(items).size === 1 ? items[0] : undefined);
