import type { CallContext } from "../function-table.js";

// What the functions of strings and lists share.

export const asInt32 = (sql: string): string => `CAST(${sql} AS INTEGER)`;

/** For a value that a CASE has found to fit. DuckDB moves a plain cast of a struct's field out of its branch. */
export const tryInt32 = (sql: string): string => `TRY_CAST(${sql} AS INTEGER)`;

/** `sql`, or null where any of the call's `args` is. For SQL that would skip a null, as `greatest` does. */
export function unlessAnyNull({ node }: CallContext, args: readonly string[], sql: string): string {
  const tests = args.flatMap((arg, index) => {
    const expr = node.args[index];
    return expr?.kind === "literal" && expr.value !== null ? [] : `${arg} IS NOT NULL`;
  });
  return tests.length > 0 ? `CASE WHEN ${tests.join(" AND ")} THEN ${sql} END` : sql;
}

/** The argument at `index`, if it is a constant so small that no sum of two overflows an int32. */
export function smallConstant({ node }: CallContext, index: number): number | undefined {
  const expr = node.args[index];
  const value = expr?.kind === "literal" && expr.value !== null ? Number(expr.value) : NaN;
  return Math.abs(value) < 2 ** 30 ? value : undefined;
}

/** JavaScript's `slice` of the first argument, through `take`, which gets a place counted from 1 and a count. */
export function slice(
  call: CallContext,
  args: readonly string[],
  length: string,
  take: (first: string, count: string) => string,
): string {
  const place = (index: number) => {
    const [arg, constant] = [args[index], smallConstant(call, index)];
    if (arg === undefined) return length;
    if (constant !== undefined) return constant < 0 ? `greatest(${length} - ${-constant}, 0)` : String(constant);
    return `CASE WHEN ${arg} < 0 THEN greatest(${length} + ${arg}, 0) ELSE least(${arg}, ${length}) END`;
  };
  const [from, to] = [place(1), place(2)];
  return unlessAnyNull(call, args, take(asInt32(`${from} + 1`), asInt32(`greatest(${to} - ${from}, 0)`)));
}
