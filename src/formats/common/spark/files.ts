import { basename } from "node:path";
import type { Workspace } from "../../../engine/spark/workspace.js";
import type { FileKind } from "../../../places/paths.js";
import { DataError } from "../../../schema/errors.js";
import { globFiles } from "./glob.js";
import { withoutRepeats } from "./links.js";
import { clusterPath, isHidden, listFiles, literalPath, namesBelow } from "./paths.js";
import { watchVersions } from "./versions.js";

export interface Found {
  readonly urls: readonly string[];
  /** Set if the path named a folder. */
  readonly folder: string | undefined;
}

/** The files of each path, by the embedded engine's rules. */
export async function findFiles(workspace: Workspace, paths: readonly string[], kind: FileKind): Promise<Found[]> {
  const found: Found[] = [];
  for (const source of paths) found.push(await expand(workspace, source, kind));
  await watchVersions(workspace, [...new Set(found.flatMap(({ urls }) => urls))]);
  return found;
}

async function expand(workspace: Workspace, source: string, kind: FileKind): Promise<Found> {
  const path = clusterPath(source);
  // What exists under this very name wins over a pattern.
  const named = await listFiles(workspace, literalPath(path), { hidden: isHidden(basename(path)) });
  if (!named) {
    const { base = path, rest, urls = [] } = /[*?[{]/.test(source) ? await globFiles(workspace, path, source) : {};
    const files = await withoutRepeats(base, inOrder(urls), source, rest);
    if (files.length > 0) return { urls: files, folder: undefined };
    throw new DataError("the cluster sees no such file or folder", { source });
  }
  if (named.some((url) => namesBelow(path, url).length === 0)) return { urls: named, folder: undefined };
  const urls = named.filter((url) => kind.extension.test(url) && !namesBelow(path, url).some(isHidden));
  const files = await withoutRepeats(path, inOrder(urls), source);
  if (files.length > 0) return { urls: files, folder: path };
  const reason = `the cluster sees no ${kind.name} files there (it skips names that start with _ or a dot)`;
  throw new DataError(reason, { source });
}

const inOrder = (urls: readonly string[]) => urls.toSorted(new Intl.Collator("en", { numeric: true }).compare);
