import { readFileSync } from "node:fs";
import { build } from "esbuild";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));

/** `index`, `spark` and so on. */
export const entries = Object.keys(manifest.exports)
  .filter((path) => path !== "./package.json")
  .map((path) => path.slice(2) || "index");

export const peers = Object.keys(manifest.peerDependencies);

export const bundle = (options) =>
  build({ bundle: true, target: "es2023", charset: "ascii", metafile: true, logLevel: "warning", ...options });
