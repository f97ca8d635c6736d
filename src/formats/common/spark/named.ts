import { engineError } from "../../../engine/spark/errors.js";
import { identifier } from "../../../engine/spark/sql.js";
import type { DataType, Fields } from "../../../schema/data-type.js";
import { sparkDialect } from "../../../sql/spark/dialect.js";

/** A compiled query with the user's names back on its columns and struct fields, for writing. */
export function withNames(query: string, fields: Fields): string {
  refuseCaseClash(fields);
  const columns = fields.map(({ name, type }, index) => `CAST(c${index} AS ${namedType(type)}) AS ${identifier(name)}`);
  return `SELECT ${columns.join(", ")} FROM (${query})`;
}

function namedType(type: DataType): string {
  switch (type.kind) {
    case "list":
      return `ARRAY<${namedType(type.item)}>`;
    case "map":
      return `MAP<${namedType(type.key)}, ${namedType(type.value)}>`;
    case "struct":
      refuseCaseClash(type.fields);
      return `STRUCT<${type.fields.map((field) => `${identifier(field.name)}: ${namedType(field.type)}`).join(", ")}>`;
    default:
      return sparkDialect.typeName(type);
  }
}

function refuseCaseClash(fields: Fields): void {
  const seen = new Map<string, string>();
  for (const { name } of fields) {
    const other = seen.get(name.toLowerCase());
    if (other !== undefined) {
      throw engineError(`Spark cannot write both '${other}' and '${name}', which differ only in case: rename one`);
    }
    seen.set(name.toLowerCase(), name);
  }
}
