import { realpath } from "node:fs/promises";
import { join, sep } from "node:path";
import { localReaderHint } from "../../../engine/spark/gaps.js";
import { DataError } from "../../../schema/errors.js";
import { namesBelow, splitUrl } from "./paths.js";

/** Hadoop follows a link in a circle until the system stops it, after 32 or 40 rounds. */
const deepestFolder = 30;

/**
 * The files below `base` without those that links make Hadoop list again. As on the embedded engine, a folder counts
 * once, and `**` follows no link to a folder that holds it. The cluster cannot tell links, so this machine looks.
 */
export async function withoutRepeats(
  base: string,
  urls: readonly string[],
  source: string,
  pattern = "**",
): Promise<string[]> {
  const anyDepth = pattern.split("/").findIndex((part) => part.includes("**"));
  const known = new Map<string, string>();
  const real = async (path: string) => {
    const found = known.get(path) ?? (await realpath(path).catch(() => path));
    known.set(path, found);
    return found;
  };
  /** Where the file really is, and whether a link led there. Undefined behind a circle. */
  const locate = async (names: readonly string[]) => {
    let [folder, linked] = [await real(splitUrl(base)[1] || "/"), false];
    for (const [depth, name] of names.slice(0, -1).entries()) {
      const below = await real(join(folder, name));
      const circle = join(folder, sep).startsWith(join(below, sep));
      if (circle && anyDepth >= 0 && depth >= anyDepth) return undefined;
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
  if (kept.some((url) => url.startsWith("file:") && namesBelow(base, url).length > deepestFolder)) {
    const reason = `its folders nest more than ${deepestFolder} deep, as they do where a link leads in a circle`;
    throw new DataError(`${reason}. ${localReaderHint}`, { source });
  }
  return kept;
}
