import { listOf, withNullable } from "../../../schema/data-type.js";
import { refuseExtra } from "../../../schema/extra-arguments.js";
import type { Final, List, NullOf } from "../../../schema/static.js";
import { isRecord } from "../../../schema/value.js";
import { alternatives, type Common, type WithColumn, type WithPlain } from "../../alternatives.js";
import { call, invalid, makeStruct, whenValid } from "../../build.js";
import type { ListColumn, StructColumn } from "../../column-types.js";
import { column } from "../../column.js";
import { exprOf, type Expression, type LevelOf, type TypeOf } from "../../expression.js";
import type { Calls } from "../../family.js";
import type { NullIn, Operand } from "../../operand.js";
import { valueArgument, type ValueProblem } from "../arguments.js";
import type { CheckedValues, Listed } from "../choices.js";

/** The list of the values `V`, whose items are nullable if any of them is. */
type ListOf<V, T = never, Plain = never, Null = never, L = never> = V extends readonly [infer O, ...infer Rest]
  ? ListOf<Rest, WithColumn<T, O>, WithPlain<Plain, O>, Null | NullOf<O> | NullIn<O>, L | LevelOf<O>>
  : ListColumn<List<Common<T, Plain> | Null>, L>;

export type MakingCalls = Calls<"list">;

const noItems = 'array needs at least one item: write an empty list as lit([], list("int32"))';

/** A list of `items`, which have one type but for their nulls. A plain value takes the type of the columns. */
export function array<const V extends readonly unknown[]>(
  ...items: V extends readonly [] ? [typeof noItems] : CheckedValues<V, false>
): Final<ListOf<Listed<V>>> {
  const args = alternatives(items);
  const [first] = args;
  if (!first) return column(invalid(noItems));
  const nullable = args.some(({ type }) => type.nullable);
  return column(whenValid(args, () => call("list", listOf(withNullable(first.type, nullable)), args)));
}

const noFields = "struct needs an object with at least one field, as in struct({ id: c.id })";

type FieldName<K> = K extends number ? `${K}` : K extends string ? K : never;

type FieldsProblem<F> = F extends Expression | readonly unknown[]
  ? typeof noFields
  : [FieldName<keyof F>] extends [never]
    ? typeof noFields
    : string extends keyof F
      ? "struct needs field names that the compiler knows: write them out"
      : F extends Required<F>
        ? never
        : "struct needs fields that are always there: none can be optional";

/** A struct with these fields. Each is a column or a plain value; text here is a value, not a column's name. */
export function struct<F extends object>(
  fields: [FieldsProblem<F>] extends [never] ? { [K in keyof F]: Operand<F[K], ValueProblem<F[K]>> } : FieldsProblem<F>,
): Final<StructColumn<{ -readonly [K in keyof F as FieldName<K>]: TypeOf<F[K]> }, LevelOf<F[keyof F]>>> {
  refuseExtra("struct", struct, arguments, { repair: "put all fields in one object" });
  const entries = isRecord(fields) && !exprOf(fields) ? Object.entries(fields) : [];
  if (entries.length === 0) return column(invalid(noFields));
  const named = entries.map(([name, value]) => ({ name, expr: valueArgument(value) }));
  const args = named.map(({ expr }) => expr);
  return column(whenValid(args, () => makeStruct(named)));
}
