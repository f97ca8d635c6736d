import { posix, resolve } from "node:path";
import { fileRelation, type DataSource, type Relation } from "../../../engine/spark/messages.js";
import { hasClass } from "../../../engine/spark/rpc-error.js";
import type { Workspace } from "../../../engine/spark/workspace.js";
import { attempt } from "../../../schema/utilities.js";

/** `s3a://bucket/a/b` gives `s3a://bucket` and `/a/b`. */
export function splitUrl(url: string): [root: string, path: string] {
  const root = /^[a-z][a-z\d+.-]+:(?=\/)(?:\/\/[^/]*)?/i.exec(url)?.[0] ?? "";
  return [root, url.slice(root.length)];
}

/** A path without a scheme means what it does on the embedded engine, whatever the server's own folder is. */
export function clusterPath(given: string): string {
  const [root, path] = splitUrl(given);
  return root ? root + posix.resolve("/", path) : resolve(given);
}

/** Spark takes every path that it reads as a glob. */
export const literalPath = (path: string): string => path.replace(/[\\*?[\]{}]/g, "\\$&");

/** The path that one of Spark's file URLs stands for. */
export const pathOfUrl = (url: string): string =>
  attempt(() => decodeURIComponent(url).replace(/^file:\/+/, "file:/")) ?? url;

/** For messages: a local file has no scheme. */
export const shownPath = (url: string): string => pathOfUrl(url).replace(/^file:/, "");

/** The folder `/a` and the URL `file:/a/b/c.csv` give `b` and `c.csv`. Empty if `folder` is that file itself. */
export function namesBelow(folder: string, url: string): string[] {
  const names = (path: string) => splitUrl(path)[1].split("/").filter(Boolean);
  return names(pathOfUrl(url)).slice(names(folder).length);
}

/** Writers give such names to their markers and unfinished files. */
export const isHidden = (name: string): boolean => /^[._]/.test(name);

/** Before Spark 4.3 this option does nothing, and no hidden file can be listed or read. */
const withHiddenFiles = { ignoredPathSegmentRegex: "" };

/** Reads exactly these files. */
export const readFiles = (urls: readonly string[], { options, ...rest }: Omit<DataSource, "paths">): Relation =>
  fileRelation({
    ...rest,
    paths: urls.map((url) => literalPath(pathOfUrl(url))),
    options: { ...options, ...withHiddenFiles },
  });

/** The URLs of the files at or below what matches one of Hadoop's globs, or undefined if nothing does. */
export const listFiles = (workspace: Workspace, glob: string, { hidden = false } = {}) =>
  list(workspace, glob, hidden ? withHiddenFiles : {});

/** Whether any file or folder matches. Unlike a listing, this sees hidden names on every server. */
export async function exists(workspace: Workspace, glob: string): Promise<boolean> {
  // Ignoring every name spares the server the walk through what matches.
  return (await list(workspace, glob, { ignoredPathSegmentRegex: "." })) !== undefined;
}

async function list(workspace: Workspace, glob: string, given: DataSource["options"]) {
  const options = { ...given, recursiveFileLookup: "true" };
  try {
    return await workspace.filesOf(fileRelation({ format: "binaryFile", paths: [glob], options }));
  } catch (error) {
    if (hasClass(error, "PATH_NOT_FOUND")) return undefined;
    throw error;
  }
}
