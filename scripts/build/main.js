// Builds dist/. docs/architecture.md says who loads which part of it, and why.
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { buildForBrowsers } from "./browser.js";
import { buildInferProgram } from "./infer-program.js";
import { buildForNode, preferCommonJs } from "./node.js";
import { writeNotices } from "./notices.js";

// Both installed compilers claim the `tsc` command, so this one is named by its path.
const compiler = "node_modules/typescript/bin/tsc";

rmSync("dist", { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [compiler, "-p", ".", "--declarationDir", "dist/node"], {
  stdio: "inherit",
});
if (status !== 0) process.exit(status ?? 1);
// npm does this on install, but not again for a project that links to this folder.
chmodSync("dist/cli/main.js", 0o755);

const [inProgram, inNode] = await Promise.all([buildInferProgram(), buildForNode(), buildForBrowsers()]);
preferCommonJs();
writeNotices([...inProgram, ...inNode]);
