import type { Session } from "../../../engine/duckdb/session.js";
import type { InputFile } from "../../../places/paths.js";
import {
  decimalOf,
  isScalar,
  listOf,
  primitive,
  structOf,
  type DataType,
  type Fields,
} from "../../../schema/data-type.js";
import { queryFile } from "../../common/duckdb/sql.js";
import { inferAcrossFiles, nullableOnlyAt, unsupportedType, type Inferred } from "../../common/inferred.js";
import { inferPartitions } from "../partitions.js";
import { conformColumn } from "./conform.js";
import { openParquet, readCall, type ParquetFile, type StoredType } from "./footer.js";

export async function inferParquet(files: readonly InputFile[], session: Session): Promise<Inferred> {
  const stored = await inferAcrossFiles(files, async (file) => storedFields(await openParquet(file, session), session));
  return { fields: [...stored, ...inferPartitions(files, stored)] };
}

/** The file's own types, nullable where it holds a null. A column is read only if the footer cannot tell that. */
async function storedFields(file: ParquetFile, session: Session): Promise<Fields> {
  const columns = file.columns.map((found) => {
    const field = { name: found.name, type: nonNullType(found.type, file.name, found.name), found };
    return { ...field, checks: conformColumn(file, field).checks };
  });
  const checks = columns.flatMap((column) => column.checks);
  const tests = checks.map(({ found }, index) => `bool_or(${found} = 'null') AS v${index}`).join(", ");
  const [row] = tests ? await queryFile(file, `SELECT ${tests} FROM ${readCall(file)}`, session) : [];
  const failed = new Set(checks.filter((_, index) => row?.[`v${index}`] === true));
  return columns.map(({ name, type, checks }) => {
    const withNulls = new Set(checks.flatMap((check) => (failed.has(check) ? [check.column] : [])));
    return { name, type: nullableOnlyAt(type, name, withNulls) };
  });
}

function nonNullType(stored: StoredType, source: string, column: string): DataType {
  const inner = (part: StoredType, suffix: string) => nonNullType(part, source, column + suffix);
  switch (stored.kind) {
    case "other":
      throw unsupportedType(source, column, stored.text);
    case "null":
      return primitive("string");
    case "decimal":
      return decimalOf(stored.precision, stored.scale);
    case "list":
      return listOf(inner(stored.item, "[]"));
    case "map": {
      const key = inner(stored.key, "[key]");
      if (!isScalar(key)) throw unsupportedType(source, column, stored.text);
      return { kind: "map", key, value: inner(stored.value, "[]"), nullable: false };
    }
    case "struct":
      return structOf(stored.fields.map(({ name, type }) => ({ name, type: inner(type, `.${name}`) })));
    default:
      return primitive(stored.kind);
  }
}
