import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "./build.js";

/** Vitest calls it before any test. The run gets a temporary folder of its own, which goes with all that is left in it. */
export function setup(): () => void {
  build();
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "pavise-tests-")));
  // Windows reads the second.
  Object.assign(process.env, { TMPDIR: folder, TEMP: folder });
  return () => rmSync(folder, { recursive: true, force: true });
}
