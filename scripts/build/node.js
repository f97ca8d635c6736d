import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { rollup } from "rollup";
import { bundle, entries, peers } from "./bundle.js";

const require = createRequire(import.meta.url);
const write = (name, ...lines) => writeFileSync(`dist/node/${name}`, `${lines.join("\n")}\n`);

/** Jest and older versions of Node cannot require an ES module, so these are converted. */
const onlyModules = ["string-width", "zstddec"];

/** Slow to load and seldom used, but used where nothing can wait for an `import()`. Only their functions work. */
const loadedOnUse = ["acorn", "acorn-walk", "node:child_process", "node:v8"];

/** CommonJS, which both `require` and `import` reach. Gives the files of other packages that it copies. */
export async function buildForNode() {
  const converting = bundle({ entryPoints: onlyModules, outdir: "dist/node", platform: "node", format: "cjs" });
  // Unlike esbuild, Rollup can split CommonJS, so that what is behind an `import()` is not even parsed until then.
  const graph = await rollup({
    input: entries.map((name) => `dist/${name}.js`),
    makeAbsoluteExternalsRelative: false,
    treeshake: false,
    plugins: [{ name: "packages", resolveId, load }],
  });
  const { output } = await graph.write({
    dir: "dist/node",
    format: "cjs",
    chunkFileNames: "chunk-[name].js",
    // A manual chunk takes all that its modules import, so this is one file for all that loads at once.
    manualChunks: { core: ["dist/index.js"] },
    // Jest has no `import()`.
    dynamicImportInCjs: false,
    interop: (id) => (onlyModules.map((name) => `./${name}.js`).includes(id) ? "esModule" : "default"),
    externalLiveBindings: false,
    hoistTransitiveImports: false,
    generatedCode: "es2015",
  });
  write("package.json", '{ "type": "commonjs" }');
  writePeers();
  for (const { isEntry, name, exports } of output) if (isEntry) writeModuleEntry(name, exports);
  return Object.keys((await converting).metafile.inputs);
}

function resolveId(id, importer) {
  if (id === "./infer-program.js") return "\0infer-program";
  if (importer?.startsWith("\0") || !importer || /^[./]|^dist\//.test(id)) return null;
  if (loadedOnUse.includes(id)) return `\0${id}`;
  return { id: [...peers, ...onlyModules].includes(id) ? `./${fileOf(id)}` : id, external: true };
}

function load(id) {
  if (!id.startsWith("\0")) return null;
  const name = id.slice(1);
  if (name === "infer-program") return 'export const inferProgram = () => require("./infer-program.js");';
  const functions = Object.keys(require(name)).filter((key) => typeof require(name)[key] === "function");
  return functions.map((key) => `export const ${key} = (...args) => require("${name}").${key}(...args);`).join("\n");
}

const fileOf = (name) => (peers.includes(name) ? `peer-${name}.js` : `${name}.js`);

/** A peer has one set of classes for `import` and another for `require`. Results get those of whoever loads us first. */
function writePeers() {
  const loaders = entries.map((entry) => `exports.${entry} = () => require("./${entry}.js");`);
  write("load.js", "exports.peers = {};", ...loaders);
  for (const name of peers) {
    write(fileOf(name), `module.exports = require("./load.js").peers["${name}"] ??= require("${name}");`);
  }
}

function writeModuleEntry(entry, names) {
  const own = peers.filter((name) => name === "apache-arrow" || name === entry);
  write(
    `${entry}.mjs`,
    ...own.map((name, index) => `import * as peer${index} from "${name}";`),
    'import load from "./load.js";',
    ...own.map((name, index) => `load.peers["${name}"] ??= peer${index};`),
    `export const { ${names.join(", ")} } = load.${entry}();`,
  );
  write(`${entry}.d.mts`, `export * from "./${entry}.js";`);
}

/** The ES module of tinyglobby needs `import.meta.url`, and so fails in a user's bundle that is CommonJS. */
export function preferCommonJs() {
  const file = "dist/places/glob.js";
  write("tinyglobby.js", 'exports.glob = require("tinyglobby").glob;');
  writeFileSync(file, readFileSync(file, "utf8").replace('import("tinyglobby")', 'import("../node/tinyglobby.js")'));
}
