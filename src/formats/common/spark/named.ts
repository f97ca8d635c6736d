import { engineError } from "../../../engine/spark/errors.js";
import { identifier } from "../../../engine/spark/sql.js";
import { namesOf, type Fields } from "../../../schema/data-type.js";
import { typeNameWith } from "../../../sql/spark/syntax.js";

/** A compiled query with the user's names back on its columns and struct fields, for writing. */
export function withNames(query: string, fields: Fields): string {
  const names = quotedNames(fields);
  const columns = fields.map(({ type }, i) => `CAST(c${i} AS ${typeNameWith(type, quotedNames)}) AS ${names[i]}`);
  return `SELECT ${columns.join(", ")} FROM (${query})`;
}

function quotedNames(fields: Fields): string[] {
  const seen = new Map<string, string>();
  for (const { name } of fields) {
    const other = seen.get(name.toLowerCase());
    if (other !== undefined) {
      throw engineError(`Spark cannot write both '${other}' and '${name}', which differ only in case: rename one`);
    }
    seen.set(name.toLowerCase(), name);
  }
  return namesOf(fields).map(identifier);
}
