import { existing, orNull, primitive, structOf, type DataType, type Field } from "../schema/data-type.js";
import type { Problem } from "../schema/errors.js";
import type {
  AggregateName,
  Aggregates,
  FunctionName,
  Functions,
  PlainAggregate,
  PlainFunction,
  SettingsArgument,
} from "./catalogue.js";
import type { Aggregate, Call, ColumnRef, Expr, Invalid, Literal, MakeStruct, Side } from "./node.js";

// Constructors of nodes. They check nothing: that is the job of the functions and verbs that call them.

export interface Named {
  readonly name: string;
  readonly expr: Expr;
}

export const columnRef = ({ name, type }: Field, side?: Side): ColumnRef => ({
  kind: "column",
  name,
  type,
  side,
  args: [],
});

export const literal = (value: unknown, type: DataType): Literal => ({ kind: "literal", value, type, args: [] });

export const nullOf = (type: DataType): Literal => literal(null, orNull(type));

export const call = <Name extends FunctionName>(
  name: Name,
  type: DataType,
  args: readonly Expr[],
  ...[settings]: SettingsArgument<Functions[Name]>
): Call => ({ kind: "call", name, type, args, settings });

/** A call that is null where any argument is. */
export const strictCall: typeof call = (name, type, args, ...settings) =>
  call(name, { ...type, nullable: args.some((arg) => arg.type.nullable) }, args, ...settings);

export const test = (name: PlainFunction, ...args: Expr[]): Call => strictCall(name, primitive("boolean"), args);

/** A test that is never null itself. */
export const nullTest = (name: PlainFunction, ...args: Expr[]): Call => ({
  ...call(name, primitive("boolean"), args),
  acceptsNulls: true,
});

export const aggregate = <Name extends AggregateName>(
  name: Name,
  type: DataType,
  args: readonly Expr[],
  ...[settings]: SettingsArgument<Aggregates[Name]>
): Aggregate => ({ kind: "aggregate", name, type, args, settings, filtered: false });

/** An aggregate that is 0, not null, when there are no rows. */
export const counting = (name: PlainAggregate, ...args: Expr[]): Aggregate => ({
  ...aggregate(name, primitive("int64"), args),
  level: "total",
});

export const rowCount = (): Aggregate => counting("count");

export const retype = (expr: Expr, type: DataType): Expr =>
  expr.type === type ? expr : { kind: "retype", type, args: [expr] };

export const fieldsOf = (attributes: readonly Named[]): Field[] =>
  attributes.map(({ name, expr }) => ({ name, type: expr.type }));

/** A struct of `attributes`. If it takes the place of a nullable struct, it is null where `replaces` is. */
export function makeStruct(attributes: readonly Named[], replaces?: Expr): MakeStruct {
  const values = attributes.map(({ expr }) => expr);
  const nullWith = replaces?.type.nullable === true;
  const type = structOf(fieldsOf(attributes), nullWith);
  return { kind: "struct", type, nullWith, args: nullWith ? [...values, replaces] : values };
}

/** A struct's field, nullable if the struct is. */
export function fieldOf(struct: Expr, name: string): Expr {
  const field = existing(struct.type.kind === "struct" ? struct.type.fields : [], name);
  return { kind: "field", name, type: orNull(field.type, struct.type.nullable), args: [struct] };
}

/** A struct's fields as it declares them: right only where the struct is not null. */
export function attributesOf(struct: Expr): Named[] {
  if (struct.type.kind !== "struct") return [];
  return struct.type.fields.map(({ name, type }) => ({ name, expr: retype(fieldOf(struct, name), type) }));
}

/** A mistake. `args` stay in the tree, so that their own problems are reported too. Its type means nothing. */
export function invalid(problem: Problem | string | undefined, args: readonly Expr[] = []): Invalid {
  const problems = problem === undefined ? [] : [typeof problem === "string" ? { message: problem } : problem];
  return { kind: "invalid", type: primitive("boolean"), problems, args };
}

export const isInvalid = (expr: Expr): boolean => expr.kind === "invalid";

/** What `make` gives if all `args` are valid. Otherwise a mistake that adds no problem to theirs. */
export const whenValid = (args: readonly Expr[], make: () => Expr): Expr =>
  args.some(isInvalid) ? invalid(undefined, args) : make();

/** The path of a column or a field; undefined for anything computed. */
export function pathOf(expr: Expr): string | undefined {
  if (expr.kind === "column") return expr.name;
  if (expr.kind === "retype") return pathOf(expr.args[0]);
  const parent = expr.kind === "field" ? pathOf(expr.args[0]) : undefined;
  return expr.kind === "field" && parent !== undefined ? `${parent}.${expr.name}` : undefined;
}
