import { typeFromSpec, type Stated, type Static, type TypeSpec } from "../../schema/declare.js";
import { refuseExtra } from "../../schema/extra-arguments.js";
import type { Input } from "../../schema/input.js";
import type { Final } from "../../schema/static.js";
import type { Value } from "../../schema/value.js";
import { invalid, whenValid } from "../build.js";
import type { Column } from "../column-types.js";
import { column } from "../column.js";
import { exprOf, type Expression, type LevelOf, type TypeOf } from "../expression.js";
import { wholeRowOf } from "../scope.js";

/** A column, or a callback's `c` for the whole row. */
type UdfInput = Expression | { readonly [name: string]: Expression };

type ValueOfInput<X> = X extends Expression
  ? Value<TypeOf<X>>
  : { -readonly [K in keyof X as K extends symbol ? never : K]: Value<TypeOf<X[K]>> };

type LevelOfInput<X> = X extends Expression ? LevelOf<X> : "row";

const usage = 'udf takes columns, a type and a function, as in udf([c.a], "string", (a) => `${a}`)';

/**
 * Runs a JavaScript function on the values of `columns`, nulls included; `[c]` hands it the whole row. What it returns
 * is checked against `returnType`. It should be pure: an engine may call it in any order, or not at all.
 */
export function udf<const Inputs extends readonly UdfInput[], const Spec extends TypeSpec>(
  columns: Inputs,
  returnType: Spec,
  run: NoInfer<(...values: { -readonly [I in keyof Inputs]: ValueOfInput<Inputs[I]> }) => Input<Static<Spec>>>,
): Final<Column<Stated<Spec>, LevelOfInput<Inputs[number]>>> {
  refuseExtra("udf", udf, arguments);
  if (!Array.isArray(columns) || typeof run !== "function") return column(invalid(usage));
  const args = columns.map((input) => exprOf(input) ?? wholeRowOf(input) ?? invalid(usage));
  const type = typeFromSpec("udf", returnType);
  return column(whenValid(args, () => ({ kind: "udf", type, args, run: run as (...values: unknown[]) => unknown })));
}
