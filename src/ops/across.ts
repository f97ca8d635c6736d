import { call, fieldsOf, retype, type Named } from "../expr/build.js";
import type { Column, Columns } from "../expr/column-types.js";
import { unwatchedColumn } from "../expr/column.js";
import { scaleOf, wholeDigits, withDigits, type CommonDecimal } from "../expr/decimal-digits.js";
import type { Expression, PlainValue } from "../expr/expression.js";
import { widened, type Widened } from "../expr/functions/arithmetic.js";
import type { Expr } from "../expr/node.js";
import { scopeOf } from "../expr/scope.js";
import { isFloat, isNumeric, orNull, type DataType, type Float, type Primitive } from "../schema/data-type.js";
import type { IsDynamic } from "../schema/dynamic.js";
import { refuseExtra, refuseStep } from "../schema/extra-arguments.js";
import type { Selector } from "../schema/selector.js";
import type { Decimal, Final, IsUnion, NonNull, NullOf, Numeric, Or } from "../schema/static.js";
import { unify } from "../schema/unify.js";
import { isCallback, returned } from "./argument.js";
import { Checker } from "./checker.js";
import {
  listedColumns,
  type AsList,
  type CheckedColumns,
  type ColumnList,
  type IsDynamicList,
  type Listed,
} from "./columns.js";
import { converted } from "./draft.js";
import { oneType, type MixedProblem, type OneType, type TypesOf } from "./one-type.js";
import { readOptions, type CheckedOptions, type MayGive, type Option } from "./options.js";

export interface AcrossOptions {
  /** Goes before each column's name. */
  readonly prefix?: string | undefined;
  /** Goes after each column's name. */
  readonly suffix?: string | undefined;
}

const usage = "across takes a callback's columns, their names and a function, as in across(c, names, (x) => x.max())";

type AreNumbers<S, List> = [TypesOf<S, List>] extends [Numeric | null] ? true : false;

/** Numbers of several types, as arithmetic widens them: `"int8" | "int16"` gives "int32". */
type CommonNumber<Types> = true extends IsUnion<Types> ? Wider<Types> : Types;

type Wider<Types> = [Extract<Types, Decimal>] extends [never]
  ? Widened<Types>
  : [Extract<Types, Float>] extends [never]
    ? CommonDecimal<Types>
    : "float64";

type CommonType<S, List> = [TypesOf<S, List>] extends [never]
  ? AnyOfKind<AsList<List>[number]>
  : AreNumbers<S, List> extends true
    ? CommonNumber<NonNull<TypesOf<S, List>>> | NullOf<TypesOf<S, List>>
    : OneType<S, List>;

/** Where the compiler knows none of the columns, `ofType` still tells which methods they have. */
type AnyOfKind<Given> = [Given] extends [Selector<"ofType", infer Type extends Primitive | "number">]
  ? (Type extends "number" ? "float64" : Type) | null
  : unknown;

type Affix<Options, Name> = Option<Options, Name, ""> & string;

/** After the error for a selector that matches nothing, the keys are unknown too, so that the verb stays quiet. */
type Keys<S, List, Prefix extends string, Suffix extends string> = true extends
  IsDynamicList<S, List> | IsDynamic<Prefix> | IsDynamic<Suffix>
  ? string
  : Or<`${Prefix}${Listed<S, List> & string}${Suffix}`, string>;

type Across<Names extends string, V> = [Names] extends [unknown] ? { [Name in Names]: V } : never;

/**
 * One expression for each of several columns, as a map for `select`, `add`, `update` or `agg`. The function gets each
 * in their common type: numbers widen as in arithmetic, and it is nullable if any of them is.
 *
 * @example
 * readings.groupBy("site").agg((c) => across(c, named("temp_*"), (x) => x.max(), { suffix: "_max" }));
 */
export function across<
  S,
  const List extends ColumnList<S>,
  const V extends Expression | PlainValue,
  const Options extends MayGive<AcrossOptions> = [],
>(
  c: Columns<S>,
  columns: CheckedColumns<S, List, AreNumbers<S, List> extends true ? never : MixedProblem<"across", S, List>>,
  compute: (x: Final<Column<CommonType<S, List>>>) => V,
  ...options: CheckedOptions<Options, AcrossOptions>
): Final<Across<Keys<S, List, Affix<Options[0], "prefix">, Affix<Options[0], "suffix">>, V>>;

export function across(c: unknown, columns: unknown, compute: unknown, options?: unknown): Record<string, unknown> {
  refuseExtra("across", across, arguments);
  const scope = scopeOf(c);
  if (!scope || !isCallback(compute)) refuseStep("across", usage);
  const checker = new Checker("across", scope);
  const { prefix = "", suffix = "" } = readOptions(checker, options, { prefix: "string", suffix: "string" });
  const listed = listedColumns(checker, columns);
  checker.stopIfRefused();
  const type = listed.every(({ expr }) => isNumeric(expr.type)) ? commonNumber(listed) : oneType(checker, listed);
  checker.stopIfRefused();
  return Object.fromEntries(
    listed.map(({ name, expr }) => [prefix + name + suffix, returned(compute, unwatchedColumn(asType(expr, type)))]),
  );
}

const commonNumber = (columns: readonly Named[]): DataType => {
  const types = fieldsOf(columns).map(({ type }) => type);
  const most = (digits: (type: DataType) => number) => Math.max(...types.map(digits));
  const isExact = types.some(({ kind }) => kind === "decimal") && !types.some(isFloat);
  const wider = isExact ? withDigits(most(wholeDigits), most(scaleOf)) : widened(...types);
  const common = types.reduce((first, type) => (unify(first, type) ? first : wider));
  return orNull(
    common,
    types.some(({ nullable }) => nullable),
  );
};

const asType = (expr: Expr, type: DataType): Expr =>
  unify(expr.type, type)
    ? converted(expr, type)
    : retype(call("cast", { ...type, nullable: expr.type.nullable }, [expr]), type);
