import type { ScanRequest } from "../../../engine/spark/adapter.js";
import { project, sqlRelation, type Relation, type SparkField } from "../../../engine/spark/messages.js";
import { identifier, selectList, usedFields, type UsedField } from "../../../engine/spark/sql.js";
import type { Workspace } from "../../../engine/spark/workspace.js";
import { nodesIn, type Expr } from "../../../expr/node.js";
import { exprsOf } from "../../../plan/node.js";
import { inputsFirst } from "../../../plan/usage.js";
import { isScalar, type Field } from "../../../schema/data-type.js";
import { conform, fieldsNamed, unchecked } from "./conform.js";
import { misfit, type Place } from "./misfit.js";

// Sources that have types of their own.

/** Rows that share one schema. */
export interface Part {
  readonly relation: Relation;
  readonly found: readonly SparkField[];
  readonly label: string;
  readonly place: Place;
  /** SQL for a column that does not come from the rows themselves. */
  readonly computed?: (field: Field) => string | undefined;
}

/** A literal is a `Date`, so an instant between two milliseconds can only come from text, a count or the user's SQL. */
const makesMicroseconds = (expr: Expr) =>
  expr.kind === "sql" ||
  (expr.kind === "call" &&
    expr.type.kind === "timestamp" &&
    (expr.settings?.["unit"] === "microsecond" || expr.args.some(({ type }) => type.kind === "string")));

export async function scanPart(part: Part, { source, usage, plan, workspace }: ScanRequest): Promise<string> {
  const { relation, found, label, place, computed } = part;
  const fields = usedFields(source.fields, usage);
  const fineTimes = inputsFirst(plan)
    .flatMap(exprsOf)
    .some((root) => [...nodesIn(root)].some(makesMicroseconds));
  const types = fieldsNamed(
    fields.map(({ name }) => name),
    found,
    label,
  );
  // A check around such a column would keep Spark from skipping files and row groups by their statistics.
  const required = fields.filter(({ type }) => !type.nullable && isScalar(type));
  const columns = fields.map((field) => {
    const { name, type, usage, alias } = field;
    const own = computed?.(field);
    if (own) return `${own} AS ${alias}`;
    const value = {
      sql: identifier(name),
      found: types.get(name) ?? {},
      place: { ...place, column: name },
      label,
      fineTimes,
    };
    return `${(required.includes(field) ? unchecked : conform)(value, type, usage)} AS ${alias}`;
  });
  const origin = [`${place.source} AS origin`, `${place.row ?? "CAST(NULL AS BIGINT)"} AS position`];
  const nulls = required.map(({ name, alias }) => `${identifier(name)} IS NULL AS ${alias}_null`);
  const view = await workspace.view(project(relation, [...columns, ...nulls, ...origin]));
  await refuseNulls(workspace, view, required);
  return `SELECT ${selectList(fields.map(({ alias }) => alias))} FROM ${view}`;
}

/** Parquet's statistics count the nulls, so on a sound file this query reads only footers. */
async function refuseNulls(workspace: Workspace, view: string, fields: readonly UsedField[]): Promise<void> {
  if (fields.length === 0) return;
  const branches = fields.map(
    ({ name, type, alias }) =>
      `WHEN ${alias}_null THEN ${misfit({ source: "origin", row: "position", column: name }, type)}`,
  );
  const anyNull = anyOf(fields.map(({ alias }) => `${alias}_null`));
  await workspace.run({
    root: sqlRelation(`SELECT CASE ${branches.join(" ")} ELSE 0 END FROM ${view} WHERE ${anyNull}`),
  });
}

function anyOf(conditions: readonly string[]): string {
  if (conditions.length <= 1) return conditions.join("");
  const half = conditions.length >> 1;
  return `(${anyOf(conditions.slice(0, half))} OR ${anyOf(conditions.slice(half))})`;
}
