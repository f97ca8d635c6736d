import { readdir, realpath, stat } from "node:fs/promises";
import { isAbsolute, join, sep } from "node:path";
import { attempt } from "../schema/utilities.js";
import { loadCommonJs } from "./load-commonjs.js";

export const isGlob = (path: string): boolean => /[*?[{]/.test(path);

/** Whether `inner` is `folder` itself or lies below it. */
export const containsPath = (folder: string, inner: string): boolean => join(inner, sep).startsWith(join(folder, sep));

export interface Search {
  /** What a relative pattern starts from. */
  readonly from?: string;
  /** Names that no wildcard matches, beside those that start with a dot. */
  readonly skip?: RegExp;
  /** Passes over a folder that cannot be listed. Otherwise that is an error, since files may be missed. */
  readonly skipUnreadable?: boolean;
}

/** The files that match, and the dangling links that do. Only `*`, `**`, `?`, `[…]` and `{a,b}` are special. */
export async function filesMatching(pattern: string, search: Search = {}): Promise<string[]> {
  const parts = pattern.replaceAll(sep, "/").split("/");
  const start = isAbsolute(pattern) ? "" : `${search.from ?? "."}/`;
  const folderOf = (length: number) => start + parts.slice(0, length).join("/") + (length > 0 ? "/" : "");
  // Leading folders that exist are taken literally, even if they look like a glob, as `data [1]` does.
  let literal = parts.length - 1;
  while (literal > 0 && !(await statOf(folderOf(literal)))?.isDirectory()) literal--;
  const [folder, rest] = [folderOf(literal), parts.slice(literal).join("/")];
  const files = await walk(folder, expandBraces(rest), search);
  return files.length > 0 ? files : extendedMatches(folder, rest, search);
}

/** The files and dangling links in `folder` and its subfolders. */
export const filesUnder = (folder: string, search: Search): Promise<string[]> => walk(folder, ["**"], search);

const statOf = (path: string) => stat(path).catch(() => undefined);

/** A folder, and the parts of a pattern that are left to match in it. */
type Visit = readonly [folder: string, parts: readonly string[]];

async function walk(root: string, patterns: readonly string[], { skip, skipUnreadable }: Search): Promise<string[]> {
  const direct = patterns.map((pattern): Visit => [join(root), pattern.split("/").filter(Boolean)]);
  // Links come last, so a folder that is reached in two ways is read once, under its own name if it can be.
  const linked: Visit[] = [];
  const visited = new Set<string>();
  const files = new Map<string, string>();
  for (let visit; (visit = direct.pop() ?? linked.shift());) {
    const [folder, parts] = visit;
    const [part = "*", ...rest] = parts;
    const real = await realpath(folder);
    if (visited.size === visited.add([real, ...parts].join("\0")).size) continue;
    if (part === "." || part === "..") {
      if (rest.length > 0) direct.push([join(folder, part), rest]);
      continue;
    }
    const anyDepth = part === "**";
    if (anyDepth) direct.push([folder, rest]);
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
      if (skipUnreadable) return [];
      throw error;
    });
    const matcher = nameMatcher(part);
    for (const entry of entries.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      if (!matcher.test(entry.name) || (entry.name !== part && skip?.test(entry.name))) continue;
      const path = join(folder, entry.name);
      const kind = entry.isSymbolicLink() ? await statOf(path) : entry;
      if (!anyDepth && rest.length === 0) {
        const key = join(real, entry.name);
        if ((!kind || kind.isFile()) && !files.has(key)) files.set(key, path);
      } else if (kind?.isDirectory()) {
        const below: Visit = [path, anyDepth ? parts : rest];
        if (!entry.isSymbolicLink()) direct.push(below);
        // A link to one of its own ancestors is a cycle, and would also bring in that ancestor's other files.
        else if (!anyDepth || !containsPath(await realpath(path), real)) linked.push(below);
      }
    }
  }
  return [...files.values()];
}

/** `a{b,c}` gives `ab` and `ac`. Braces without a comma are literal. */
export function expandBraces(pattern: string): string[] {
  const group = /\{[^{},]*,[^{}]*\}/.exec(pattern);
  if (!group) return [pattern];
  const [before, after] = [pattern.slice(0, group.index), pattern.slice(group.index + group[0].length)];
  return [...new Set(group[0].slice(1, -1).split(","))].flatMap((choice) => expandBraces(before + choice + after));
}

const escaped = (text: string) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");

/** Stars, a class such as `[!a-c]`, or any one character. */
export const globToken = /\*+|\[([!^]?)(\]?[^\]]*)\]|./gsu;

/** For one part of a glob, between slashes. A wildcard does not match a leading dot. */
export function nameMatcher(part: string): RegExp {
  const source = part.replace(globToken, (token, not: string, members: string | undefined) => {
    if (members) return `[${not && "^"}${escaped(members)}]`;
    return token.startsWith("*") ? ".*" : token === "?" ? "." : escaped(token);
  });
  // A range that runs backwards, as in [z-a], is invalid in a regular expression. In a glob it has no members.
  return attempt(() => new RegExp(`^${part.startsWith(".") ? "" : "(?![.])"}${source}$`, "su")) ?? /(?!)/;
}

/** A pattern that matches nothing may be meant in the shell's extended syntax, such as `*.@(a|b)` or `{1..3}`. */
async function extendedMatches(folder: string, pattern: string, { skip }: Search): Promise<string[]> {
  if (!/[([\\]|\{.+\.\./.test(pattern)) return [];
  const { glob } = await loadCommonJs(() => import("tinyglobby"));
  // `(1)` and `*(1)` stay literal: they most likely name a copy, as in `report (1)`.
  const plainCopies = pattern.replace(/(?<![?+@!\\])\(([^|()]*)\)/g, "\\($1\\)");
  const names = await glob(plainCopies, { cwd: folder, expandDirectories: false });
  return names.filter((name) => !name.split("/").some((part) => skip?.test(part))).map((name) => join(folder, name));
}
