import { randomUUID } from "node:crypto";
import type { Result } from "../../../engine/duckdb/adapter.js";
import type { DataType, Fields } from "../../../schema/data-type.js";
import type { Output } from "../../common/duckdb/adapter.js";
import { copy, identifier } from "../../common/duckdb/sql.js";
import { renameInFooter } from "../footer-names.js";

/** DuckDB would alter some names, such as `A` beside `a`. Those get placeholders, which are replaced afterwards. */
export async function writeParquet(result: Result, output: Output): Promise<void> {
  const placeholders = new Map<string, string>();
  const namesFor = (fields: Fields) => {
    const taken = new Set<string>();
    return fields.map(({ name }) => {
      if (/^\P{Cc}+$/u.test(name) && taken.size < taken.add(name.toLowerCase()).size) return identifier(name);
      const placeholder = randomUUID();
      placeholders.set(placeholder, name);
      return identifier(placeholder);
    });
  };
  const names = namesFor(result.fields);
  const columns = result.fields.map(
    ({ type }, index) => `${stored(`c${index}`, type, namesFor, 0)} AS ${names[index]}`,
  );
  await copy(result, columns, output, "FORMAT parquet");
  if (placeholders.size > 0) await renameInFooter(output.draft, placeholders);
}

/** With the user's names for struct fields, and timestamps marked as instants. */
function stored(sql: string, type: DataType, namesFor: (fields: Fields) => string[], depth: number): string {
  const item = `item${depth}`;
  const each = (list: string, of: DataType) => {
    const body = stored(item, of, namesFor, depth + 1);
    return body === item ? list : `list_transform(${list}, lambda ${item}: ${body})`;
  };
  switch (type.kind) {
    case "timestamp":
      // A cast would look up the time zone for each value.
      return `make_timestamptz(epoch_us(${sql}))`;
    case "list":
      return each(sql, type.item);
    case "map":
      return `map(${each(`map_keys(${sql})`, type.key)}, ${each(`map_values(${sql})`, type.value)})`;
    case "struct": {
      const names = namesFor(type.fields);
      const fields = type.fields.map(
        (field, index) =>
          `${names[index]} := ${stored(`struct_extract(${sql}, 'f${index}')`, field.type, namesFor, depth)}`,
      );
      return `CASE WHEN ${sql} IS NOT NULL THEN struct_pack(${fields.join(", ")}) END`;
    }
    default:
      return sql;
  }
}
