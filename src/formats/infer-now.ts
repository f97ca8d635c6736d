import { spawnSync } from "node:child_process";
import { deserialize } from "node:v8";
import { ownFile } from "../schema/call-site.js";
import { DataError, EngineError } from "../schema/errors.js";
import type { Answer } from "./infer-child.js";
import { inferProgram } from "./infer-program.js";
import type { InferredFiles, inferFiles } from "./infer.js";

/**
 * `inferFiles`, but blocking. DuckDB has no synchronous calls, so a child process does the work: unlike a worker, it
 * cannot leave this thread waiting for ever by dying.
 */
export function inferNow(...request: Parameters<typeof inferFiles>): InferredFiles {
  const { stdout, stderr, status, error } = spawnSync(process.execPath, ["--input-type=commonjs", "-"], {
    input: `globalThis.request = ${JSON.stringify(request)};
      globalThis.require = require("node:module").createRequire(${JSON.stringify(ownFile())});\n${inferProgram()}`,
    // The user's loaders and debugger flags are not meant for this process.
    env: { ...process.env, NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" },
    maxBuffer: Infinity,
  });
  if (error || status !== 0) {
    // Node prints the line that threw first, which may be most of the program.
    const reason = error?.message ?? /^\w*Error\b.*/m.exec(String(stderr))?.[0] ?? String(stderr).trim().slice(-500);
    throw new EngineError(`Could not infer a schema: pass one, or use await inferSchema(path). ${reason}`);
  }
  const answer: Answer = deserialize(stdout);
  if ("inferred" in answer) return answer.inferred;
  if ("details" in answer) throw new DataError(answer.reason, answer.details);
  throw new EngineError(answer.message);
}
