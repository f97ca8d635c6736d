import type { CatalogSource, FileSource } from "../../../plan/source.js";
import { isScalar } from "../../../schema/data-type.js";
import { DataError, EngineError } from "../../../schema/errors.js";
import { printable } from "../../../schema/printable.js";
import { localReaderHint } from "../../../engine/spark/gaps.js";
import { project, sqlRelation, tableRelation, type Relation, type SparkField } from "../../../engine/spark/messages.js";
import { readFiles, shownPath } from "./paths.js";
import { RpcError } from "../../../engine/spark/rpc-error.js";
import { tableName } from "../../table/name.js";
import type { Workspace } from "../../../engine/spark/workspace.js";
import {
  groupBy,
  identifier,
  selectList,
  text,
  unionAll,
  usedFields,
  type Columns,
  type UsedField,
} from "../../../engine/spark/sql.js";
import { conform, fieldsNamed, unchecked } from "./conform.js";
import { findFiles, type Found } from "./files.js";
import { misfit, type Place } from "./misfit.js";
import { partitionColumns, partitionValue } from "./partitions.js";

/** Rows that share one schema. */
interface Part {
  readonly relation: Relation;
  readonly found: readonly SparkField[];
  readonly label: string;
  readonly place: Place;
  /** The columns that come from the names of folders. */
  readonly partitions?: readonly string[];
}

/** Reading a file's schema is a job on the cluster. Beyond so many files, Spark's way holds: one speaks for all. */
const filesInspected = 32;
const inFile: Place = { source: "_metadata.file_path", row: "_metadata.row_index" };
const unreadableSchemas = ["PARQUET_TYPE_ILLEGAL", "PARQUET_TYPE_NOT_SUPPORTED", "COLUMN_ALREADY_EXISTS"];

export async function scanParquet(
  workspace: Workspace,
  source: FileSource,
  usage: Columns,
  fineTimes: boolean,
): Promise<string> {
  const fields = usedFields(source.fields, usage);
  const selects: string[] = [];
  for (const part of await parquetParts(workspace, await findFiles(workspace, source))) {
    selects.push(await scanPart(workspace, part, fields, fineTimes));
  }
  return unionAll(selects);
}

export async function scanTable(
  workspace: Workspace,
  source: CatalogSource,
  usage: Columns,
  fineTimes: boolean,
): Promise<string> {
  const relation = tableRelation(tableName(source.name).whole);
  const found = await workspace.fieldsOf(relation).catch((cause: unknown) => {
    if (!(cause instanceof RpcError && cause.errorClass === "TABLE_OR_VIEW_NOT_FOUND")) throw cause;
    throw new DataError("the catalog has no such table or view", { source: source.name, cause });
  });
  const part = { relation, found, label: source.name, place: { source: text(source.name) } };
  return scanPart(workspace, part, usedFields(source.fields, usage), fineTimes);
}

async function parquetParts(workspace: Workspace, all: readonly Found[]): Promise<Part[]> {
  const read = (urls: readonly string[], options = {}) => readFiles(urls, { format: "parquet", options });
  const inspect = async (urls: readonly string[], options = {}) => {
    const relation = read(urls, options);
    const label = shownPath(urls[0] ?? "");
    const found = await workspace.fieldsOf(relation).catch((cause: unknown) => {
      if (!(cause instanceof RpcError && unreadableSchemas.includes(cause.errorClass ?? ""))) throw cause;
      const reason = cause.message.replace(/\s*SQLSTATE.*/s, "");
      throw new EngineError(printable(`Spark cannot read ${label}: ${reason} ${localReaderHint}`), { cause });
    });
    return { relation, found, label, place: inFile, urls };
  };

  const parts: Part[] = [];
  let urls: readonly string[] = [];
  for (const found of all) {
    const { folder = "" } = found;
    const partitions = partitionColumns(found);
    if (partitions.length === 0) urls = urls.concat(found.urls);
    else parts.push({ ...(await inspect(found.urls, { basePath: folder })), label: folder, partitions });
  }
  if (urls.length > filesInspected) return [...parts, await inspect(urls)];
  const files = await Promise.all(urls.map((url) => inspect([url])));
  const alike = groupBy(files, ({ found }) => JSON.stringify(found));
  return [...parts, ...alike.map((group) => ({ ...group[0], relation: read(group.flatMap((file) => file.urls)) }))];
}

async function scanPart(
  workspace: Workspace,
  part: Part,
  fields: readonly UsedField[],
  fineTimes: boolean,
): Promise<string> {
  const { relation, found, label, place, partitions = [] } = part;
  const types = fieldsNamed(
    fields.map(({ name }) => name),
    found,
    label,
  );
  // A check around such a column would keep Spark from skipping files and row groups by their statistics.
  const required = fields.filter(({ type }) => !type.nullable && isScalar(type));
  const columns = fields.map((field) => {
    const { name, type, usage, alias } = field;
    if (partitions.includes(name) && isScalar(type)) return `${partitionValue(name, type, label)} AS ${alias}`;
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
