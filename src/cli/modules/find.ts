import { existsSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { filesMatching, filesUnder } from "../../places/glob.js";
import { Failure } from "../failure.js";
import { startFolder } from "../paths.js";

const isModule = (path: string) => /\.(?:[cm]?[jt]s|[jt]sx)$/.test(path) && !/\.d\.[cm]?ts$/.test(path);

/**
 * The real paths of the modules that `patterns` name, sorted. A pattern that starts with `!` leaves files out. Each
 * other one has to match, unless it names a file that is known to be `gone`.
 */
export async function findModules(patterns: readonly string[], gone: readonly string[] = []): Promise<string[]> {
  const excluding = patterns.filter((pattern) => pattern.startsWith("!"));
  const including = patterns.filter((pattern) => !pattern.startsWith("!") && !gone.includes(absolute(pattern)));
  const files = new Set<string>();
  for (const pattern of including) {
    const matched = await matching(pattern);
    if (matched.length === 0) throw new Failure(`No TypeScript or JavaScript module matches '${pattern}'`);
    for (const file of matched) files.add(file);
  }
  for (const pattern of excluding) for (const file of await matching(pattern.slice(1))) files.delete(file);
  if (excluding.length > 0 && files.size === 0) throw new Failure("The patterns with '!' leave no module");
  return [...files].sort();
}

const absolute = (path: string) => resolve(startFolder, path);

async function matching(pattern: string): Promise<string[]> {
  if (pattern === "") return [];
  const path = absolute(pattern);
  // What exists under this very name, such as `[id].ts`, wins over a pattern.
  const stats = statSync(path, { throwIfNoEntry: false });
  const search = { from: startFolder, skip: /^node_modules$/, skipUnreadable: true };
  const files = !stats
    ? await filesMatching(pattern, search)
    : stats.isDirectory()
      ? await filesUnder(path, search)
      : [path];
  return files.filter((file) => isModule(file) && existsSync(file)).map((file) => realpathSync(file));
}
