import type { ScanRequest } from "../../../engine/spark/adapter.js";
import { project, sqlRelation, type Relation, type SparkField } from "../../../engine/spark/messages.js";
import { identifier } from "../../../engine/spark/sql.js";
import type { Expr } from "../../../expr/node.js";
import { exprsIn } from "../../../plan/node.js";
import { usedFields, type UsedField } from "../../../plan/usage.js";
import { isScalar, type DataType, type Field } from "../../../schema/data-type.js";
import { balanced } from "../../../schema/utilities.js";
import { isRecord } from "../../../schema/value.js";
import { selectList } from "../../../sql/query.js";
import { conform, conformPresent, requireFields } from "./conform.js";
import { misfit, type Location } from "./misfit.js";

/** Rows that share one schema, from a source that has types of its own: a table, or some Parquet files. */
export interface TypedRows {
  readonly relation: Relation;
  readonly found: readonly SparkField[];
  /** What errors call the source when a type is wrong. */
  readonly label: string;
  readonly location: Location;
  /** SQL for a column that is not stored in the rows, such as a partition column. */
  readonly computed?: (field: Field) => string | undefined;
}

/** Whether a literal has a timestamp as text, at any depth. One that a `Date` holds exactly is a `Date`. */
function hasTimeText(value: unknown, type: DataType): boolean {
  if (type.kind === "list" && Array.isArray(value)) return value.some((item) => hasTimeText(item, type.item));
  if (type.kind === "map" && value instanceof Map) {
    return [...value].some(([key, item]) => hasTimeText(key, type.key) || hasTimeText(item, type.value));
  }
  if (type.kind === "struct" && isRecord(value))
    return type.fields.some((one) => hasTimeText(value[one.name], one.type));
  return type.kind === "timestamp" && typeof value === "string";
}

/** Microseconds can only come from text, a count of them or the user's SQL. */
const makesMicroseconds = (expr: Expr) =>
  expr.kind === "sql" ||
  (expr.kind === "literal" && hasTimeText(expr.value, expr.type)) ||
  (expr.kind === "call" &&
    expr.type.kind === "timestamp" &&
    (expr.settings?.["unit"] === "microsecond" || expr.args.some(({ type }) => type.kind === "string")));

export async function scanTyped(rows: TypedRows, { source, usage, plan, workspace }: ScanRequest): Promise<string> {
  const { relation, found, label, location, computed } = rows;
  const fields = requireFields(usedFields(source.fields, usage), found, label);
  const comparesMicroseconds = exprsIn(plan).some(makesMicroseconds);
  // These get a query of their own: an inline null check would keep Spark from skipping row groups by statistics.
  const required = fields.filter(({ type }) => !type.nullable && isScalar(type));
  const columns = fields.map((field) => {
    const { name, type, usage, index } = field;
    const at = { ...location, column: name };
    const value = { sql: identifier(name), found: field.found.type, at, label, comparesMicroseconds };
    const convert = required.includes(field) ? conformPresent : conform;
    return `${computed?.(field) ?? convert(value, type, usage)} AS c${index}`;
  });
  const origin = [`${location.source} AS origin`, `${location.row ?? "CAST(NULL AS BIGINT)"} AS position`];
  const nulls = required.map(({ name, index }) => `${identifier(name)} IS NULL AS c${index}_null`);
  const view = await workspace.view(project(relation, [...columns, ...nulls, ...origin]));
  if (required.length > 0) await workspace.run({ root: sqlRelation(nullCheck(view, required)) });
  return `SELECT ${selectList(fields.map(({ index }) => `c${index}`))} FROM ${view}`;
}

/** A query that fails on a null. Parquet's statistics count nulls, so on a valid file it reads only footers. */
function nullCheck(view: string, fields: readonly UsedField[]): string {
  const fail = ({ name, type }: Field) => misfit({ source: "origin", row: "position", column: name }, type);
  const branches = fields.map((field) => `WHEN c${field.index}_null THEN ${fail(field)}`);
  const flags = fields.map(({ index }) => `c${index}_null`);
  const anyNull = balanced(flags, (left, right) => `(${left} OR ${right})`);
  return `SELECT CASE ${branches.join(" ")} ELSE 0 END FROM ${view} WHERE ${anyNull}`;
}
