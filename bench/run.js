// Installs the peers, builds the package, and hands the command line to main.ts.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

/** Only the benchmark itself writes to standard output, so that it can be sent to a file. */
function run(command, args, options = {}) {
  const { status } = spawnSync(command, args, { cwd: pathOf(".."), stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

const installed = pathOf("node_modules/.package-lock.json");
if (!existsSync(installed) || statSync(installed).mtimeMs < statSync(pathOf("package-lock.json")).mtimeMs) {
  // npm skips Polars's binary on Node 20, where it runs. So the one for Linux is required, which elsewhere takes force.
  const force = process.platform === "linux" && process.arch === "x64" ? "" : " --force";
  run(`npm ci --no-audit --no-fund --loglevel=error${force}`, [], { cwd: pathOf("."), shell: true });
}
run(process.execPath, ["scripts/build/main.js"]);
run(process.execPath, ["--import", "tsx", pathOf("main.ts"), ...process.argv.slice(2)], { stdio: "inherit" });
