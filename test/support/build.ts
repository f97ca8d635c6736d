import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { globSync } from "tinyglobby";

export const root = fileURLToPath(new URL("../..", import.meta.url));

const changedAt = (path: string) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Builds the package, unless dist/ is newer than all that it is made from. */
export function build(): void {
  // The build writes this file last.
  const builtAt = changedAt("dist/THIRD-PARTY-NOTICES.txt");
  const inputs = globSync(["src/**", "scripts/build/**", "package*.json"], { cwd: root, onlyFiles: false });
  if (inputs.every((path) => changedAt(path) < builtAt)) return;
  execFileSync(process.execPath, ["scripts/build/main.js"], { cwd: root, stdio: "inherit" });
}
