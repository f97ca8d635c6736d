import { literal } from "../../expr/build.js";
import { commonDecimal } from "../../expr/decimal-digits.js";
import type { Call, Expr, Literal } from "../../expr/node.js";
import { decimalOf, isFloat, isInteger, isNumeric, type DataType } from "../../schema/data-type.js";
import { maxPrecision } from "../../schema/declare.js";
import { cached, zip } from "../../schema/utilities.js";
import { fitsScalar } from "../../schema/value.js";
import { castTo, convert, sameLayout, tryCastTo, unlessNull } from "../convert.js";
import type { Dialect } from "../dialect.js";
import { neverFailing, withTraits, type CallContext, type FunctionSql } from "../function-table.js";
import { asDecimal, float64, int64 } from "./numbers.js";

interface Operand {
  readonly sql: string;
  readonly expr: Expr;
}

type Operator = "=" | "<>" | ">" | ">=" | "<" | "<=";
const mirrored = { "=": "=", "<>": "<>", ">": "<", ">=": "<=", "<": ">", "<=": ">=" } as const;

/** Compares by value, where engines would first round one side to the other's type. */
function compare(dialect: Dialect, a: Operand, operator: Operator, b: Operand): string {
  const aligned = align(dialect, a, b);
  if (aligned) return aligned.join(` ${operator} `);
  const [left, right] = [a.expr.type, b.expr.type];
  if (isFloat(left) || (!isFloat(right) && asDecimal(left).scale > asDecimal(right).scale)) {
    return compare(dialect, b, mirrored[operator], a);
  }
  if (isFloat(right)) {
    // If the int64, rounded to a double, differs from the float, that decides. If not, the float is whole: cast it.
    const [rounded, float] = [castTo(dialect, a.sql, float64), convert(dialect, b.sql, right, float64)];
    const beyond = `${float} >= ${dialect.literal(2 ** 63, float64)}`;
    const tie = `WHEN ${beyond} THEN 0 ${operator} 1 ELSE ${a.sql} ${operator} ${tryCastTo(dialect, float, int64)}`;
    const exact = `CASE WHEN ${rounded} <> ${float} THEN ${rounded} ${operator} ${float} WHEN ${a.sql} IS NULL THEN NULL ${tie} END`;
    return operator === "=" ? `${rounded} = ${float} AND ${exact}` : exact;
  }
  // No decimal holds both. If `a` overflows at the scale of `b`, it is further from 0 than `b`, so its sign decides.
  const wide = decimalOf(maxPrecision, asDecimal(right).scale);
  const scaled = tryCastTo(dialect, a.sql, wide);
  const beyond = `CASE WHEN ${b.sql} IS NOT NULL THEN ${a.sql} ${operator} 0 END`;
  return `coalesce(${scaled} ${operator} ${castTo(dialect, b.sql, wide)}, ${beyond})`;
}

/** Both sides in one type, if there is one that loses nothing. A decimal meets a float as its nearest float64. */
function align(dialect: Dialect, a: Operand, b: Operand): [string, string] | undefined {
  const [left, right] = [a.expr.type, b.expr.type];
  if (sameLayout(left, right)) return [a.sql, b.sql];
  const as = (type: DataType): [string, string] => [
    convert(dialect, a.sql, left, type),
    convert(dialect, b.sql, right, type),
  ];
  if (!isNumeric(left) || !isNumeric(right)) return as(left.kind === "date" ? right : left);
  // A scan can skip data only if a bare column is compared with a constant of its own type.
  const [first, second] = [constantAs(dialect, a.expr, right), constantAs(dialect, b.expr, left)];
  if (second !== undefined) return [a.sql, second];
  if (first !== undefined) return [first, b.sql];
  if (isInteger(left) && isInteger(right)) return [a.sql, b.sql];
  if (isFloat(left) || isFloat(right)) return left.kind === "int64" || right.kind === "int64" ? undefined : as(float64);
  const common = commonDecimal(left, right);
  return common.precision <= maxPrecision ? as(common) : undefined;
}

function constantAs(dialect: Dialect, expr: Expr, type: DataType): string | undefined {
  if (expr.kind !== "literal" || (typeof expr.value !== "number" && typeof expr.value !== "bigint")) return undefined;
  const number = expr.type.kind === "float32" ? Math.fround(Number(expr.value)) : Number(expr.value);
  if (typeof expr.value === "bigint" && !Number.isSafeInteger(number)) return undefined;
  if (type.kind === "float32" && Math.fround(number) !== number) return undefined;
  const value = type.kind === "decimal" ? String(number) : number;
  return fitsScalar(value, type) ? dialect.literal(value, type) : undefined;
}

function operands(exprs: readonly Expr[], a: string, b: string): [Operand, Operand] {
  const [left, right] = zip([a, b], exprs).map(([sql, expr]) => ({ sql, expr }));
  if (!left || !right) throw new TypeError("A comparison takes two arguments");
  return [left, right];
}

const comparing =
  (operator: Operator): FunctionSql =>
  ({ dialect, node }, a, b) => {
    const [left, right] = operands(node.args, a, b);
    return compare(dialect, left, operator, right);
  };

/** `lists` are literals, one for each type among the values. */
function isIn({ dialect, node }: CallContext, a: string): string {
  const [self = node, ...lists] = node.args;
  const subject = { sql: a, expr: self };
  const byForm = new Map<string, string[]>();
  const others: string[] = [];
  for (const expr of lists.flatMap(itemsOf)) {
    const member = { sql: dialect.literal(expr.value, expr.type), expr };
    // Spark looks a long list up in a hash set, which tells -0.0 from 0.0.
    const [form, value = ""] =
      (isFloat(self.type) && Number(expr.value) === 0 ? undefined : align(dialect, subject, member)) ?? [];
    if (form === undefined) others.push(`(${compare(dialect, subject, "=", member)})`);
    else cached(byForm, form, () => []).push(value);
  }
  const tests = [...[...byForm].map(([form, values]) => oneOf(dialect, form, values)), ...others];
  return tests.length > 0 ? tests.join(" OR ") : unlessNull(a, "false");
}

/** Up to here, several short IN lists are cheaper than a join and the sort that brings the order back. */
const maxChunkedValues = 64;

function oneOf(dialect: Dialect, form: string, values: readonly string[]): string {
  const size = values.length <= maxChunkedValues ? Math.min(dialect.maxInList, values.length) : values.length;
  const lists = Array.from({ length: Math.ceil(values.length / size) }, (_, at) =>
    values.slice(at * size, (at + 1) * size),
  );
  return lists.map((list) => `${form} IN (${list.join(", ")})`).join(" OR ");
}

const isLongList = ({ args }: Call): boolean => args.flatMap(itemsOf).length > maxChunkedValues;

function itemsOf(list: Expr): Literal[] {
  const { type } = list;
  if (list.kind !== "literal" || type.kind !== "list" || !Array.isArray(list.value)) return [];
  return list.value.map((value) => literal(value, type.item));
}

export const comparison = neverFailing({
  isIn: withTraits({ losesOrder: isLongList }, isIn),
  eq: comparing("="),
  ne: comparing("<>"),
  gt: comparing(">"),
  gte: comparing(">="),
  lt: comparing("<"),
  lte: comparing("<="),
  eqNullSafe: ({ dialect, node }, a, b) => {
    const [left, right] = operands(node.args, a, b);
    const aligned = align(dialect, left, right);
    if (aligned) return aligned.join(" IS NOT DISTINCT FROM ");
    return `coalesce(${compare(dialect, left, "=", right)}, ${a} IS NULL AND ${b} IS NULL)`;
  },
});
