import { primitive, type DataType, type Primitive } from "../../schema/data-type.js";
import type { Final, NullOf } from "../../schema/static.js";
import { call, strictCall, whenValid } from "../build.js";
import type { FunctionName, Functions, PlainFunction, SettingsArgument } from "../catalogue.js";
import type { Column } from "../column-types.js";
import type { LevelOf } from "../expression.js";
import type { Expr } from "../node.js";
import type { NullIn } from "../operand.js";

/** A column of type `R` that is null where the column of type `T`, or any of the `Arguments`, is. */
export type Strict<R, T, L, Arguments> = Final<Column<R | NullOf<T> | NullIn<Arguments>, L | LevelOf<Arguments>>>;

/** A call of exactly this `type`, or a mistake if any argument is one. */
export const checkedCall = (name: PlainFunction, type: DataType, args: readonly Expr[]): Expr =>
  whenValid(args, () => call(name, type, args));

/** `Strict` at run time. It is a mistake if any argument is. */
export const strict = <Name extends FunctionName>(
  name: Name,
  type: Primitive | DataType,
  args: readonly Expr[],
  ...settings: SettingsArgument<Functions[Name]>
): Expr =>
  whenValid(args, () => strictCall(name, typeof type === "string" ? primitive(type) : type, args, ...settings));
