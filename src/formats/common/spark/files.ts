import { realpath } from "node:fs/promises";
import { basename, join } from "node:path";
import { localReaderHint } from "../../../engine/spark/gaps.js";
import { project } from "../../../engine/spark/messages.js";
import { RpcError } from "../../../engine/spark/rpc-error.js";
import type { Workspace } from "../../../engine/spark/workspace.js";
import { containsPath, isGlob } from "../../../places/glob.js";
import { inNameOrder, type FileKind } from "../../../places/paths.js";
import { DataError } from "../../../schema/errors.js";
import { cached } from "../../../schema/utilities.js";
import { globFiles } from "./glob.js";
import { clusterPath, isHidden, listFiles, literalPath, namesBelow, readFiles, shownPath, splitUrl } from "./paths.js";

/** The files that one path names. */
export interface FileList {
  readonly urls: readonly string[];
  /** Set if the path named a folder. */
  readonly folder: string | undefined;
}

export const urlsIn = (lists: readonly FileList[]): string[] => lists.flatMap(({ urls }) => urls);

/** The files of each path, by the embedded engine's rules. */
export async function findFiles(workspace: Workspace, paths: readonly string[], kind: FileKind): Promise<FileList[]> {
  const lists: FileList[] = [];
  for (const source of paths) lists.push(await expand(workspace, source, kind));
  await watchVersions(workspace, [...new Set(urlsIn(lists))]);
  return lists;
}

async function expand(workspace: Workspace, source: string, kind: FileKind): Promise<FileList> {
  const path = clusterPath(source);
  // A path that exists is taken literally, even if it looks like a glob.
  const named = await listFiles(workspace, literalPath(path), { hidden: isHidden(basename(path)) });
  if (!named) {
    const { base = path, rest, urls = [] } = isGlob(source) ? await globFiles(workspace, path, source) : {};
    const files = await withoutRepeats(base, inNameOrder(urls), source, rest);
    if (files.length > 0) return { urls: files, folder: undefined };
    throw new DataError("the cluster sees no such file or folder", { source });
  }
  if (named.some((url) => namesBelow(path, url).length === 0)) return { urls: named, folder: undefined };
  const urls = named.filter((url) => kind.extension.test(url) && !namesBelow(path, url).some(isHidden));
  const files = await withoutRepeats(path, inNameOrder(urls), source);
  if (files.length > 0) return { urls: files, folder: path };
  const reason = `the cluster sees no ${kind.name} files there (it skips names that start with _ or a dot)`;
  throw new DataError(reason, { source });
}

/** An action opens a file several times, for its layout and in each task, so the file must not change meanwhile. */
async function watchVersions(workspace: Workspace, urls: readonly string[]): Promise<void> {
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

/** Hadoop follows a cycle of links until the system stops it, after 32 or 40 rounds. */
const maxDepth = 30;

/**
 * Drops the files that Hadoop lists again through links. As on the embedded engine, a folder counts once, and `**` does
 * not follow a link to an ancestor. Spark does not report links, so they are resolved on this machine.
 */
async function withoutRepeats(
  base: string,
  urls: readonly string[],
  source: string,
  pattern = "**",
): Promise<string[]> {
  const anyDepth = pattern.split("/").findIndex((part) => part.includes("**"));
  const known = new Map<string, Promise<string>>();
  const real = (path: string) => cached(known, path, () => realpath(path).catch(() => path));
  /** Where the file really is, and whether a link led there. Undefined if the way there has a cycle. */
  const locate = async (names: readonly string[]) => {
    let [folder, linked] = [await real(splitUrl(base)[1] || "/"), false];
    for (const [depth, name] of names.slice(0, -1).entries()) {
      const below = await real(join(folder, name));
      if (containsPath(below, folder) && anyDepth >= 0 && depth >= anyDepth) return undefined;
      linked ||= below !== join(folder, name);
      folder = below;
    }
    return { path: join(folder, ...names.slice(-1)), linked };
  };

  const files = new Map<string, string>();
  for (const url of urls) {
    const place = url.startsWith("file:") ? await locate(namesBelow(base, url)) : { path: url, linked: false };
    if (place && !(place.linked && files.has(place.path))) files.set(place.path, url);
  }
  const kept = [...files.values()];
  if (kept.some((url) => url.startsWith("file:") && namesBelow(base, url).length > maxDepth)) {
    const reason = `its folders nest more than ${maxDepth} deep, as they do where a link leads in a circle`;
    throw new DataError(`${reason}. ${localReaderHint}`, { source });
  }
  return kept;
}
