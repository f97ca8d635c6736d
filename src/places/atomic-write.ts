import { randomUUID } from "node:crypto";
import type { Stats } from "node:fs";
import { open, readlink, realpath, rename, rm, stat, writeFile, type FileHandle } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { EngineError, messageOf } from "../schema/errors.js";
import { printable } from "../schema/printable.js";
import { errorCode, makeFolders, refuseUrl } from "./paths.js";

/**
 * Has `write` fill a draft, a temporary file beside `path`, then renames that atomically. So `path` is always the whole
 * old file or the whole new one. A link is followed, and the old file's owner, group and permissions are kept.
 */
export async function replaceFile(
  path: string,
  write: (draft: string) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  refuseUrl(path);
  const failure = (reason: string, options?: ErrorOptions) =>
    new EngineError(printable(`Cannot write '${path}': ${reason}`), options);
  const target = await destinationOf(path);
  if (target === undefined) throw failure("its links run in a circle");
  const old = await stat(target).catch(() => undefined);
  if ((old && !old.isFile()) || /[/\\]$|^$/.test(path)) throw failure("it is not the path of a regular file");
  // The dot hides the draft from readers of the folder, should the process be killed.
  const draftName = `.pavise-${randomUUID()}.tmp`;
  const draft = join(dirname(target), draftName);
  try {
    makeFolders(dirname(target));
    await writeFile(draft, "", { flag: "wx", mode: old ? 0o600 : 0o666 });
    await write(draft);
    await syncDraft(draft, old);
    signal?.throwIfAborted();
    await rename(draft, target);
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => {});
    const message = messageOf(cause);
    const isWriteError = /^E[A-Z]+$/.test(errorCode(cause)) || /^IO Error: .*Could not write file/.test(message);
    if (!isWriteError && !message.includes(draftName)) throw cause;
    // DuckDB wraps what the system said in JSON.
    const reason = /Could not write file .*": ([^"]+)/.exec(message)?.[1] ?? message.replace(`'${draft}' -> `, "");
    const withTargetName = reason.replaceAll(draftName, () => basename(target));
    throw failure(withTargetName, { cause });
  }
}

/** Like `realpath`, but the file and its folders need not exist yet, and so a link on the way may dangle. */
async function destinationOf(path: string, budget = { links: 40 }): Promise<string | undefined> {
  const real = await realpath(path).catch(() => undefined);
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const folder = await destinationOf(dirname(path), budget);
  if (folder === undefined) return undefined;
  const place = join(folder, basename(path));
  const link = await readlink(place).catch(() => undefined);
  if (link === undefined) return place;
  return budget.links-- > 0 ? destinationOf(isAbsolute(link) ? link : folder + sep + link, budget) : undefined;
}

async function syncDraft(draft: string, old: Stats | undefined): Promise<void> {
  const handle = await open(draft, "r+");
  try {
    if (old) await copyAccess(handle, old);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Only root may change a file's owner. Others may change its group, and only to one that they are in. */
async function copyAccess(handle: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  await handle
    .chown(uid, gid)
    .catch(() => handle.chown(-1, gid))
    .catch(() => {});
  const keptGroup = (await handle.stat()).gid === gid;
  // A different group must not inherit the old group's permissions, so it gets those of everybody else.
  await handle.chmod(mode & (keptGroup ? 0o777 : 0o707 | ((mode & 0o7) << 3)));
}
