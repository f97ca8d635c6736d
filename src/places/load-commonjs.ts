import { createRequire } from "node:module";

let loading = 0;

/**
 * Loads a CommonJS package. In a bundle that is an ES module, its calls such as `require("stream")` fail unless there is
 * a global `require`, so there is one for as long as it loads.
 */
export async function loadCommonJs<T>(load: () => Promise<T>): Promise<T> {
  if (loading === 0 && "require" in globalThis) return load();
  if (loading++ === 0) Reflect.set(globalThis, "require", createRequire(process.execPath));
  try {
    return await load();
  } finally {
    if (--loading === 0) Reflect.deleteProperty(globalThis, "require");
  }
}
