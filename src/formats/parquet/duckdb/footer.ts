import { DuckDBTypeId, type DuckDBType } from "@duckdb/node-api";
import type { Session } from "../../../engine/duckdb/session.js";
import { bytesAt } from "../../../places/bytes.js";
import { fileMemo } from "../../../places/memo.js";
import type { InputFile } from "../../../places/paths.js";
import type { Primitive } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import { exactPath, queryFile, text } from "../../common/duckdb/sql.js";
import { schemaTree, type SchemaNode } from "./schema-tree.js";

interface Facts
  extends Pick<SchemaNode, "neverNull">, Partial<Pick<SchemaNode, "hasInfinity" | "misleadingStatistics">> {
  /** The type, for messages. */
  readonly text: string;
}

/** A value's type in one Parquet file. */
export type StoredType = Facts &
  (
    | { readonly kind: Primitive | "null" | "other"; readonly id: DuckDBTypeId }
    | { readonly kind: "decimal"; readonly precision: number; readonly scale: number }
    | { readonly kind: "list"; readonly item: StoredType }
    | { readonly kind: "map"; readonly key: StoredType; readonly value: StoredType }
    | { readonly kind: "struct"; readonly fields: readonly StoredField[] }
  );

export interface StoredField {
  readonly name: string;
  /** DuckDB renames a field whose name differs only by case from an earlier one. */
  readonly sqlName: string;
  readonly type: StoredType;
}

export interface ParquetFile extends InputFile {
  /** The path as DuckDB has to be given it. */
  readonly exactPath: string;
  readonly columns: readonly StoredField[];
}

/** Most writers leave NaN out of the statistics, so any row group may hold one above its greatest value. */
export function readCall({ exactPath, columns }: ParquetFile, paths = text(exactPath)): string {
  const aliases = columns.map(({ sqlName }) => sqlName).join(", ");
  return `read_parquet(${paths}, hive_partitioning = false, can_have_nan = true) AS file(${aliases})`;
}

const memo = fileMemo<readonly StoredField[]>();

export async function openParquet(file: InputFile, session: Session): Promise<ParquetFile> {
  const path = await exactPath(file.path, session);
  return { ...file, exactPath: path, columns: await memo(file, "", () => storedColumns(file, text(path), session)) };
}

async function storedColumns(file: InputFile, path: string, session: Session): Promise<StoredField[]> {
  if (file.size < 12 || (await bytesAt(file, file.size - 4, 4)).toString() !== "PAR1") {
    const reason = file.size === 0 ? "the file is empty" : "not a Parquet file, or one that is cut short or encrypted";
    throw new DataError(reason, { source: file.name });
  }
  const { children } = await schemaTree(file, path, session);
  refuseNameClash(file, children);
  const sql = `SELECT * FROM read_parquet(${path}, hive_partitioning = false) LIMIT 0`;
  const result = await session.run(sql).catch(async (error: unknown) => {
    // This fails too, with an error that names the file.
    await queryFile(file, sql, session);
    throw error;
  });
  return children.map((node, i) => ({ name: node.name, sqlName: `p${i}`, type: stored(result.columnType(i), node) }));
}

/** DuckDB calls a column without a name "C" and its position, and cannot open the file if another is called so. */
function refuseNameClash(file: InputFile, columns: readonly SchemaNode[]): void {
  const position = columns.findIndex(({ name }) => name === "");
  const other = position < 0 ? undefined : columns.find(({ name }) => name.toLowerCase() === `c${position}`);
  if (!other) return;
  const reason = `a column without a name cannot be read beside '${other.name}': write the file with another name for one`;
  throw new DataError(reason, { source: file.name });
}

const Id = DuckDBTypeId;

const kinds: Partial<Record<DuckDBTypeId, Primitive>> = {
  [Id.BOOLEAN]: "boolean",
  [Id.VARCHAR]: "string",
  [Id.UUID]: "string",
  [Id.BLOB]: "binary",
  [Id.TINYINT]: "int8",
  [Id.UTINYINT]: "int16",
  [Id.SMALLINT]: "int16",
  [Id.USMALLINT]: "int32",
  [Id.INTEGER]: "int32",
  [Id.UINTEGER]: "int64",
  [Id.BIGINT]: "int64",
  [Id.UBIGINT]: "int64",
  [Id.FLOAT]: "float32",
  [Id.DOUBLE]: "float64",
  [Id.DATE]: "date",
  [Id.TIMESTAMP]: "timestamp",
  [Id.TIMESTAMP_S]: "timestamp",
  [Id.TIMESTAMP_MS]: "timestamp",
  [Id.TIMESTAMP_NS]: "timestamp",
  [Id.TIMESTAMP_TZ]: "timestamp",
  [Id.TIMESTAMP_TZ_NS]: "timestamp",
};

function stored(type: DuckDBType, node: SchemaNode): StoredType {
  const { neverNull } = node;
  // Lists and maps wrap their content in groups of one child, and writers differ in how many.
  const unwrap = (arrived?: (node: SchemaNode) => boolean, from = node): SchemaNode => {
    const [only, other] = from.children;
    return arrived?.(from) || !only || other ? from : unwrap(arrived, only);
  };
  switch (type.typeId) {
    case Id.LIST: {
      const item = stored(type.valueType, { ...node, neverNull: false });
      return { kind: "list", item, text: `list<${item.text}>`, neverNull };
    }
    case Id.MAP: {
      const [keyNode = node, valueNode = node] = unwrap().children;
      const [key, value] = [stored(type.keyType, keyNode), stored(type.valueType, valueNode)];
      return { kind: "map", key, value, text: `map<${key.text}, ${value.text}>`, neverNull };
    }
    case Id.STRUCT: {
      const { entryNames, entryTypes } = type;
      const { children } = unwrap(({ children }) => entryNames.length === 1 && children[0]?.name === entryNames[0]);
      const fields = entryTypes.map((inner, index) => {
        const [sqlName = "", child] = [entryNames[index], children[index]];
        return { name: child?.name ?? sqlName, sqlName, type: stored(inner, child ?? node) };
      });
      const inside = fields.map((field) => `${field.name}: ${field.type.text}`).join(", ");
      return { kind: "struct", fields, text: `{ ${inside} }`, neverNull };
    }
    case Id.DECIMAL: {
      const { width: precision, scale } = type;
      const { misleadingStatistics } = unwrap();
      const text = `decimal(${precision}, ${scale})`;
      return { kind: "decimal", precision, scale, text, neverNull, misleadingStatistics };
    }
    default: {
      const { alwaysNull, precision, hasInfinity, misleadingStatistics } = unwrap();
      const id = type.typeId;
      if (alwaysNull || id === Id.SQLNULL) return { kind: "null", id, text: "only nulls", neverNull: false };
      // DuckDB would round such a decimal to a double.
      if (id === Id.DOUBLE && precision > 0)
        return { kind: "other", id, text: `a decimal of ${precision} digits`, neverNull };
      const text = kinds[id] ?? `the type ${type.toString()}`;
      return { kind: kinds[id] ?? "other", id, text, neverNull, hasInfinity, misleadingStatistics };
    }
  }
}
