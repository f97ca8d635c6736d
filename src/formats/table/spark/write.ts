import type { WriteRequest } from "../../../engine/spark/adapter.js";
import { engineError } from "../../../engine/spark/errors.js";
import {
  saveAsTable,
  saveMode,
  sqlRelation,
  tableRelation,
  type SparkField,
  type SparkType,
} from "../../../engine/spark/messages.js";
import { uniqueName, type Workspace } from "../../../engine/spark/workspace.js";
import { isScalar, typeText, type DataType, type Fields } from "../../../schema/data-type.js";
import { widens } from "../../../schema/widens.js";
import { scalarOf, sparkTypeText } from "../../common/spark/conform.js";
import { withNames } from "../../common/spark/named.js";
import { countOf, publish, stageInFolder, writeChecked } from "../../parquet/spark/staging.js";
import type { WriteTableOptions } from "../format.js";
import { tableName, type TableName } from "../name.js";

export async function writeTable(
  name: string,
  { ifExists = "error" }: WriteTableOptions,
  { plan: { fields }, query, workspace }: WriteRequest,
): Promise<void> {
  if (!["error", "replace", "append"].includes(ifExists))
    throw engineError(`ifExists must be "error", "replace" or "append"`);
  const table = tableName(name);
  const named = withNames(query, fields);
  const [[exists] = []] = await workspace.texts({ catalog: { tableExists: { name: table.qualified } } });

  if (exists !== "true") {
    await create(workspace, named, table.qualified, `the table ${name}`);
  } else if (ifExists === "append") {
    // Left alone, Spark would round numbers and fill missing columns with nulls.
    const problems = fieldProblems(fields, await workspace.fieldsOf(tableRelation(table.qualified)), "");
    if (problems.length > 0) throw engineError(`Cannot append to the table ${name}: ${problems.join("; ")}`);
    await append(workspace, named, table.qualified, `the table ${name}`);
  } else if (ifExists === "replace") {
    const [[, , , , kind] = []] = await workspace.texts({ catalog: { getTable: { name: table.qualified } } });
    if (kind === "VIEW" || kind === "TEMPORARY")
      throw engineError(`${name} is a view, which writeTable does not replace`);
    await replace(workspace, named, table, name);
  } else {
    throw engineError(`The table ${name} exists: pass ifExists: "replace" or "append"`);
  }
}

/** Makes a table of the catalog's default kind, and drops it again unless all rows arrived. */
async function create(workspace: Workspace, named: string, table: string, place: string): Promise<void> {
  let keep = () => {};
  const count = () => {
    // The write has succeeded, so the table is known to be this action's own, and may be dropped.
    keep = workspace.defer(sqlRelation(`DROP TABLE IF EXISTS ${table}`));
    return countOf(workspace, table);
  };
  const write = { table: { name: table, method: saveAsTable }, mode: saveMode.errorIfExists };
  await writeChecked(workspace, named, write, { place, count });
  await workspace.verify();
  keep();
}

async function append(workspace: Workspace, named: string, table: string, place: string): Promise<void> {
  const insert = (query: string) => ({ root: sqlRelation(`INSERT INTO ${table} BY NAME ${query}`) });
  const details = await workspace.texts(sqlRelation(`DESCRIBE TABLE EXTENDED ${table}`));
  const [, location] = details.findLast(([label]) => label === "Location") ?? [];
  if (location?.startsWith("file:")) {
    // The executors may not share a local folder, and rows that were appended in part cannot be taken back.
    const { files } = await stageInFolder(workspace, named, location, `the folder of ${place}`);
    await workspace.run(insert(`SELECT * FROM ${await workspace.view(files)}`));
  } else {
    await workspace.run(insert(named), { main: true });
  }
}

/** Spark's own overwrite drops the old table first. Here it is dropped only once the new one has its name. */
async function replace(workspace: Workspace, named: string, table: TableName, name: string): Promise<void> {
  const old = uniqueName("replaced");
  const staged = table.sibling(uniqueName("staged"));
  const keep = workspace.defer(sqlRelation(`DROP TABLE IF EXISTS ${staged}`));
  await create(workspace, named, staged, `a new table beside ${name}`);
  await publish(workspace, { place: `the table ${staged}`, keep }, async (unstoppable) => {
    const rename = (from: string, to: string) =>
      unstoppable.run({ root: sqlRelation(`ALTER TABLE ${from} RENAME TO ${to}`) });
    await rename(table.qualified, old);
    try {
      await rename(staged, table.last);
    } catch (error) {
      await rename(table.sibling(old), table.last);
      throw error;
    }
    workspace.defer(sqlRelation(`DROP TABLE IF EXISTS ${table.sibling(old)}`));
  });
}

function fieldProblems(fields: Fields, present: readonly SparkField[], prefix: string): string[] {
  const lacking = present.filter(({ name }) => !fields.some((field) => field.name === name));
  return [
    ...lacking.map(({ name }) => `the dataset has no '${prefix}${name}'`),
    ...fields.flatMap(({ name, type }) => {
      const column = present.find((field) => field.name === name);
      return column ? typeProblems(type, column.type, prefix + name) : [`the table has no '${prefix}${name}'`];
    }),
  ];
}

function typeProblems(type: DataType, present: SparkType, path: string): string[] {
  const { struct, list, map } = present;
  if (type.kind === "struct" && struct) return fieldProblems(type.fields, struct.fields, `${path}.`);
  if (type.kind === "list" && list) return typeProblems(type.item, list.item, `${path}[]`);
  if (type.kind === "map" && map) {
    return [...typeProblems(type.key, map.key, `${path}[]`), ...typeProblems(type.value, map.value, `${path}[]`)];
  }
  if (isScalar(type) && widens(type, scalarOf(present))) return [];
  return [`'${path}' is ${typeText(type)}, but ${sparkTypeText(present)} in the table`];
}
