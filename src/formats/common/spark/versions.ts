import { project } from "../../../engine/spark/messages.js";
import { RpcError } from "../../../engine/spark/rpc-error.js";
import type { Workspace } from "../../../engine/spark/workspace.js";
import { DataError } from "../../../schema/errors.js";
import { readFiles, shownPath } from "./paths.js";

/** An action opens a file several times, for its layout and in each task, so the file must not change meanwhile. */
export async function watchVersions(workspace: Workspace, urls: readonly string[]): Promise<void> {
  const first = await versionsOf(workspace, urls);
  workspace.addCheck(async () => {
    const last = await versionsOf(workspace, urls);
    const source = urls.map(shownPath).find((path) => first.get(path) !== last.get(path));
    if (source !== undefined) throw changed(source);
  });
}

const changed = (source: string | undefined, cause?: unknown) =>
  new DataError("the file was changed or removed while it was read: run the action again", { source, cause });

/** The size and time of each file that is not empty. No content is read. */
async function versionsOf(workspace: Workspace, urls: readonly string[]): Promise<Map<string, string>> {
  const columns = ["_metadata.file_path AS file", "concat(length, ' ', unix_micros(modificationTime)) AS version"];
  try {
    const rows = await workspace.texts(project(readFiles(urls, { format: "binaryFile" }), columns));
    return new Map(rows.map(([url = "", version = ""]) => [shownPath(url), version]));
  } catch (cause) {
    if (!(cause instanceof RpcError && /PATH_NOT_FOUND|FILE_NOT_EXIST/.test(cause.errorClass ?? ""))) throw cause;
    throw changed(/does not exist: (?:file:)?(.*)\. SQLSTATE/s.exec(cause.message)?.[1], cause);
  }
}
