import { convert } from "../convert.js";
import { neverFailing, withTraits, type CallContext, type FunctionSql } from "../function-table.js";

/** The argument at `index` as the result's type. */
const widened = (call: CallContext, sql: string, index: number): string =>
  convert(call.dialect, sql, call.argType(index), call.type);

const shortCircuiting = (sql: FunctionSql): FunctionSql => withTraits({ shortCircuits: true }, sql);

export const logic = neverFailing({
  // Engines evaluate the sides in any order, so a right side that can fail is put behind the left.
  and: shortCircuiting((call, a, b) =>
    call.mayFail(1) ? `CASE WHEN NOT ${a} THEN false ELSE ${a} AND ${b} END` : `${a} AND ${b}`,
  ),
  or: shortCircuiting((call, a, b) =>
    call.mayFail(1) ? `CASE WHEN ${a} THEN true ELSE ${a} OR ${b} END` : `${a} OR ${b}`,
  ),
  not: (_, a) => `NOT ${a}`,
  isNull: (_, a) => `${a} IS NULL`,
  isNotNull: (_, a) => `${a} IS NOT NULL`,
  coalesce: shortCircuiting(
    (call, ...args) => `coalesce(${args.map((arg, index) => widened(call, arg, index)).join(", ")})`,
  ),
  least: (_, ...args) => `least(${args.join(", ")})`,
  greatest: (_, ...args) => `greatest(${args.join(", ")})`,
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
