import type { FunctionName } from "../expr/catalogue.js";
import type { Aggregate, Call, Expr, SortKey, Window } from "../expr/node.js";
import { typeText, withNullable } from "../schema/data-type.js";
import { isDate, isRecord, valueText } from "../schema/value.js";

/** In backticks, unless it is a plain word. */
export const nameText = (name: string): string =>
  /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name) ? name : `\`${name.replaceAll("`", "``")}\``;

// prettier-ignore
const operators: Partial<Record<FunctionName, string>> = {
  eq: "==", ne: "!=", gt: ">", gte: ">=", lt: "<", lte: "<=", and: "and", or: "or",
  plus: "+", minus: "-", times: "*", div: "/", mod: "%",
};

/** Deeper parts are left out: an expression that reuses its parts can be exponentially long in writing. */
const maxDepth = 8;
const maxItems = 10;

export const exprText = (expr: Expr): string => textAt(expr, 0);
export const keyText = (key: SortKey): string => keyTextAt(key, 0);

function textAt(expr: Expr, depth: number): string {
  if (depth > maxDepth && expr.args.length > 0) return "…";
  const args = expr.args.map((arg) => textAt(arg, depth + 1));
  switch (expr.kind) {
    case "column":
      return expr.side ? `${expr.side}.${nameText(expr.name)}` : nameText(expr.name);
    case "literal":
      return literalText(expr.value);
    case "field":
      return `${args[0]}.${nameText(expr.name)}`;
    case "struct":
      return `{ ${expr.type.fields.map(({ name }, index) => `${nameText(name)}: ${args[index]}`).join(", ")} }`;
    case "retype":
      return args.join();
    case "call":
    case "aggregate":
      return callText(expr, args);
    case "window":
      return `${args[0]} over (${windowText(expr, depth + 1)})`;
    case "lambda":
      return `(${expr.parameters.map(exprText).join(", ")}) => ${args[0]}`;
    case "variable":
      return `v${expr.id}`;
    case "sql":
      return `sql\`${expr.parts.map((part, index) => (index < args.length ? `${part}\${${args[index]}}` : part)).join("")}\``;
    default:
      return `${expr.kind}(${args.join(", ")})`;
  }
}

const operatorOf = (expr: Expr | undefined): string | undefined => {
  if (expr?.kind === "retype") return operatorOf(expr.args[0]);
  return expr?.kind === "call" ? operators[expr.name] : undefined;
};

function callText(node: Call | Aggregate, args: string[]): string {
  const operator = operatorOf(node);
  if (operator !== undefined) {
    const isLogic = (one: string) => one === "and" || one === "or";
    const operands = args.map((text, index) => {
      const inner = operatorOf(node.args[index]);
      const bare = inner === undefined || (isLogic(operator) && (inner === operator || !isLogic(inner)));
      return bare ? text : `(${text})`;
    });
    return operands.join(` ${operator} `);
  }
  const target = node.name === "cast" || node.name === "tryCast" ? [typeText(withNullable(node.type, false))] : [];
  const settings = Object.values(node.settings ?? {}).flatMap((one) => (one === undefined ? [] : valueText(one)));
  const condition = node.kind === "aggregate" && node.filtered ? ` where ${args.pop()}` : "";
  return `${node.name}(${[...args, ...target, ...settings].join(", ")})${condition}`;
}

function literalText(value: unknown): string {
  if (Array.isArray(value)) {
    const items = value.slice(0, maxItems).map(literalText);
    return `[${items.join(", ")}${value.length > maxItems ? ", …" : ""}]`;
  }
  if (value instanceof Map || isDate(value) || value instanceof Uint8Array || !isRecord(value)) return valueText(value);
  const fields = Object.entries(value).map(([name, one]) => `${nameText(name)}: ${literalText(one)}`);
  return `{ ${fields.join(", ")} }`;
}

const keyTextAt = ({ expr, descending, nullsFirst }: SortKey, depth: number): string =>
  `${textAt(expr, depth)}${descending ? " desc" : ""}${nullsFirst ? " nulls first" : ""}`;

function windowText({ partitionBy, orderBy, rows, range }: Window, depth: number): string {
  const parts = [
    partitionBy.length > 0 && `partitionBy ${partitionBy.map((expr) => textAt(expr, depth)).join(", ")}`,
    orderBy.length > 0 && `orderBy ${orderBy.map((key) => keyTextAt(key, depth)).join(", ")}`,
    rows && `rows ${rows[0]} to ${rows[1]}`,
    range && `range ${range.offsets.join(" to ")}${range.unit ? ` ${range.unit}s` : ""}`,
  ];
  return parts.filter(Boolean).join("; ");
}
