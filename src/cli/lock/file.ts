import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { replaceFile } from "../../places/atomic-write.js";
import { Failure, thrownText } from "../failure.js";
import { folderWith, pathFrom, startFolder } from "../paths.js";
import type { Lock } from "./lock.js";
import { parseLock } from "./read.js";
import { lockText } from "./write.js";

const defaultName = "pavise.lock.json";

/** Where a lock is, or will be. */
export class LockFile {
  /** Its modules are named from here. */
  readonly folder: string;
  readonly path: string;
  /** For messages. */
  readonly name: string;

  /** By default the nearest lock, or else the root of the package or repository, or else the current folder. */
  constructor(given: string | undefined) {
    const home = folderWith(startFolder, [defaultName, "package.json", ".git"]) ?? startFolder;
    const path = given === undefined ? join(home, defaultName) : resolve(startFolder, given);
    this.folder = existsSync(dirname(path)) ? realpathSync(dirname(path)) : dirname(path);
    this.path = join(this.folder, basename(path));
    this.name = pathFrom(startFolder, this.path) || ".";
  }

  read(): Lock | undefined {
    if (!existsSync(this.path)) return undefined;
    let bytes: Uint8Array;
    try {
      bytes = readFileSync(this.path);
    } catch (error) {
      throw new Failure(`Cannot read ${this.name}: ${thrownText(error)}`);
    }
    return parseLock(bytes, this.name);
  }

  async write(lock: Lock): Promise<void> {
    await replaceFile(this.path, (draft) => writeFile(draft, lockText(lock)));
  }
}

/** The lock as it was committed at the git revision `ref`. */
export function lockAt(ref: string, { folder, path, name }: LockFile): Lock {
  if (ref === "" || ref.startsWith("-")) throw new Failure(`--against takes a git revision, not '${ref}'`);
  const git = (...args: string[]) => {
    const result = spawnSync("git", ["-C", folder, ...args], { maxBuffer: Infinity });
    if (result.error) throw new Failure(`--against needs git, which did not start: ${result.error.message}`);
    return { ok: result.status === 0, output: result.stdout, reason: result.stderr.toString().trim() };
  };

  const commit = git("rev-parse", "--verify", "--quiet", `${ref}^{commit}`);
  const id = commit.output.toString().trim();
  if (!commit.ok || !/^[0-9a-f]+$/.test(id)) {
    const reason = commit.reason || "fetch it first; a shallow clone has no other branches";
    throw new Failure(`git does not find the revision '${ref}': ${reason}`);
  }

  // No lock is an error, not an empty lock: otherwise moving the file would hide every break.
  const blob = git("rev-parse", "--verify", "--quiet", `${id}:./${basename(path)}`);
  if (!blob.ok) throw new Failure(`There is no ${name} at '${ref}': until it is committed there, leave out --against`);
  const content = git("cat-file", "blob", blob.output.toString().trim());
  if (!content.ok) throw new Failure(`git cannot read ${name} at '${ref}': ${content.reason}`);
  return parseLock(content.output, `${name} at '${ref}'`);
}
