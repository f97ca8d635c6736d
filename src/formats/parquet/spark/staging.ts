import { summary } from "../../../engine/spark/errors.js";
import { fileRelation, saveMode, sqlRelation, type Write } from "../../../engine/spark/messages.js";
import { text } from "../../../engine/spark/sql.js";
import { uniqueName, type Workspace } from "../../../engine/spark/workspace.js";
import { EngineError } from "../../../schema/errors.js";
import { printable } from "../../../schema/printable.js";
import { clusterPath, literalPath } from "../../common/spark/paths.js";

/** A whole result, in a place of its own that goes when the action ends. */
export interface Staged {
  /** For messages, such as "the table x". */
  readonly place: string;
  readonly keep: () => void;
}

export const countOf = async (workspace: Workspace, from: string): Promise<number> =>
  Number((await workspace.texts(sqlRelation(`SELECT CAST(count(*) AS STRING) FROM ${from}`)))[0]?.[0]);

/** The rows that the cluster finds in a folder of Parquet files. Even an empty result must have left a file. */
export async function rowsInFolder(workspace: Workspace, path: string): Promise<number | undefined> {
  const files = fileRelation({ format: "parquet", paths: [literalPath(path)], schema: `${uniqueName("none")} INT` });
  if ((await workspace.filesOf(files)).length === 0) return undefined;
  return countOf(workspace, await workspace.view(files));
}

/** Spark reports success even if each executor wrote to a disk of its own, where nothing finds its files again. */
export function checkStored(written: number, found: number | undefined, place: string): void {
  if (found === written) return;
  const outcome = `Spark wrote ${written} rows to ${place}, but finds ${found ?? "no file"} there`;
  const repair = "the driver and all executors must share that place, and nothing else may write to it";
  throw new EngineError(printable(`${outcome}: ${repair}`));
}

/** Writes the query's rows to a place that has none, and proves that all arrived. It gives their number. */
export async function store(
  workspace: Workspace,
  query: string,
  write: Omit<Write, "input">,
  { place, count }: { place: string; count: () => Promise<number | undefined> },
): Promise<number> {
  const reported = await workspace.write(sqlRelation(query), write);
  const found = await count();
  // Some catalogs write in a way that hides the rows from Spark's count.
  const written = reported && reported === found ? reported : await countOf(workspace, `(${query})`);
  checkStored(written, found, place);
  return written;
}

/** Stages in a new folder inside `parent`, whose dot hides it from readers. */
export async function stageInFolder(workspace: Workspace, query: string, parent: string, place: string) {
  const name = uniqueName("staged");
  const path = clusterPath(`${parent}/.${name}`);
  const keep = workspace.defer(() => removeFolder(workspace, path, name));
  const write = { format: "parquet", path, mode: saveMode.errorIfExists };
  const rows = await store(workspace, query, write, { place, count: () => rowsInFolder(workspace, path) });
  await workspace.verify();
  const files = fileRelation({ format: "parquet", paths: [literalPath(path)] });
  return { place: `the folder ${path}`, keep, rows, files };
}

/** Spark has no command that deletes a folder, but a database takes its folder along when it is dropped. */
async function removeFolder(workspace: Workspace, path: string, name: string): Promise<void> {
  const sql = (statement: string) => workspace.tidy({ root: sqlRelation(statement) });
  const database = `DATABASE spark_catalog.${name}`;
  if ((await sql(`CREATE ${database} LOCATION ${text(path)}`)) && (await sql(`DROP ${database}`))) return;
  // Without the right to make a database, the folder can only be emptied.
  const input = sqlRelation("SELECT 0 AS none WHERE false");
  await workspace.tidy({ command: { write: { input, format: "parquet", path, mode: saveMode.overwrite } } });
}

/** Puts a staged result in its place. Half of that is worse than none or all, so no signal stops it. */
export async function finish(
  workspace: Workspace,
  { place, keep }: Staged,
  steps: (unstoppable: Workspace) => Promise<unknown>,
): Promise<void> {
  workspace.signal.throwIfAborted();
  const onFailure = (cause: Error) => {
    keep();
    const message = `The result is whole in ${place}, but could not be put in its place: ${summary(cause)}`;
    throw new EngineError(printable(message), { cause });
  };
  await workspace.holdOpen((unstoppable) => steps(unstoppable).catch(onFailure));
}
