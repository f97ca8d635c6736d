import { realpath } from "node:fs/promises";
import { join } from "node:path";
import { localReaderHint } from "../../../engine/spark/gaps.js";
import { containsPath } from "../../../places/glob.js";
import { DataError } from "../../../schema/errors.js";
import { cached } from "../../../schema/utilities.js";
import { namesBelow, splitUrl } from "./paths.js";

/** Hadoop follows a cycle of links until the system stops it, after 32 or 40 rounds. */
const maxDepth = 30;

/**
 * Drops the files that Hadoop lists again through links. As on the embedded engine, a folder counts once, and `**` does
 * not follow a link to an ancestor. Spark does not report links, so they are resolved on this machine.
 */
export async function withoutRepeats(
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
