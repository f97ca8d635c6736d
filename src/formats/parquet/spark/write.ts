import { lstat, realpath, stat } from "node:fs/promises";
import type { WriteRequest } from "../../../engine/spark/adapter.js";
import { engineError } from "../../../engine/spark/errors.js";
import { project, saveMode, sqlRelation } from "../../../engine/spark/messages.js";
import { uniqueName } from "../../../engine/spark/workspace.js";
import { inputsFirst } from "../../../plan/node.js";
import { withNames } from "../../common/spark/named.js";
import { clusterPath, splitUrl } from "../../common/spark/paths.js";
import { foreignEntry, holdsData } from "./part-files.js";
import { checkStored, publish, rowsInFolder, stageInFolder, writeChecked } from "./staging.js";

/** The executors write a folder of part files at `given`. */
export async function writeParquet(given: string, { plan, query, workspace }: WriteRequest): Promise<void> {
  const path = await targetOf(given);
  const named = withNames(query, plan.fields);

  if (!(await holdsData(workspace, path))) {
    // Appending deletes nothing, and the folder may hold hidden files.
    const count = () => rowsInFolder(workspace, path);
    await writeChecked(workspace, named, { format: "parquet", path, mode: saveMode.append }, { place: given, count });
    return;
  }

  const refuseForeign = async () => {
    const foreign = await foreignEntry(workspace, path);
    if (foreign === undefined) return;
    const reason = `it holds ${foreign}, which is not one of its part files. Move that, or write to another folder`;
    throw engineError(`writeParquet will not replace the folder ${given}: ${reason}`);
  };
  await refuseForeign();
  if (splitUrl(path)[1] === "/")
    throw engineError(`writeParquet will not replace the root ${given}: name a folder in it`);

  // Spark empties a target before it computes the first row, and has no way to rename a folder. So the result is
  // first written beside it, which also lets the target be the source.
  const staged = await stageInFolder(workspace, named, `${path}/..`, `a folder beside ${given}`);
  // Reading the staged files back would lose the order of a sorted result.
  const sorted = inputsFirst(plan).some(({ kind }) => kind === "sort");
  const order = uniqueName("place");
  const numbered = project(staged.files, ["*", `struct(_metadata.file_name, _metadata.row_index) AS ${order}`]);
  const input = sorted
    ? sqlRelation(`SELECT * EXCEPT (${order}) FROM ${await workspace.view(numbered)} ORDER BY ${order}`)
    : staged.files;
  // Checked again, since the query may have run for hours.
  await refuseForeign();
  await publish(workspace, staged, async (unstoppable) => {
    await unstoppable.run({ command: { write: { input, format: "parquet", path, mode: saveMode.overwrite } } });
    checkStored(staged.rows, await rowsInFolder(unstoppable, path), given);
  });
}

/** Spark would delete a link or a device, and put its folder there. Only this machine can tell them from files. */
async function targetOf(given: string): Promise<string> {
  const path = clusterPath(given);
  const local = path.replace(/^file:(?:\/\/)?(?=\/)/i, "");
  const entry = splitUrl(local)[0] ? undefined : await lstat(local).catch(() => undefined);
  if (!entry || entry.isFile() || entry.isDirectory()) return path;
  const linked = await stat(local).catch(() => undefined);
  if (linked?.isFile() || linked?.isDirectory()) return path.slice(0, -local.length) + (await realpath(local));
  throw engineError(`Cannot write '${given}': it is neither a file nor a folder, nor a link to one`);
}
