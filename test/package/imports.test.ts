import { readFileSync } from "node:fs";
import { dirname, join } from "node:path/posix";
import { globSync } from "tinyglobby";
import ts from "typescript-5";
import { expect, test } from "vitest";
import { formats } from "../../src/formats/registry.js";
import { root } from "../support/installed.js";

const portable = ["schema", "model", "expr", "plan", "ops", "sql", "arrow"];
// The files directly in src/, with the methods in verbs/, put the layers together, and only the command stands on them.
const order = [...portable, "text", "places", "engine", "formats", ".", "cli"];
const layerOf = (path) => (path.includes("/") && !path.startsWith("verbs/") ? path.split("/")[0] : ".");
const folderOf = (path) => /^[^/]+\/([^/]+)\//.exec(path)?.[1];

const sources = globSync("**/*.ts", { cwd: join(root, "src") }).map((file) => {
  const text = readFileSync(join(root, "src", file), "utf8");
  return { file, text, nodes: nodesOf(ts.createSourceFile(file, text, ts.ScriptTarget.Latest)) };
});

function nodesOf(top) {
  const nodes = [top];
  for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
  return nodes;
}

/** What a node imports, and whether that is loaded with the file, on use, or never. */
function importOf(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
    const isType = node["isTypeOnly"] || node["importClause"]?.isTypeOnly;
    return { name: node.moduleSpecifier?.["text"], kind: isType ? "type" : "static" };
  }
  if (ts.isImportTypeNode(node)) return { name: node.argument["literal"].text, kind: "type" };
  const isCall = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
  return { name: isCall ? node.arguments[0]["text"] : undefined, kind: "lazy" };
}

const imports = sources.flatMap(({ file, nodes }) =>
  nodes.map(importOf).flatMap(({ name, kind }) => (name ? [{ file, target: name, kind }] : [])),
);
const own = imports
  .filter(({ target }) => target.startsWith("."))
  .map((one) => ({ ...one, target: join(dirname(one.file), one.target).replace(/\.js$/, ".ts") }));
const foreign = imports.filter(({ target }) => !target.startsWith("."));

test("every folder has its place in the order", () =>
  expect(new Set(sources.map(({ file }) => layerOf(file)))).toEqual(new Set(order)));

test("imports point one way", () =>
  expect(own.filter(({ file, target }) => order.indexOf(layerOf(target)) > order.indexOf(layerOf(file)))).toEqual([]));

test("no file leads back to itself at run time", () => {
  const loaded = own.filter(({ kind }) => kind !== "type");
  const targets = new Map(sources.map(({ file }) => [file, loaded.filter((one) => one.file === file)]));
  const inCircle = (start) => {
    const reached = new Set(targets.get(start).map(({ target }) => target));
    for (const file of reached) for (const { target } of targets.get(file) ?? []) reached.add(target);
    return reached.has(start);
  };
  expect([...targets.keys()].filter(inCircle)).toEqual([]);
});

test("the portable folders use no engine and nothing of Node", () => {
  const isPortable = ({ file }) => portable.includes(layerOf(file));
  const allowed = /^(acorn(-walk)?$|apache-arrow$|fastest-levenshtein$|ts-toolbelt\/out\/)/;
  expect(foreign.filter(isPortable).filter(({ target }) => !allowed.test(target))).toEqual([]);
  const usesBuffer = ({ nodes }) => nodes.some((node) => ts.isIdentifier(node) && node.text === "Buffer");
  expect(sources.filter((source) => isPortable(source) && usesBuffer(source)).map(({ file }) => file)).toEqual([]);
});

test("each engine keeps to its folder, and shared code names none", () => {
  const engines = ["duckdb", "spark"];
  const engineOf = (path) => (/^(engine|sql)\//.test(path) && engines.includes(folderOf(path)) ? folderOf(path) : "");
  const crossing = own.filter(
    ({ file, target }) => /^(engine|sql)\//.test(file) && engineOf(target) && engineOf(target) !== engineOf(file),
  );
  // These two choose the default engine, and the dialect that `toSql` is asked for.
  expect(new Set(crossing.map(({ file }) => file))).toEqual(new Set(["engine/action-options.ts", "sql/to-sql.ts"]));
});

test("places and engines name no format", () => {
  // JSON and Arrow are also how data travels inside the library.
  const naming = sources.filter(({ file, text }) => /^(places|engine)\//.test(file) && /csv|parquet/i.test(text));
  expect(naming.map(({ file }) => file)).toEqual([]);
});

test("each format of files is one folder, which only the registry and the public surface reach", () => {
  const folders = sources.flatMap(({ file }) => (layerOf(file) === "formats" && folderOf(file)) || []);
  expect(new Set(folders)).toEqual(new Set([...Object.keys(formats), "table", "common"]));
  const reaching = own.filter(
    ({ file, target }) =>
      layerOf(target) === "formats" && folderOf(target) in formats && !file.startsWith(`formats/${folderOf(target)}/`),
  );
  // A table's rows are in files, and are staged in Parquet.
  const allowed = (file) => layerOf(file) === "." || file === "formats/registry.ts" || folderOf(file) === "table";
  expect(reaching.filter(({ file }) => !allowed(file))).toEqual([]);
});

test("the command and the public readers reach no engine's inside", () => {
  const users = own.filter(({ file }) => layerOf(file) === "cli" || file === "from-files.ts");
  expect(users.filter(({ target }) => /(^|\/)(duckdb|spark)[/.]/.test(target))).toEqual([]);
});

test("the source imports only what the package declares", () => {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const used = foreign.flatMap(({ target }) => (target.startsWith("node:") ? [] : /^(@[^/]+\/)?[^/]+/.exec(target)[0]));
  expect(new Set(used)).toEqual(new Set(Object.keys({ ...dependencies, ...peerDependencies })));
});
