import { balanced } from "../../schema/utilities.js";
import { convert } from "../convert.js";
import { neverFailing, withTraits, type CallContext, type FunctionSql } from "../function-table.js";

/** The argument at `index` as the result's type. */
const widened = (call: CallContext, sql: string, index: number): string =>
  convert(call.dialect, sql, call.argType(index), call.type);

const shortCircuiting = (sql: FunctionSql): FunctionSql => withTraits({ shortCircuits: true }, sql);

/** When DuckDB copies a plan, it refuses a longer call in which two columns have one name. */
const inPairs =
  (name: "least" | "greatest"): FunctionSql =>
  (_, ...args) =>
    balanced(args, (a, b) => `${name}(${a}, ${b})`);

/** Engines evaluate conditions in any order, so one that can fail is put behind those before it. */
const connective = (operator: "AND" | "OR"): FunctionSql =>
  shortCircuiting((call, ...conditions) => {
    const all = balanced(conditions, (a, b) => `(${a} ${operator} ${b})`);
    const lastRisky = conditions.findLastIndex((_, index) => call.mayFail(index));
    if (lastRisky <= 0) return all;
    const guard = (one: string) => (operator === "AND" ? `WHEN NOT ${one} THEN false` : `WHEN ${one} THEN true`);
    return `CASE ${conditions.slice(0, lastRisky).map(guard).join(" ")} ELSE ${all} END`;
  });

export const logic = neverFailing({
  and: connective("AND"),
  or: connective("OR"),
  not: (_, a) => `NOT ${a}`,
  isNull: (_, a) => `${a} IS NULL`,
  isNotNull: (_, a) => `${a} IS NOT NULL`,
  coalesce: shortCircuiting(
    (call, ...args) => `coalesce(${args.map((arg, index) => widened(call, arg, index)).join(", ")})`,
  ),
  least: inPairs("least"),
  greatest: inPairs("greatest"),
  when: withTraits({ shortCircuits: true, makesNulls: true }, (call, ...args) => {
    const parts = args.map((arg, index) => {
      if (index % 2 === 1) return `THEN ${widened(call, arg, index)}`;
      return index === args.length - 1 ? `ELSE ${widened(call, arg, index)}` : `WHEN ${arg}`;
    });
    return `CASE ${parts.join(" ")} END`;
  }),
  list: ({ dialect, type, argType }, ...args) =>
    type.kind === "list" && args.length > 0
      ? dialect.list(args.map((arg, index) => convert(dialect, arg, argType(index), type.item)))
      : dialect.literal([], type),
});
