import { randomUUID } from "node:crypto";
import type { Stats } from "node:fs";
import { open, readlink, realpath, rename, rm, stat, type FileHandle } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { EngineError } from "../schema/errors.js";
import { printable } from "../schema/printable.js";
import { errorCode, makeFolders, messageOf, refuseUrl } from "./paths.js";

/**
 * Has `write` fill a draft beside `path`, then moves it into place in one step, so `path` is always either the whole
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
    const handle = await open(draft, "wx", old ? 0o600 : 0o666);
    await handle.close();
    await write(draft);
    await settle(draft, old);
    signal?.throwIfAborted();
    await rename(draft, target);
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => {});
    const message = messageOf(cause);
    const ofWriting = /^E[A-Z]+$/.test(errorCode(cause)) || /^IO Error: .*Could not write file/.test(message);
    if (!ofWriting && !message.includes(draftName)) throw cause;
    // DuckDB wraps what the system said in JSON.
    const reason = /Could not write file .*": ([^"]+)/.exec(message)?.[1] ?? message.replace(`'${draft}' -> `, "");
    throw failure(
      reason.replaceAll(draftName, () => basename(target)),
      { cause },
    );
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

async function settle(draft: string, old: Stats | undefined): Promise<void> {
  const handle = await open(draft, "r+");
  try {
    if (old) await copyAccess(handle, old);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Only root may give a file away, and others may give it only to a group of theirs. */
async function copyAccess(handle: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  await handle
    .chown(uid, gid)
    .catch(() => handle.chown(-1, gid))
    .catch(() => {});
  const keptGroup = (await handle.stat()).gid === gid;
  // What the old group was allowed must not pass to another one, unless everybody was allowed it.
  await handle.chmod(mode & (keptGroup ? 0o777 : 0o707 | ((mode & 0o7) << 3)));
}
