import { execFile, execSync } from "node:child_process";
import { copyFileSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { globSync } from "tinyglobby";
import { expect, onTestFinished, test } from "vitest";
import { projectForThisFile } from "../../checker/project.js";
import { mockSpark } from "../../spark-client/mock-server.js";
import { link, root } from "../../support/installed.js";

const project = realpathSync(projectForThisFile(["graphology", "graphology-types", "tsx"]));
copyFileSync(new URL("tour.cjs", import.meta.url), join(project, "tour.cjs"));

const write = (name, text) => writeFileSync(join(project, name), text);
const node = (args, options = {}) => promisify(execFile)(process.execPath, args, { cwd: project, ...options });

const requires = 'require("pavise"), require("pavise/spark"), require("pavise/graphology"), require("fs")';
write("required.cjs", `require("./tour.cjs")(${requires}).then(console.log);`);
write(
  "imported.mjs",
  `import * as fs from "node:fs";
  import * as pavise from "pavise";
  import * as graphology from "pavise/graphology";
  import * as spark from "pavise/spark";
  import tour from "./tour.cjs";
  tour(pavise, spark, graphology, fs).then(console.log);`,
);

/** A new folder with the tour's files, far from the package. */
function dataFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "pavise-loading-")));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "legacy.csv"), Buffer.from("name\nJos\xe9\n", "latin1"));
  return folder;
}

async function expectTour(args, cwd = dataFolder()) {
  const { stdout } = await node(args, { cwd, env: { ...process.env, SPARK_URL: (await mockSpark()).url } });
  const rows = [{ n: 1, text: "é", day: "2024-01-31T00:00:00.000Z" }];
  expect(JSON.parse(stdout)).toEqual({
    csv: rows,
    json: rows,
    parquet: rows,
    arrow: rows,
    inferred: true,
    legacy: ["José"],
    glob: 1,
    globInferred: ["name"],
    udf: [2],
    ofNode: 1,
    edges: 1,
    shown: true,
    failures: [
      "DataError: absent.csv: no such file or folder",
      "DataError: absent.csv: no such file or folder",
      expect.stringMatching(/^DataError: legacy.csv, line 2, column 'name': expected int32/),
      expect.stringMatching(/^DataError: .*overflow/i),
      expect.stringMatching(/^EngineError: Cannot write 'legacy.csv\/below.csv'/),
      expect.stringMatching(/^SchemaError: .*&&/),
      expect.stringMatching(/^SchemaError: count takes/),
    ],
    isDataError: true,
    spark: [{ n: 0 }],
  });
}

test("npm packs every file that these tests see", () => {
  const cwd = join(project, "node_modules/pavise");
  const [{ files }] = JSON.parse(execSync("npm pack --dry-run --json", { cwd, encoding: "utf8" }));
  expect(new Set(files.map(({ path }) => path))).toEqual(new Set(globSync("**", { cwd })));
});

/** As in the versions of Node 20 that cannot require an ES module. */
const oldNode = process.features["require_module"] ? ["--no-experimental-require-module"] : [];

test("it works when imported", () => expectTour([join(project, "imported.mjs")]));

test("it works when required", () => expectTour([...oldNode, join(project, "required.cjs")]));

test("it works in Jest, with the default settings", () => {
  write(
    "tour.test.cjs",
    `test("tour", async () => process.stdout.write(await require("./tour.cjs")(${requires})), 1e5);`,
  );
  const jest = join(root, "node_modules/jest/bin/jest.js");
  return expectTour([jest, "--config", JSON.stringify({ rootDir: project, cacheDirectory: join(project, ".cache") })]);
});

test.each([
  ["cjs", "imported.mjs"],
  ["esm", "imported.mjs"],
  ["cjs", "required.cjs"],
] as const)("it works in a server's %s bundle of %s, with only DuckDB beside it", (format, entry) => {
  const folder = dataFolder();
  const outfile = join(folder, format === "esm" ? "server.mjs" : "server.cjs");
  const options = { bundle: true, platform: "node" as const, format, external: ["@duckdb/*"], outfile };
  expect(buildSync({ ...options, entryPoints: [join(project, entry)] }).warnings).toEqual([]);
  link(join(root, "node_modules/@duckdb"), join(folder, "node_modules/@duckdb"));
  return expectTour([outfile], folder);
});

write("library.cjs", 'exports.pavise = require("pavise"); exports.spark = require("pavise/spark");');
const both = (...imports) => `${imports.join("\n")}
  const names = Object.keys(imported);
  const differing = names.filter((name) => imported[name] !== library.pavise[name]);
  const Row = imported.schema({ n: "int32" });
  const isDataset = library.spark.readTable("t", Row) instanceof imported.fromRows([], Row).constructor;
  console.log(names.length > 30, differing, isDataset);`;
