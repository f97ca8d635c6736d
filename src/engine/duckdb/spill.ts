import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { makeFolders } from "../../places/paths.js";

const folders = new Set<string>();

/** A folder that only this user can read, and that no other engine shares. It is removed when the process ends. */
export function makeSpillFolder(parent: string = tmpdir()): string {
  makeFolders(resolve(parent));
  const folder = mkdtempSync(join(resolve(parent), "pavise-"));
  if (folders.size === 0) process.on("exit", removeAll);
  folders.add(folder);
  return folder;
}

export function removeSpillFolder(folder: string): void {
  folders.delete(folder);
  if (folders.size === 0) process.off("exit", removeAll);
  rmSync(folder, { recursive: true, force: true });
}

function removeAll(): void {
  for (const folder of folders) removeSpillFolder(folder);
}
