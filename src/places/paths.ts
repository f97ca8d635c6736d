import { existsSync, mkdirSync } from "node:fs";
import { readlink, realpath, stat } from "node:fs/promises";
import { dirname, resolve, sep } from "node:path";
import { DataError, isError, messageOf } from "../schema/errors.js";
import { filesMatching, filesUnder, isGlob } from "./glob.js";
import { awaitNextTick, versionOf } from "./versions.js";

export interface InputFile {
  /** As the user would write it, for messages. */
  readonly name: string;
  /** With links resolved, since a link could be pointed at another file and back without notice. */
  readonly path: string;
  readonly size: number;
  /** Changes whenever the file's content may have. */
  readonly version: string;
  /** Below the folder that was named: `["a", "b"]` for `data/a/b/file` found under `data`. */
  readonly subfolders?: readonly string[];
}

/** Which files to take from a folder. */
export interface FileKind {
  readonly name: string;
  readonly extension: RegExp;
}

export const isUrl = (path: string): boolean => /^[a-z][a-z0-9+.-]+:\/\//i.test(path);

export function refuseUrl(path: string): void {
  if (isUrl(path)) throw new DataError("the embedded engine takes paths of local files, not URLs", { source: path });
}

/** The files that `paths` name, in the order given; those of one folder or glob are in the order of their names. */
export async function findFiles(paths: readonly string[], kind: FileKind): Promise<InputFile[]> {
  const files: InputFile[][] = [];
  for (const path of paths) {
    const inside = resolve(path) + sep;
    const found = await Promise.all((await expand(path, kind)).map(inputFile));
    const subfolders = ({ name }: InputFile) =>
      resolve(name).startsWith(inside) ? resolve(name).slice(inside.length).split(sep).slice(0, -1) : [];
    files.push(found.map((file) => ({ ...file, subfolders: subfolders(file) })));
  }
  return files.flat();
}

export async function inputFile(name: string): Promise<InputFile> {
  // /dev/fd/3 has no real path if its file was deleted or is a pipe.
  const path = await realpath(name).catch(() => resolve(name));
  const stats = await stat(path, { bigint: true }).catch(async (error: unknown) => {
    throw errorCode(error) === "ENOENT" ? await notFound(name) : fileError(name, error);
  });
  if (!stats.isFile()) throw new DataError("not a regular file", { source: name });
  await awaitNextTick(stats);
  return { name, path, size: Number(stats.size), version: versionOf(path, stats) };
}

async function expand(path: string, kind: FileKind): Promise<string[]> {
  refuseUrl(path);
  // A path that exists is taken literally, even if it looks like a glob.
  const stats = await stat(path).catch((error: unknown) => {
    if (["ENOENT", "ENOTDIR", "ENAMETOOLONG"].includes(errorCode(error))) return undefined;
    throw fileError(path, error);
  });
  if (stats && !stats.isDirectory()) return [path];
  const cannotList = (error: unknown) => {
    throw fileError(isError(error) && "path" in error ? String(error.path) : path, error);
  };
  if (stats) {
    // Names that start with a dot or an underscore are writers' markers (_SUCCESS) and unfinished files.
    const all = await filesUnder(path, { skip: /^_/ }).catch(cannotList);
    const names = all.filter((name) => kind.extension.test(name));
    if (names.length === 0) throw new DataError(`the folder holds no ${kind.name} files`, { source: path });
    return inNameOrder(names);
  }
  if (!isGlob(path)) throw await notFound(path);
  const names = await filesMatching(path).catch(cannotList);
  if (names.length === 0) throw new DataError("no file has this name or matches this pattern", { source: path });
  return inNameOrder(names);
}

async function notFound(source: string): Promise<DataError> {
  const target = await readlink(source).catch(() => undefined);
  return new DataError(`no such file or folder${target ? `: it is a dangling link to '${target}'` : ""}`, { source });
}

/** `part-2` comes before `part-10`. */
export function inNameOrder(names: readonly string[]): string[] {
  const { compare } = new Intl.Collator("en", { numeric: true });
  return names.toSorted((a, b) => compare(a, b) || (a < b ? -1 : 1));
}

/** Like `mkdir -p`. Node's recursive `mkdir` never ends where a folder refuses entries with ENOENT, as /proc does. */
export function makeFolders(folder: string): void {
  if (dirname(folder) === folder || existsSync(folder)) return;
  makeFolders(dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw error;
  }
}

export const errorCode = (error: unknown): string =>
  isError(error) && "code" in error && typeof error.code === "string" ? error.code : "";

export function fileError(source: string, cause: unknown): DataError {
  const reasons: Readonly<Record<string, string>> = { ENOENT: "no such file or folder", EACCES: "permission denied" };
  const code = errorCode(cause);
  const reason = code.startsWith("Z_")
    ? `damaged gzip data (${messageOf(cause)})`
    : (reasons[code] ?? messageOf(cause));
  return new DataError(reason, { source, cause });
}