const [imported, library] = ['import * as imported from "pavise";', 'import library from "./library.cjs";'];
write("import-first.mjs", both(imported, library));
write("require-first.mjs", both(library, imported));

test.each([
  [["import-first.mjs"]],
  [["require-first.mjs"]],
  [[...oldNode, "import-first.mjs"]],
  [["--import", "tsx", "import-first.mjs"]],
])("import and require give one set of classes: %j", async (args) =>
  expect((await node(args)).stdout).toBe("true [] true\n"),
);

test("import and require give one set of classes in a bundle", async () => {
  const outfile = join(project, "both.mjs");
  const options = { bundle: true, platform: "node", format: "esm", outfile } as const;
  buildSync({ ...options, external: ["@duckdb/*"], entryPoints: [join(project, "import-first.mjs")] });
  expect((await node([outfile])).stdout).toBe("true [] true\n");
});

test.each([
  ["module", (name) => `await import("${name}")`],
  ["commonjs", (name) => `require("${name}")`],
])("results have the classes of the peers that a %s program loads", async (type, load) => {
  const program = `(async () => {
    const [{ fromRows, schema }, { toGraphology }] = [${load("pavise")}, ${load("pavise/graphology")}];
    const [{ Int32 }, { DirectedGraph }] = [${load("apache-arrow")}, ${load("graphology")}];
    const rows = fromRows([{ n: 1 }], schema({ n: "int32" }));
    const graph = await toGraphology(rows.toGraph({ source: "n", dest: "n" }));
    console.log((await rows.toArrow()).schema.fields[0].type instanceof Int32, graph instanceof DirectedGraph);
  })();`;
  expect((await node([`--input-type=${type}`, "--eval", program])).stdout).toBe("true true\n");
});

test("until an action runs, nothing is loaded but the core, Arrow and one small helper", async () => {
  const program = `const { readCsv, schema } = require("pavise");
    readCsv("a.csv", schema({ n: "int32" })).filter((c) => c.n.gt(1)).toSql();
    const own = Object.values(require.cache).filter(({ id }) => id.includes(require("path").join("pavise", "dist")));
    const loaded = own.flatMap(({ children }) => children.map(({ id }) => id));
    const names = loaded.map((id) => /chunk-\\w+|(?<=node_modules.)(?!pavise|.*node_modules)[\\w@-]+/.exec(id) ?? []);
    console.log([...new Set(names.flat())].sort().join());`;
  const { stdout } = await node(["--input-type=commonjs", "--eval", program]);
  expect(stdout).toBe("apache-arrow,chunk-core,fastest-levenshtein\n");
});

test("an error names the user's line, in a bundle with a source map too", async () => {
  write(
    "mistake.cjs",
    `const { fromRows, schema } = require("pavise");
    try { fromRows([], schema({ n: "int32" })).select("m"); } catch (error) { console.log(JSON.stringify(error.location)); }`,
  );
  const file = join(project, "mistake.cjs");
  const outfile = join(project, "out/mistake.cjs");
  buildSync({ entryPoints: [file], bundle: true, platform: "node", external: ["@duckdb/*"], sourcemap: true, outfile });
  for (const args of [[file], ["--enable-source-maps", outfile]]) {
    expect(JSON.parse((await node(args)).stdout)).toEqual({ file, line: 2 });
  }
});

test.each([
  ["typescript", "nodenext", "nodenext"],
  ["typescript", "preserve", "bundler"],
  ["typescript-5", "node16", "node16"],
  ["typescript-5", "commonjs", "node10"],
])("%s with module %s gives CommonJS and ES modules the same types", async (compiler, module, moduleResolution) => {
  write(
    "shared.cts",
    `import { schema } from "pavise";
    import { readTable } from "pavise/spark";
    export const orders = readTable("orders", schema({ n: "int32" }));`,
  );
  write(
    "user.mts",
    `import type { Dataset, Raw } from "pavise";
    import { orders } from "./shared.cjs";
    export const same: Dataset<Raw, { n: "int32" }> = orders;
    // @ts-expect-error
    orders.select("m");`,
  );
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: "es2022",
    module,
    moduleResolution,
  };
  write("tsconfig.json", JSON.stringify({ compilerOptions, files: ["user.mts"] }));
  const checked = node([join(root, "node_modules", compiler, "bin/tsc"), "-p", "."]);
  expect((await checked.catch((failed) => failed)).stdout).toBe("");
});
