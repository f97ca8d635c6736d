import { localReaderHint } from "../../../engine/spark/gaps.js";
import type { Workspace } from "../../../engine/spark/workspace.js";
import { expandBraces, globToken, nameMatcher } from "../../../places/glob.js";
import { DataError } from "../../../schema/errors.js";
import { exists, isHidden, listFiles, literalPath, namesBelow, splitUrl } from "./paths.js";

// Hadoop's globs take `**` for `*`, match names that start with a dot, and give the content of a folder that matches.
// So they only narrow the search here, and the embedded engine's rules pick the files.

/** The files that match, the folder that the search started from, and the rest of the pattern. */
export async function globFiles(workspace: Workspace, pattern: string, source: string) {
  const [root, path] = splitUrl(pattern);
  const parts = path.split("/");
  const folderOf = (length: number) => root + parts.slice(0, length).join("/");
  // Leading folders that exist are taken literally, even if they look like a glob, as `data [1]` does.
  let literal = 1;
  for (const part of parts.slice(1, -1)) {
    if (literalPath(part) !== part && !(await exists(workspace, literalPath(folderOf(literal + 1))))) break;
    literal++;
  }
  const [base, rest] = [folderOf(literal), parts.slice(literal).join("/")];
  const search = async (glob: string) => {
    const found: string[][] = [];
    for (const choice of expandBraces(glob)) found.push(await matching(workspace, base, choice, source));
    return [...new Set(found.flat())];
  };
  const urls = await search(rest);
  if (urls.length > 0 || !rest.includes("\\")) return { base, rest, urls };
  // No name holds the backslash itself, so it is meant to escape the character after it.
  return { base, rest, urls: await search(rest.replace(/\\(.)/g, "[$1]")) };
}

async function matching(workspace: Workspace, base: string, pattern: string, source: string): Promise<string[]> {
  const ofFiles = pattern.replace(/(?<=^|\/)\*\*$/, "**/*");
  const parts = ofFiles.split("/").filter(Boolean);
  const anyDepth = parts.indexOf("**");
  const leading = anyDepth < 0 ? parts : parts.slice(0, anyDepth);
  const start = [literalPath(base), ...leading.map(hadoopGlob)].join("/") || "/";
  const urls = (await listFiles(workspace, start, { hidden: true })) ?? [];
  const hidden = workspace.session.readsHiddenFiles ? [] : await inHiddenFolders(workspace, start, parts, source);
  const matchers = parts.map((part) => (part === "**" ? part : nameMatcher(part)));
  return [...urls, ...hidden].filter((url) => fits(namesBelow(base, url), matchers));
}

/** Before 4.3, Spark lists a hidden folder only if a glob matches that folder itself, and never a hidden file. */
async function inHiddenFolders(workspace: Workspace, start: string, parts: readonly string[], source: string) {
  const last = parts.at(-1) ?? "";
  // For `*.csv`, the hidden names that match are among those of `_*.csv`.
  const hiddenFile = isHidden(last) ? last : /^[*?[]/.test(last) && `_*${last.replace(/^.*[*?\]]/s, "")}`;
  const refuseHiddenFile = async (folders: string) => {
    if (!hiddenFile || !(await exists(workspace, `${folders}/${hadoopGlob(hiddenFile)}`))) return;
    const reason = "it may match a file whose name starts with _ or a dot, which Spark reads only from version 4.3";
    throw new DataError(`${reason}. ${localReaderHint}`, { source });
  };
  const urls: (readonly string[])[] = [];
  if (!parts.includes("**")) await refuseHiddenFile(start.slice(0, start.lastIndexOf("/")));
  else {
    for (let folders = start; await exists(workspace, `${folders}/*`); folders += "/*") {
      await refuseHiddenFile(folders);
      urls.push((await listFiles(workspace, `${folders}/[._]*`)) ?? []);
    }
  }
  return urls.flat();
}

function fits(names: readonly string[], matchers: readonly (RegExp | "**")[]): boolean {
  const [[name, ...below], [matcher, ...rest]] = [names, matchers];
  if (name === undefined || matcher === undefined) return name === matcher;
  if (matcher === "**") return fits(names, rest) || (!name.startsWith(".") && fits(below, matchers));
  return matcher.test(name) && fits(below, rest);
}

/** A glob in Hadoop's syntax that matches at least the names that `part` does: `[a-c]*.csv` gives `?*.csv`. */
const hadoopGlob = (part: string) =>
  part.replace(globToken, (text, _, members: string | undefined) =>
    text.startsWith("*") ? "*" : members || text === "?" ? "?" : literalPath(text),
  );
