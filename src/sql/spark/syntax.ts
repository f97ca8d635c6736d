import type { DataType, Fields } from "../../schema/data-type.js";
import { zip } from "../../schema/utilities.js";
import { failureMessage } from "../data-errors.js";
import type { Syntax } from "../dialect.js";
import { commonTypeNames, literal } from "../literal.js";

const primitives = { ...commonTypeNames, string: "STRING", binary: "BINARY", int32: "INT" };

/** `namesOf` gives the names of a struct's fields. */
export function typeNameWith(type: DataType, namesOf: (fields: Fields) => string[]): string {
  const inner = (part: DataType) => typeNameWith(part, namesOf);
  switch (type.kind) {
    case "decimal":
      return `DECIMAL(${type.precision}, ${type.scale})`;
    case "list":
      return `ARRAY<${inner(type.item)}>`;
    case "map":
      return `MAP<${inner(type.key)}, ${inner(type.value)}>`;
    case "struct": {
      const fields = zip(namesOf(type.fields), type.fields).map(([name, field]) => `${name}: ${inner(field.type)}`);
      return `STRUCT<${fields.join(", ")}>`;
    }
    default:
      return primitives[type.kind];
  }
}

/** `$` is escaped too: a server that substitutes variables would put its environment in place of `${env:X}`. */
function text(value: string): string {
  const escape = (character: string) =>
    character === "\\" ? "\\\\" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `'${value.replace(/[\\'$\p{Cc}]/gu, escape)}'`;
}

const lambda = (parameters: readonly string[], body: string) =>
  `${parameters.length === 1 ? parameters.join() : `(${parameters.join(", ")})`} -> ${body}`;

export const syntax: Syntax = {
  text,
  identifier: (name) => `\`${name.replaceAll("`", "``")}\``,
  typeName: (type) => typeNameWith(type, (fields) => fields.map((_, index) => `f${index}`)),
  literal: (value, type) => literal(syntax, value, type),
  raise: (failure, value) => `raise_error(${failureMessage(failure, value, text)})`,

  binary: (hex) => `X'${hex}'`,
  date: (days) => `date_from_unix_date(${days})`,
  timestamp: (microseconds) => `timestamp_micros(${microseconds})`,
  list: (items) => `array(${items.join(", ")})`,
  struct: (fields) => `named_struct(${fields.map((field, index) => `'f${index}', ${field}`).join(", ")})`,
  map: (keys, values) => `map_from_arrays(${keys}, ${values})`,
  lambda,
  mapItems: (list, item, body) => `transform(${list}, ${lambda([item], body)})`,
  let: (name, value, body) => `transform(array(${value}), ${lambda([name], body)})[0]`,
};
