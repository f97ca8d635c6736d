import { DuckDBTypeId, type DuckDBType } from "@duckdb/node-api";
import type { Session } from "../../../engine/duckdb/session.js";
import { bytesAt } from "../../../places/bytes.js";
import { fileMemo } from "../../../places/memo.js";
import type { InputFile } from "../../../places/paths.js";
import type { Primitive } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import { exactPath, queryFile, text } from "../../common/duckdb/sql.js";
import { schemaTree, type SchemaNode } from "./schema-tree.js";

interface Facts extends Pick<SchemaNode, "complete">, Partial<Pick<SchemaNode, "endless" | "misleading">> {
  /** The type, for messages. */
  readonly text: string;
}

/** A value's type in one Parquet file. */
export type Stored = Facts &
  (
    | { readonly kind: Primitive | "null" | "other"; readonly id: DuckDBTypeId }
    | { readonly kind: "decimal"; readonly precision: number; readonly scale: number }
    | { readonly kind: "list"; readonly item: Stored }
    | { readonly kind: "map"; readonly key: Stored; readonly value: Stored }
    | { readonly kind: "struct"; readonly fields: readonly StoredField[] }
  );

export interface StoredField {
  readonly name: string;
  /** DuckDB renames a field whose name differs only by case from an earlier one. */
  readonly sqlName: string;
  readonly type: Stored;
}

/** Most writers leave NaN out of the statistics, so any row group may hold one above its greatest value. */
export const readCall = (paths: string, columns: number): string =>
  `read_parquet(${paths}, hive_partitioning = false, can_have_nan = true) AS file(${Array.from({ length: columns }, (_, index) => `p${index}`).join(", ")})`;

const remembered = fileMemo<readonly StoredField[]>();

export function storedColumns(file: InputFile, session: Session): Promise<readonly StoredField[]> {
  return remembered(file, "", async () => {
    if (file.size < 12 || (await bytesAt(file, file.size - 4, 4)).toString() !== "PAR1") {
      const reason =
        file.size === 0 ? "the file is empty" : "not a Parquet file, or one that is cut short or encrypted";
      throw new DataError(reason, { source: file.name });
    }
    const path = text(await exactPath(file.path, session));
    const root = await schemaTree(file, path, session);
    const sql = `SELECT * FROM read_parquet(${path}, hive_partitioning = false) LIMIT 0`;
    const result = await session.run(sql).catch(async (error: unknown) => {
      await queryFile(file, sql, session);
      throw error;
    });
    return root.children.map((node, index) => ({
      name: node.name,
      sqlName: `p${index}`,
      type: stored(result.columnType(index), node),
    }));
  });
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

function stored(type: DuckDBType, node: SchemaNode): Stored {
  const { complete } = node;
  // Lists and maps wrap their content in groups of one child, and writers differ in how many.
  const down = (arrived: (node: SchemaNode) => boolean, from = node): SchemaNode => {
    const [only, other] = from.children;
    return arrived(from) || !only || other ? from : down(arrived, only);
  };
  switch (type.typeId) {
    case Id.LIST: {
      const item = stored(type.valueType, { ...node, complete: false });
      return { kind: "list", item, text: `list<${item.text}>`, complete };
    }
    case Id.MAP: {
      const [keyNode = node, valueNode = node] = down(() => false).children;
      const [key, value] = [stored(type.keyType, keyNode), stored(type.valueType, valueNode)];
      return { kind: "map", key, value, text: `map<${key.text}, ${value.text}>`, complete };
    }
    case Id.STRUCT: {
      const { entryNames, entryTypes } = type;
      const { children } = down(({ children }) => entryNames.length === 1 && children[0]?.name === entryNames[0]);
      const fields = entryTypes.map((inner, index) => {
        const [sqlName = "", child] = [entryNames[index], children[index]];
        return { name: child?.name ?? sqlName, sqlName, type: stored(inner, child ?? node) };
      });
      const inside = fields.map((field) => `${field.name}: ${field.type.text}`).join(", ");
      return { kind: "struct", fields, text: `{ ${inside} }`, complete };
    }
    case Id.DECIMAL:
      return {
        kind: "decimal",
        precision: type.width,
        scale: type.scale,
        text: `decimal(${type.width}, ${type.scale})`,
        complete,
        misleading: down(() => false).misleading,
      };
    default: {
      const { alwaysNull, precision, endless, misleading } = down(() => false);
      const id = type.typeId;
      if (alwaysNull || id === Id.SQLNULL) return { kind: "null", id, text: "only nulls", complete: false };
      // DuckDB would round such a decimal to a double.
      if (id === Id.DOUBLE && precision > 0)
        return { kind: "other", id, text: `a decimal of ${precision} digits`, complete };
      const text = kinds[id] ?? `the type ${type.toString()}`;
      return { kind: kinds[id] ?? "other", id, text, complete, endless, misleading };
    }
  }
}
