import type { DataType } from "../../schema/data-type.js";
import { balanced } from "../../schema/utilities.js";
import { sparkDialect } from "../../sql/spark/dialect.js";

export const { text, identifier } = sparkDialect;
export const cast = (sql: string, type: DataType): string => `CAST(${sql} AS ${sparkDialect.typeName(type)})`;
export const tryCast = (sql: string, type: DataType): string => `TRY_CAST(${sql} AS ${sparkDialect.typeName(type)})`;
export const matches = (sql: string, pattern: string): string => `(${sql} RLIKE ${text(`^(?:${pattern})\\z`)})`;

export const unionAll = (selects: readonly string[]): string =>
  balanced(selects, (left, right) => `SELECT * FROM ((${left}) UNION ALL (${right}))`);
