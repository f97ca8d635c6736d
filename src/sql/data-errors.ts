import type { FunctionName } from "../expr/catalogue.js";
import { nodesOf, type Expr } from "../expr/node.js";
import type { Plan } from "../plan/node.js";
import { liveExprs } from "../plan/usage.js";
import { typeText, type Kind } from "../schema/data-type.js";
import { DataError, messageOf } from "../schema/errors.js";
import { zip } from "../schema/utilities.js";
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
  /** For `listedValues`: the `path` and `kind` of each, as JSON. The reason is then plain text, and they follow it. */
  readonly shown?: string;
}

/** The SQL of several texts as one. */
export function listedValues(texts: readonly string[]): string {
  const escaped = texts.map((sql) => `coalesce(replace(replace(${sql}, '%', '%25'), ',', '%2C'), '%')`);
  return `concat_ws(',', ${["''", ...escaped].join(", ")})`;
}

function errorShowing(reason: string, shown: string, listed: string, cause: unknown): DataError {
  const attributes: { path: string; kind: Kind }[] = JSON.parse(shown);
  const values = zip(attributes, listed.split(",").slice(1)).map(([{ path, kind }, escaped]) => {
    const text = escaped === "%" ? undefined : escaped.replaceAll("%2C", ",").replaceAll("%25", "%");
    return { path, ...readBack(text, kind) };
  });
  const [first, second] = values;
  if (!first) return new DataError(reason, { cause });
  if (!second)
    return new DataError(`${reason}, found ${first.text}`, { column: first.path, value: first.value, cause });
  const found = values.map(({ path, text }) => `${path} = ${text}`).join(", ");
  const value = Object.fromEntries(values.map((one) => [one.path, one.value]));
  return new DataError(`${reason}, found ${found}`, { value, cause });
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
    const { reason, kind, shown, ...details }: Failure = JSON.parse(json);
    if (shown !== undefined) return errorShowing(reason, shown, text ?? "", error);
    const found = readBack(text, kind);
    return new DataError(
      reason.replace("{}", () => found.text),
      { ...details, value: found.value, cause: error },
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

/** A value that came as text or as null, and how a message shows it. */
function readBack(text: string | undefined, kind: Kind | undefined): { value: unknown; text: string } {
  if (text === undefined) return { value: null, text: "null" };
  return { value: valueOf(text, kind), text: kind === "string" ? valueText(text) : text };
}

function valueOf(text: string, kind: Kind | undefined): unknown {
  if (kind === "int64" && /^-?\d+$/.test(text)) return BigInt(text);
  return kind !== undefined && /^(int|float)/.test(kind) ? Number(text) : text;
}

const onlyOne = <T>(items: readonly T[]): T | undefined => (new Set(items).size === 1 ? items[0] : undefined);
