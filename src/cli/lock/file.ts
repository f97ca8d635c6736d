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
