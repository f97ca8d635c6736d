import { cpSync, mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { build, root } from "./build.js";

export { root };

/**
 * A new scratch project with the current source, built, in `node_modules/pavise`. The package sees only the
 * dependencies that it declares, and the project the packages in `extra`. The caller removes the folder.
 */
export function installedProject(extra: string[] = []): string {
  const project = mkdtempSync(join(tmpdir(), "pavise-project-"));
  const modules = join(project, "node_modules");
  const installed = join(modules, "pavise");
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  build();
  for (const name of manifest.files) cpSync(join(root, name), join(installed, name), { recursive: true });
  writeFileSync(join(installed, "package.json"), JSON.stringify(manifest));

  for (const name of [...Object.keys(manifest.dependencies), "apache-arrow", "@types/node", ...extra]) {
    link(join(root, "node_modules", name), join(modules, name));
  }
  link(join(installed, manifest.bin.pavise), join(modules, ".bin/pavise"));
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }\n');
  return project;
}

export function link(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}
