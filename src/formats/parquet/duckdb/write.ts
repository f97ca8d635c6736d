import { randomUUID } from "node:crypto";
import type { Result } from "../../../engine/duckdb/adapter.js";
import type { Session } from "../../../engine/duckdb/session.js";
import type { DataType, Fields } from "../../../schema/data-type.js";
import type { Output } from "../../common/duckdb/adapter.js";
import { copy } from "../../common/duckdb/copy.js";
import { identifier } from "../../common/duckdb/sql.js";
import { renameInFooter } from "../footer-names.js";

/** DuckDB would alter some names, such as `A` beside `a`. Those are written under stand-ins and put right after. */
export async function writeParquet(result: Result, { draft }: Output<object>, session: Session): Promise<void> {
  const standIns = new Map<string, string>();
  const namesFor = (fields: Fields) => {
    const taken = new Set<string>();
    return fields.map(({ name }) => {
      if (/^\P{Cc}+$/u.test(name) && taken.size < taken.add(name.toLowerCase()).size) return identifier(name);
      const standIn = randomUUID();
      standIns.set(standIn, name);
      return identifier(standIn);
    });
  };
  const names = namesFor(result.fields);
  const columns = result.fields.map(
    ({ type }, index) => `${stored(`c${index}`, type, namesFor, 0)} AS ${names[index]}`,
  );
  await copy(result, columns, draft, "FORMAT parquet", session);
  if (standIns.size > 0) await renameInFooter(draft, standIns);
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
