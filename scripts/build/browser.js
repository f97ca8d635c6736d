import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { bundle, entries } from "./bundle.js";

const standIns = resolve("dist/browser.js");

/** All that the entry points load at once. The build fails if any of that imports a module of Node. */
export const buildForBrowsers = () =>
  bundle({
    entryPoints: entries.map((name) => `dist/${name}.js`),
    outdir: "dist/browser",
    platform: "browser",
    format: "esm",
    splitting: true,
    packages: "external",
    plugins: [{ name: "without-node", setup }],
  });

function setup(bundler) {
  bundler.onResolve({ filter: /\/(source-files|infer-now)\.js$/ }, () => ({ path: standIns }));
  bundler.onResolve({ filter: /^node:/ }, ({ path }) => ({ errors: [{ text: `Browsers have no ${path}` }] }));
  bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
    const text = readFileSync(path, "utf8");
    const refusing = text.replaceAll(/\bimport\("[^"]+"\)/g, "refuseImport()");
    return refusing === text
      ? null
      : { contents: `import { refuseImport } from ${JSON.stringify(standIns)};${refusing}` };
  });
}
