import type { Session } from "../../../engine/duckdb/session.js";
import type { InputFile } from "../../../places/paths.js";
import { isScalar, listOf, primitive, structOf, type DataType, type Fields } from "../../../schema/data-type.js";
import { exactPath, queryFile, text } from "../../common/duckdb/sql.js";
import { noPlaceFor, nullableOnlyAt } from "../../common/inferred.js";
import { conform } from "./conform.js";
import { readCall, storedColumns, type Stored } from "./footer.js";

/** The file's own types, nullable where it holds a null. Only what the footer leaves open is read. */
export async function inferParquet(file: InputFile, session: Session): Promise<Fields> {
  const source = file.name;
  const stored = await storedColumns(file, session);
  const from = readCall(text(await exactPath(file.path, session)), stored.length);
  const columns = stored.map(({ name, sqlName, type: found }) => {
    const type = strictType(found, source, name);
    return { name, type, checks: conform(found, type, "all", { source, column: name, sql: sqlName }).checks };
  });
  const checks = columns.flatMap((column) => column.checks);
  const found = checks.map(({ found }, index) => `bool_or(${found} = 'null') AS v${index}`);
  const [row] = found.length > 0 ? await queryFile(file, `SELECT ${found.join(", ")} FROM ${from}`, session) : [];
  const failed = new Set(checks.filter((_, index) => row?.[`v${index}`] === true));
  return columns.map(({ name, type, checks }) => {
    const withNulls = new Set(checks.flatMap((check) => (failed.has(check) ? [check.column] : [])));
    return { name, type: nullableOnlyAt(type, name, withNulls) };
  });
}

function strictType(stored: Stored, source: string, column: string): DataType {
  const inner = (part: Stored, suffix: string) => strictType(part, source, column + suffix);
  switch (stored.kind) {
    case "other":
      throw noPlaceFor(source, column, stored.text);
    case "null":
      return primitive("string");
    case "decimal":
      return { kind: "decimal", precision: stored.precision, scale: stored.scale, nullable: false };
    case "list":
      return listOf(inner(stored.item, "[]"));
    case "map": {
      const key = inner(stored.key, "[key]");
      if (!isScalar(key)) throw noPlaceFor(source, column, stored.text);
      return { kind: "map", key, value: inner(stored.value, "[]"), nullable: false };
    }
    case "struct":
      return structOf(stored.fields.map(({ name, type }) => ({ name, type: inner(type, `.${name}`) })));
    default:
      return primitive(stored.kind);
  }
}
