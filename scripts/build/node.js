import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { bundle, dependencies, entries, peers, replacing } from "./bundle.js";

const require = createRequire(import.meta.url);
const write = (name, text) => writeFileSync(`dist/node/${name}`, `${text}\n`);

/** Jest and older versions of Node cannot require an ES module, so these go into the bundle. */
const onlyModules = ["string-width", "zstddec"];

/** Slow to load and seldom used, but used where nothing can wait for an `import()`. Only their functions are kept. */
const loadedOnUse = ["acorn", "acorn-walk", "node:child_process", "node:v8"];

/** The peers whose classes the results of an entry point have. */
const peersOf = (entry) => peers.filter((name) => name === "apache-arrow" || name === entry);

/** One CommonJS file, which both `require` and `import` reach through small entry points. Gives its inputs. */
export async function buildForNode() {
  const loaders = entries.map((name) => `exports.${name} = () => require("./${name}.js");`);
  const { metafile } = await bundle({
    stdin: { contents: loaders.join("\n"), resolveDir: "dist" },
    outfile: "dist/node/pavise.js",
    platform: "node",
    format: "cjs",
    banner: { js: '"use strict";' },
    // Jest has no `import()`.
    supported: { "dynamic-import": false },
    external: dependencies.filter((name) => !onlyModules.includes(name)),
    plugins: [
      replacing({
        ...Object.fromEntries(peers.map((name) => [name, peerModule(name)])),
        ...Object.fromEntries(loadedOnUse.map((name) => [name, onUseModule(name)])),
        "./infer-program.js": 'export const inferProgram = () => require("./infer-program.js");',
      }),
    ],
  });
  write("package.json", '{ "type": "commonjs" }');
  write("load.js", loadModule);
  for (const entry of entries) await writeEntry(entry);
  return Object.keys(metafile.inputs);
}

const loadModule = `// A peer has one set of classes for import and another for require. Results get those of whoever loads pavise first.
exports.peers = {};
exports.load = (entry, imported) => {
  exports.peers = { ...imported, ...exports.peers };
  return require("./pavise.js")[entry]();
};`;

const peerModule = (name) => `module.exports = require("./load.js").peers["${name}"] ??= require("${name}");`;

const onUseModule = (name) =>
  Object.entries(require(name))
    .filter(([, value]) => typeof value === "function")
    .map(([key]) => `export const ${key} = (...args) => require("${name}").${key}(...args);`)
    .join("\n");

async function writeEntry(entry) {
  const names = Object.keys(await import(pathToFileURL(`dist/${entry}.js`).href));
  const imports = peersOf(entry).map((name, index) => `import * as peer${index} from "${name}";`);
  const imported = peersOf(entry).map((name, index) => `"${name}": peer${index}`);
  write(`${entry}.js`, `module.exports = require("./load.js").load("${entry}");`);
  write(
    `${entry}.mjs`,
    [
      ...imports,
      'import { load } from "./load.js";',
      `export const { ${names.join(", ")} } = load("${entry}", { ${imported.join(", ")} });`,
    ].join("\n"),
  );
  write(`${entry}.d.mts`, `export * from "./${entry}.js";`);
}

/** The ES module of tinyglobby needs `import.meta.url`, and so fails in a user's bundle that is CommonJS. */
export function preferCommonJs() {
  const file = "dist/places/glob.js";
  write("tinyglobby.js", 'exports.glob = require("tinyglobby").glob;');
  writeFileSync(file, readFileSync(file, "utf8").replace('import("tinyglobby")', 'import("../node/tinyglobby.js")'));
}
