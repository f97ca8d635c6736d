import { structOf, typeText, type DataType, type Fields } from "./data-type.js";
import { dataType, fieldsFromColumnSpecs, type StaticSchema, type ColumnSpecs } from "./declare.js";
import * as derive from "./derive.js";
import { refuseExtra } from "./extra-arguments.js";
import { printable } from "./printable.js";
import type { Checked, Final } from "./static.js";
import type { Value } from "./value.js";

declare const staticType: unique symbol;

/** What `list`, `map`, `decimal`, `nullable` and `schema` return: a run-time type that knows its static type. */
export interface Declared<T = unknown> {
  readonly [dataType]: DataType;
  readonly [staticType]?: [T];
}

/** The columns of a dataset, in order, with their types. */
export class Schema<in out S> implements Declared<S> {
  declare readonly [staticType]?: [S];
  readonly [dataType]: DataType;

  constructor(readonly fields: Fields) {
    this[dataType] = structOf(fields);
  }

  /** These columns and then `columns`, an object of types or another schema. Their names must be new. */
  extend<const Spec extends ColumnSpecs | (Declared & { toJSON(): Fields })>(
    columns: Checked<Spec, derive.ExtendProblem<S, StaticSchema<Spec>>>,
  ): Schema<Final<derive.Extended<S, StaticSchema<Spec>>>> {
    // oxlint-disable-next-line typescript/unbound-method
    refuseExtra("extend", this.extend, arguments, oneObject);
    return new Schema(derive.extend(this.fields, fieldsFromColumnSpecs("extend", columns)));
  }

  /** Only these top-level columns, in this order. */
  pick<const Names extends readonly derive.NameHint<S>[]>(
    ...names: derive.PickNames<S, Names>
  ): Schema<Final<derive.Picked<S, Names>>> {
    return new Schema(derive.pick(this.fields, names));
  }

  /** All but these top-level columns. */
  omit<const Names extends readonly derive.NameHint<S>[]>(
    ...names: derive.OmitNames<S, Names>
  ): Schema<Final<derive.Omitted<S, Names>>> {
    return new Schema(derive.omit(this.fields, names));
  }

  /** Plain data that is deeply equal for equal schemas. */
  toJSON(): Fields {
    return fieldsJson(this.fields);
  }

  /** One `- name: type` line for each attribute, indented where nested. */
  toString(): string {
    return fieldLines(this.fields, "").join("\n");
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Schema\n${this.toString()}`;
  }
}

const oneObject = { repair: "put all columns in one object" };

/** Declares the columns of a dataset. */
export function schema<const Spec extends ColumnSpecs>(columns: Spec): Schema<StaticSchema<Spec>> {
  refuseExtra("schema", schema, arguments, oneObject);
  return new Schema(fieldsFromColumnSpecs("schema", columns));
}

/** The static schema of a schema or a dataset. */
export type SchemaOf<X> = X extends Schema<infer S> ? S : X extends { readonly schema: Schema<infer S> } ? S : never;

/** One row of a schema or a dataset, as JavaScript values. */
export type RowOf<X> = Value<SchemaOf<X>>;

function fieldsJson(fields: Fields): Fields {
  return fields.map(({ name, type }) => ({ name, type: typeJson(type) }));
}

function typeJson(type: DataType): DataType {
  const { nullable } = type;
  switch (type.kind) {
    case "decimal":
      return { kind: type.kind, precision: type.precision, scale: type.scale, nullable };
    case "list":
      return { kind: type.kind, item: typeJson(type.item), nullable };
    case "map":
      return { kind: type.kind, key: typeJson(type.key), value: typeJson(type.value), nullable };
    case "struct":
      return { kind: type.kind, fields: fieldsJson(type.fields), nullable };
    default:
      return { kind: type.kind, nullable };
  }
}

function fieldLines(fields: Fields, indent: string): string[] {
  return fields.flatMap(({ name, type }) => {
    const head = `${indent}- ${printable(name)}:`;
    if (type.kind !== "struct") return [`${head} ${printable(typeText(type))}`];
    return [type.nullable ? `${head} struct | null` : head, ...fieldLines(type.fields, `${indent}  `)];
  });
}
