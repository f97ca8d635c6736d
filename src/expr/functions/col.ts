import { typeFromSpec, type Stated, type TypeSpec } from "../../schema/declare.js";
import { refuseExtra } from "../../schema/extra-arguments.js";
import type { Final } from "../../schema/static.js";
import { invalid } from "../build.js";
import type { Column } from "../column-types.js";
import { column } from "../column.js";
import { exprOf } from "../expression.js";
import type { Side } from "../node.js";

declare const names: unique symbol;

/** The name that a `col` keeps in `select` and `groupBy`. */
export interface ColumnName<Name extends string> {
  // Being optional, it lets a variable that holds one `col` take any column of that type. Two names still do not
  // collapse into one in `flag ? a : b`.
  readonly [names]?: { readonly [Key in Name | typeof names]?: true };
}

/** The name or path that was given to `col`; never for any other column. */
export type NameOfCol<X> = typeof names extends keyof X ? keyof NonNullable<X[typeof names & keyof X]> & string : never;

export function nameOfCol(value: unknown): string | undefined {
  const expr = exprOf(value);
  return expr?.kind === "column" && !expr.scope ? expr.name : undefined;
}

/**
 * A column whose name or path is known only at run time. That it exists and has this `type` is checked as the step
 * is added. In a join's condition, `side` says where to look if both sides have it.
 */
export function col<const Spec extends TypeSpec, const Name extends string = string>(
  name: Name,
  type: Spec,
  side?: Side,
): Final<Column<Stated<Spec>> & ColumnName<Name>> {
  refuseExtra("col", col, arguments);
  if (typeof name !== "string") return column(invalid('col takes a name and a type, as in col("price", "float64")'));
  return column({ kind: "column", name, type: typeFromSpec("col", type), side, args: [] });
}
