import { isScalar, nonNullName } from "../schema/data-type.js";
import type { NonNullName, Scalar } from "../schema/static.js";
import { isOptions } from "../schema/value.js";
import { invalid, pathOf } from "./build.js";
import type { Level } from "./expression.js";
import type { Expr, SortKey } from "./node.js";

declare const level: unique symbol;
const sortKey = Symbol.for("pavise.sortKey");

/** A column with a direction. `_Type` is only there to be inferred: keys of any types fit in one variable. */
export interface SortOrder<L = Level, _Type = unknown> {
  readonly [level]: L;
}

export interface SortOptions {
  /** Where nulls go; last by default, in both directions. */
  readonly nulls?: "first" | "last";
}

export interface Sortable<T, L> {
  /** Sorts from least to greatest. NaN is above every number. */
  asc(options?: SortOptions): SortOrder<L, T>;
  /** Sorts from greatest to least. */
  desc(options?: SortOptions): SortOrder<L, T>;
}

const unordered = <T extends string>(type: T) => `A ${type} has no order: sort by a scalar taken from it` as const;

export type OrderProblem<T> = [T] extends [Scalar | null] ? never : ReturnType<typeof unordered<NonNullName<T>>>;

export function sortMethods(self: Expr): Record<"asc" | "desc", (options?: unknown) => object> {
  const order =
    (descending: boolean) =>
    (options?: unknown, ...more: unknown[]) => {
      const nulls = isOptions(options) ? options["nulls"] : options;
      const stray = [...more, ...(isOptions(options) ? Object.keys(options).filter((key) => key !== "nulls") : [])];
      const isPlace = nulls === undefined || (isOptions(options) && (nulls === "first" || nulls === "last"));
      const valid = isPlace && stray.every((one) => one === undefined);
      const expr = valid ? self : invalid('A direction takes { nulls: "first" } or { nulls: "last" }', [self]);
      return { [sortKey]: { expr, descending, nullsFirst: nulls === "first" } };
    };
  return { asc: order(false), desc: order(true) };
}

/** The key behind `.asc()` or `.desc()`; undefined for any other value. */
export function sortKeyOf(value: unknown): SortKey | undefined {
  return typeof value === "object" && value !== null ? (value as { [sortKey]?: SortKey })[sortKey] : undefined;
}

export function ascending(expr: Expr): SortKey {
  const ordered = isScalar(expr.type)
    ? expr
    : invalid({ message: unordered(nonNullName(expr.type)), column: pathOf(expr) }, [expr]);
  return { expr: ordered, descending: false, nullsFirst: false };
}
