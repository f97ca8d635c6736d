import { writeFileSync } from "node:fs";
import { bundle } from "./bundle.js";

/** Puts the child process of a read without a schema into a string, which survives any bundler. Gives its inputs. */
export async function buildInferProgram() {
  const { outputFiles, metafile } = await bundle({
    entryPoints: ["dist/formats/infer-child.js"],
    platform: "node",
    format: "cjs",
    external: ["@duckdb/*"],
    // CommonJS has no `import.meta.url`. tinyglobby uses it only to make a `require`, for which any path will do.
    define: { "import.meta.url": "process.execPath" },
    minify: true,
    lineLimit: 500,
    legalComments: "none",
    write: false,
    plugins: [withoutSpark],
  });
  writeFileSync("dist/node/infer-program.js", `module.exports = ${JSON.stringify(outputFiles[0].text)};\n`);
  writeFileSync(
    "dist/formats/infer-program.js",
    'import text from "../node/infer-program.js";\nexport const inferProgram = () => text;\n',
  );
  return Object.keys(metafile.inputs);
}

/** Inference never loads an adapter for Spark. */
const withoutSpark = {
  name: "without-spark",
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/spark[/.]/ }, ({ kind }) => (kind === "dynamic-import" ? { external: true } : null)),
};
