import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

/**
 * A script that runs infer-child.ts from its source. A user's bundle has no such file, so the build replaces this module
 * by one that gives the whole program, with all that it imports but DuckDB.
 */
export function inferProgram(): string {
  const loader = pathToFileURL(createRequire(import.meta.url).resolve("tsx"));
  const child = new URL("infer-child.ts", import.meta.url);
  return `import(${JSON.stringify(loader)}).then(() => import(${JSON.stringify(child)}))`;
}
