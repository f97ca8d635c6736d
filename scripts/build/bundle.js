import { readFileSync } from "node:fs";
import { build } from "esbuild";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));

/** `index`, `spark` and so on. */
export const entries = Object.keys(manifest.exports)
  .filter((path) => path !== "./package.json")
  .map((path) => path.slice(2) || "index");

export const peers = Object.keys(manifest.peerDependencies);
export const dependencies = Object.keys(manifest.dependencies);

export const bundle = (options) =>
  build({ bundle: true, target: "es2023", charset: "ascii", metafile: true, logLevel: "warning", ...options });

/** A plugin that gives the text of each module whose specifier is a key of `modules`. */
export const replacing = (modules) => ({
  name: "replacing",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, namespace }) => {
      // What a replacement requires is left for run time.
      if (namespace === "replaced") return { path, external: true };
      return Object.hasOwn(modules, path) ? { path, namespace: "replaced" } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: "replaced" }, ({ path }) => ({ contents: modules[path] }));
  },
});
