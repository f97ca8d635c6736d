import { statSync, type BigIntStats } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { DataError } from "../schema/errors.js";
import { attempt } from "../schema/utilities.js";
import type { InputFile } from "./paths.js";

// An action opens a file several times: for its header, for its checks and for its rows. What it read counts only if
// the file is still the version that the action found at its start.

/** Changes whenever the file's content may have. Unlike the time of modification, `ctime` cannot be set back. */
export const versionOf = (path: string, { ino, size, mtimeNs, ctimeNs }: BigIntStats): string =>
  [path, ino, size, mtimeNs, ctimeNs].join("\0");

/** File times are coarse: two changes within one tick get the same time. This waits until a change would be visible. */
export async function awaitNextTick({ ctimeNs, ctimeMs, size }: BigIntStats): Promise<void> {
  // A file that has just become empty is likely about to be filled, so its writer gets longer to show that.
  const tick = ctimeNs % 1_000_000_000n === 0n ? 1000 : size === 0n ? 200 : 10;
  const age = Date.now() - Number(ctimeMs);
  if (Math.abs(age) <= tick) await setTimeout(tick - age + 1);
}

const isUnchanged = ({ path, version }: InputFile): boolean =>
  attempt(() => versionOf(path, statSync(path, { bigint: true }))) === version;

export const fileChanged = "the file changed while it was being read: try again once its writer has finished";

/** The error for the first of `files` that was replaced, overwritten or removed since it was found. */
export function changeIn(files: readonly InputFile[]): DataError | undefined {
  const changed = files.find((file) => !isUnchanged(file));
  return changed && new DataError(fileChanged, { source: changed.name });
}

export function requireUnchanged(files: readonly InputFile[]): void {
  const change = changeIn(files);
  if (change) throw change;
}

/** The outcome of `read`, unless a file changed meanwhile: then neither its result nor its error can be trusted. */
export const whileUnchanged = <T>(files: readonly InputFile[], read: () => Promise<T>): Promise<T> =>
  read().finally(() => requireUnchanged(files));
