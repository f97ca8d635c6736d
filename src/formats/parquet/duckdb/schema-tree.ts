import type { Session } from "../../../engine/duckdb/session.js";
import type { InputFile } from "../../../places/paths.js";
import { DataError } from "../../../schema/errors.js";
import { limits, nestedTooDeeply } from "../../../schema/limits.js";
import { queryFile } from "../../common/duckdb/sql.js";

/** A node of a Parquet file's own schema, with what the footer tells of its values. */
export interface SchemaNode {
  readonly name: string;
  readonly children: readonly SchemaNode[];
  /** The footer proves that neither it nor any of its parents is ever null. */
  readonly neverNull: boolean;
  readonly alwaysNull: boolean;
  readonly precision: number;
  /** Its statistics show the date `infinity` or `-infinity`, which DuckDB and PostgreSQL can write. */
  readonly hasInfinity: boolean;
  /** DuckDB would skip rows that a query needs, if it went by this column's statistics or bloom filters. */
  readonly misleadingStatistics: boolean;
}

type MetadataRow = Readonly<Record<string, unknown>>;

export async function schemaTree(file: InputFile, path: string, session: Session): Promise<SchemaNode> {
  // DuckDB's client drops a U+FEFF at the start of a text, so a dot is put before each name.
  const elements = await queryFile(
    file,
    `SELECT '.' || name AS name, num_children, repetition_type, type, logical_type, converted_type, precision,
      (SELECT any_value(created_by) FROM parquet_file_metadata(${path})) AS writer
    FROM parquet_schema(${path})`,
    session,
  );
  const statistics = await queryFile(
    file,
    `SELECT column_id, bool_or(stats_null_count IS DISTINCT FROM 0) AS nulls,
      bool_or(stats_min_value LIKE '%infinity' OR stats_max_value LIKE '%infinity') AS hasInfinity,
      bool_or(stats_min IS NOT NULL AND stats_min_value IS NULL OR stats_max IS NOT NULL AND stats_max_value IS NULL) AS old,
      bool_or(TRY_CAST(stats_min_value AS DOUBLE) > TRY_CAST(stats_max_value AS DOUBLE)) AS reversed,
      bool_or(bloom_filter_offset IS NOT NULL) AS bloom
    FROM parquet_metadata(${path}) GROUP BY column_id`,
    session,
  );
  const byLeaf = new Map(statistics.map((row) => [Number(row.column_id), row]));
  let [next, leaves] = [0, 0];
  const read = (depth: number, required: boolean): SchemaNode => {
    // A list takes two levels in the file.
    if (depth > 2 * limits.nesting + 1) throw new DataError(nestedTooDeeply, { source: file.name });
    const element = elements[next++];
    if (!element) throw new DataError("the file's schema is damaged", { source: file.name });
    const alwaysThere = required && (depth === 0 || element.repetition_type === "REQUIRED");
    const children: SchemaNode[] = [];
    while (children.length < Number(element.num_children ?? 0)) children.push(read(depth + 1, alwaysThere));
    const leaf = children.length === 0 ? (byLeaf.get(leaves++) ?? {}) : undefined;
    // Writers differ on whether a leaf's count covers the nulls above it, so only a top-level count is trusted.
    const counted = leaf !== undefined && leaf.nulls !== true && depth === 1 && element.repetition_type !== "REPEATED";
    return {
      name: textOf(element.name).slice(1),
      children,
      neverNull: alwaysThere || counted,
      alwaysNull: element.logical_type === "NullType()",
      precision: Number(element.precision ?? 0),
      hasInfinity: leaf?.hasInfinity === true,
      misleadingStatistics: leaf !== undefined && misleads(element, leaf),
    };
  };
  return read(0, true);
}

/** `element` is the column's row of `parquet_schema`. */
function misleads(element: MetadataRow, statistics: MetadataRow): boolean {
  const annotation = `${textOf(element.converted_type)} ${textOf(element.logical_type)}`;
  const inBytes = textOf(element.type).endsWith("BYTE_ARRAY");
  // The format gives this old kind of timestamp no order.
  if (element.type === "INT96") return true;
  // The old fields `min` and `max` are in the order of signed bytes or signed integers, whatever the type.
  if (statistics.old === true && (inBytes || /UINT|isSigned=0/.test(annotation))) return true;
  // DuckDB looks a half float up by the hash of a whole one.
  if (annotation.includes("Float16")) return statistics.bloom === true;
  // Writers have misordered decimals of unequal length, or taken their sign for a digit. Arrow before 4.0 always did.
  const isOldArrow = textOf(element.writer).startsWith("parquet-cpp version");
  const misordered = element.type === "BYTE_ARRAY" || statistics.reversed === true || isOldArrow;
  return inBytes && /decimal/i.test(annotation) && misordered;
}

const textOf = (value: unknown): string => (typeof value === "string" ? value : "");
