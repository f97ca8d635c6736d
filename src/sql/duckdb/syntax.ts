import type { DataType } from "../../schema/data-type.js";
import { failureMessage } from "../data-errors.js";
import type { Syntax } from "../dialect.js";
import { commonTypeNames, literal } from "../literal.js";

const primitives = { ...commonTypeNames, string: "VARCHAR", binary: "BLOB", int32: "INTEGER" };

function typeName(type: DataType): string {
  switch (type.kind) {
    case "decimal":
      return `DECIMAL(${type.precision}, ${type.scale})`;
    case "list":
      return `${typeName(type.item)}[]`;
    case "map":
      return `MAP(${typeName(type.key)}, ${typeName(type.value)})`;
    case "struct":
      return `STRUCT(${type.fields.map((field, index) => `f${index} ${typeName(field.type)}`).join(", ")})`;
    default:
      return primitives[type.kind];
  }
}

/** A literal has no escapes, and a NUL would end the statement, so control characters are joined in. */
function text(value: string): string {
  const parts = value
    .split(/(\p{Cc})/u)
    .map((part, index) => (index % 2 === 0 ? `'${part.replaceAll("'", "''")}'` : `chr(${part.charCodeAt(0)})`));
  return parts.length === 1 ? parts.join() : `concat(${parts.join(", ")})`;
}

const lambda = (parameters: readonly string[], body: string) => `lambda ${parameters.join(", ")}: ${body}`;

export const syntax: Syntax = {
  text,
  identifier: (name) => `"${name.replaceAll('"', '""')}"`,
  typeName,
  literal: (value, type) => literal(syntax, value, type),
  raise: (failure, value) => `error(${failureMessage(failure, value, text)})`,

  binary: (hex) => `unhex('${hex}')`,
  date: (days) => `(DATE '1970-01-01' + ${days})`,
  timestamp: (microseconds) => `make_timestamp(CAST(${microseconds} AS BIGINT))`,
  list: (items) => `list_value(${items.join(", ")})`,
  struct: (fields) => `struct_pack(${fields.map((field, index) => `f${index} := ${field}`).join(", ")})`,
  map: (keys, values) => `map(${keys}, ${values})`,
  lambda,
  mapItems: (list, item, body) => `list_transform(${list}, ${lambda([item], body)})`,
  let: (name, value, body) => `list_transform([${value}], ${lambda([name], body)})[1]`,
};
