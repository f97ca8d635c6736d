import { castTo, fieldAt } from "../convert.js";
import { aggregateTable, withAggregateTraits, type AggregateContext, type AggregateSql } from "../function-table.js";
import { exactLiteral, overflow, rangeOf } from "./overflow.js";

export const inOrder = (sql: AggregateSql): AggregateSql => withAggregateTraits({ dependsOnOrder: true }, sql);

/** `first` or `last` over a window. `skipNulls` is the engine's call that ignores nulls. */
export function endOfWindow(
  call: AggregateContext,
  end: string,
  value: string,
  skipNulls: (value: string) => string,
): string {
  const { dialect, over, unappliedFilter } = call;
  if (unappliedFilter === undefined) return over(`${end}_value(${value})`);
  // The value is wrapped in a struct, so that only the rows that fail the condition are null and skipped.
  return fieldAt(over(skipNulls(`CASE WHEN ${unappliedFilter} THEN ${dialect.struct([value])} END`)), 0);
}

/** A sum that was taken in a wider type, as the result's type. */
export function checkedSum(call: AggregateContext, sum: string): string {
  const { dialect, type } = call;
  const range = rangeOf(type).map((bound) => exactLiteral(dialect, bound, type));
  return `CASE WHEN ${sum} NOT BETWEEN ${range.join(" AND ")} THEN ${overflow(call, "the sum {}", sum)} ELSE ${castTo(dialect, sum, type)} END`;
}

export const aggregates = aggregateTable({
  count: ({ over, unappliedFilter }, ...[value]) =>
    over(`count(${value ?? (unappliedFilter === undefined ? "*" : `CASE WHEN ${unappliedFilter} THEN 1 END`)})`),
  any: ({ over }, value) => over(`bool_or(${value})`),
  all: ({ over }, value) => over(`bool_and(${value})`),
});
