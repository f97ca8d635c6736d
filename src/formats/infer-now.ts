import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { deserialize } from "node:v8";
import { DataError, EngineError } from "../schema/errors.js";
import type { Answer } from "./infer-child.js";
import type { InferredFiles, inferFiles } from "./infer.js";

/**
 * `inferFiles`, but blocking. DuckDB has no synchronous calls, so a child process does the work: unlike a worker, it
 * cannot leave this thread waiting for ever by dying.
 */
export function inferNow(...request: Parameters<typeof inferFiles>): InferredFiles {
  const fromSource = import.meta.url.endsWith(".ts");
  const child = JSON.stringify(new URL(fromSource ? "infer-child.ts" : "infer-child.js", import.meta.url).href);
  const loader = fromSource ? ["--import", pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href] : [];
  const { stdout, stderr, status, error } = spawnSync(
    process.execPath,
    [...loader, "--input-type=commonjs", "--eval", `import(${child}).then((child) => child.answer())`],
    {
      input: JSON.stringify(request),
      // The user's loaders and debugger flags are not meant for this process.
      env: { ...process.env, NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" },
      maxBuffer: Infinity,
    },
  );
  if (error || status !== 0) {
    const reason = error?.message ?? stderr.toString().trim();
    throw new EngineError(`Could not infer a schema: pass one, or use await inferSchema(path). ${reason}`);
  }
  const answer: Answer = deserialize(stdout);
  if ("inferred" in answer) return answer.inferred;
  if ("details" in answer) throw new DataError(answer.reason, answer.details);
  throw new EngineError(answer.message);
}
