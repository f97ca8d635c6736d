import { identifier } from "../../engine/spark/sql.js";
import { EngineError } from "../../schema/errors.js";
import { valueText } from "../../schema/value.js";

const part = "`(?:[^`]|``)+`|[^.`]+";

export const isTableName = (name: unknown): boolean =>
  typeof name === "string" && new RegExp(`^(?:${part})(?:\\.(?:${part}))*$`).test(name);

export const notATableName = (name: unknown): string =>
  `${valueText(name)} is not the name of a table: write it like "orders" or "sales.orders"`;

/** Quoted for SQL. */
export interface TableName {
  readonly qualified: string;
  /** Without its catalog and database. */
  readonly last: string;
  /** The qualified name of another table in the same database. */
  sibling(other: string): string;
}

/** Parses a name such as `sales.orders`. A part that holds a dot is written in backticks. */
export function tableName(name: string): TableName {
  if (!isTableName(name)) throw new EngineError(notATableName(name));
  const parts = [...name.matchAll(new RegExp(part, "g"))].map(([text]) =>
    text.startsWith("`") ? text : identifier(text),
  );
  const sibling = (other: string) => [...parts.slice(0, -1), other].join(".");
  return { qualified: parts.join("."), last: parts.slice(-1).join(""), sibling };
}
