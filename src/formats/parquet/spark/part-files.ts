import type { Workspace } from "../../../engine/spark/workspace.js";
import { exists, isHidden, listFiles, literalPath, namesBelow, shownPath } from "../../common/spark/paths.js";

// Spark replaces a folder by deleting it whole, so it must hold nothing but what a writer left there.

const partFile = /^part-\d{5,}-[^/]*\.parquet$/;

/** The hidden names that writers leave: markers, unfinished work and checksums. A final `*` stands for any text. */
const markers = ["_SUCCESS", "_temporary", "_started_*", "_committed_*", "._SUCCESS.crc", ".part-*"];

/** Hadoop globs for the entries of a folder that a listing may skip, and that no writer would have left. */
const foreignGlobs = [
  `{${[...namesOtherThan(markers, "_"), ...namesOtherThan(markers, "."), "*._COPYING_"].join()}}`,
  ".part-*{[!c],[!r]c,[!c]rc,[!.]crc}",
  "_{started,committed}_{,*[!0-9]*}",
  "_temporary/*[!0-9]*",
  "{[!_]*,_[!t]*}/*",
];

/** Globs for the names that start with `start` and are not among `names`: for `_ab`, `_`, `_[!a]*`, `_a` and so on. */
function namesOtherThan(names: readonly string[], start: string): string[] {
  if (names.includes(`${start}*`)) return [];
  if (names.includes(start)) return [`${start}?*`];
  const next = [...new Set(names.filter((name) => name.startsWith(start)).map((name) => name.charAt(start.length)))];
  return [start, `${start}[!${next.join("")}]*`, ...next.flatMap((letter) => namesOtherThan(names, start + letter))];
}

/** Whether `path` is a file, or has files that a reader would see, or that Spark would commit with the next write. */
export async function holdsData(workspace: Workspace, path: string): Promise<boolean> {
  const urls = await listFiles(workspace, literalPath(path), { hidden: true });
  if (!urls) return false;
  if (urls.some((url) => !namesBelow(path, url).some(isHidden))) return true;
  return exists(workspace, `${literalPath(path)}/{_temporary,_*=*,_metadata*,_common_metadata*}`);
}

/** Something in `path` that is neither a part file nor a marker, as a message would name it. */
export async function foreignEntry(workspace: Workspace, path: string): Promise<string | undefined> {
  const folder = literalPath(path);
  const isForeign = (url: string) => {
    const names = namesBelow(path, url);
    return names.length > 0 && !partFile.test(names.join("/"));
  };
  const visible = (await listFiles(workspace, folder))?.find(isForeign);
  if (visible !== undefined) return shownPath(visible);
  for (const glob of foreignGlobs) {
    const urls = await listFiles(workspace, `${folder}/${glob}`, { hidden: true });
    if (urls) return urls[0] === undefined ? "a hidden file or a subfolder" : shownPath(urls[0]);
  }
  return undefined;
}
