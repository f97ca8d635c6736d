import { engineError, summary } from "../../../engine/spark/errors.js";
import { fileRelation, saveMode, sqlRelation, type Write } from "../../../engine/spark/messages.js";
import { text } from "../../../engine/spark/sql.js";
import { uniqueName, type Workspace } from "../../../engine/spark/workspace.js";
import { clusterPath, literalPath } from "../../common/spark/paths.js";

/** A complete result in a temporary folder or table, which is removed when the action ends. */
interface Staged {
  /** For messages, such as "the table x". */
  readonly place: string;
  /** Cancels that removal. */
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
  throw engineError(`${outcome}: ${repair}`);
}

/** Writes the query's rows to an empty place, and counts them there to check that all arrived. Gives their number. */
export async function writeChecked(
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
  const rows = await writeChecked(workspace, query, write, { place, count: () => rowsInFolder(workspace, path) });
  await workspace.verify();
  const files = fileRelation({ format: "parquet", paths: [literalPath(path)] });
  return { place: `the folder ${path}`, keep, rows, files };
}

/** Spark has no command that deletes a folder, but a database takes its folder along when it is dropped. */
async function removeFolder(workspace: Workspace, path: string, name: string): Promise<void> {
  const sql = (statement: string) => workspace.session.cleanUp({ root: sqlRelation(statement) });
  const database = `DATABASE spark_catalog.${name}`;
  if ((await sql(`CREATE ${database} LOCATION ${text(path)}`)) && (await sql(`DROP ${database}`))) return;
  // Without the right to make a database, the folder can only be emptied.
  const input = sqlRelation("SELECT 0 AS none WHERE false");
  await workspace.session.cleanUp({ command: { write: { input, format: "parquet", path, mode: saveMode.overwrite } } });
}

/** Runs the `steps` that move a staged result to its target. They cannot be cancelled, which would leave half of it. */
export async function publish(
  workspace: Workspace,
  { place, keep }: Staged,
  steps: (unstoppable: Workspace) => Promise<unknown>,
): Promise<void> {
  workspace.signal.throwIfAborted();
  const onFailure = (cause: Error) => {
    keep();
    const message = `The result is whole in ${place}, but could not be put in its place: ${summary(cause)}`;
    throw engineError(message, { cause });
  };
  await workspace.runToEnd((unstoppable) => steps(unstoppable).catch(onFailure));
}
