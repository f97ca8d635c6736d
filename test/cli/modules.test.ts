import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandPath, locked, moduleOf, repository } from "./repository.js";

const shape = 'export const Shape = schema({ a: "int8" });';
const attributes = (lock) =>
  Object.entries(lock.modules).flatMap(([module, exports]) =>
    Object.entries(exports).map(
      ([name, one]) => `${module} ${name} ${one.attributes.map((line) => line.split(":")[0]).join()}`,
    ),
  );

test.each([
  ["an ES module package", '{ "type": "module" }'],
  ["a CommonJS package", "{}"],
])("TypeScript and JavaScript load with no build step in %s", (_, manifest) => {
  const repo = repository({
    "package.json": manifest,
    "tsconfig.json": '{ /* comment */ "compilerOptions": { "paths": { "@lib/*": ["./lib/*"] } } }',
    "lib/name.ts": 'export const name: string = await Promise.resolve("awaited");\nexport default "byDefault";',
    "lib/enum/index.ts": 'export enum Names { First = "fromEnum" }\nexport interface Unused {}',
    "lib/names.json": '{ "name": "fromJson" }',
    "src/a.ts": moduleOf(
      'import byDefault, { name } from "../lib/name.js";',
      'import { Names, Unused } from "@lib/enum";',
      'import json from "../lib/names.json" with { type: "json" };',
      'const columns = { [name]: "int8", [byDefault]: "int8", [Names.First]: "int8", [json.name]: "int8" } as const;',
      "export const A = schema(columns satisfies Unused);",
    ),
    "src/b.mts": moduleOf('namespace N { export const b = "b"; }', 'export default schema({ [N.b]: "int8" });'),
    "src/c.js": moduleOf(shape),
    "src/d.mjs": 'export * from "./a.ts";\nexport { default as B } from "./b.mts";',
    "src/e.cts": moduleOf(shape),
    "src/f.ts": 'export * from "./c.js";\nexport { default } from "./b.mjs";',
  });
  expect(attributes(repo.update("src"))).toEqual([
    "src/a.ts A awaited,byDefault,fromEnum,fromJson",
    "src/b.mts default b",
    "src/c.js Shape a",
    "src/d.mjs A awaited,byDefault,fromEnum,fromJson",
    "src/d.mjs B b",
    "src/e.cts Shape a",
    "src/f.ts Shape a",
    "src/f.ts default b",
  ]);
});

test.runIf(process.features.require_module)("every export of a CommonJS module counts", () => {
  const code = 'const { schema } = require("pavise");\nmodule.exports = { ["A"]: schema({ a: "int8" }) };';
  expect(attributes(repository({ "a.cjs": code }).update("a.cjs"))).toEqual(["a.cjs A a"]);
});

test("a module knows its own place, and text that only looks like it stays", () => {
  const code = moduleOf(
    'const names = [import.meta.url.split("/").at(-1), import.meta.filename.slice(import.meta.dirname.length + 1, -3)];',
    'export const A = schema({ [names[0]]: "int8", [names[1]]: "int8" });',
  );
  const text = moduleOf(
    'export const B = schema({ "import.meta.url": "int8" });',
    'export const C = schema({ [`\nimport.meta.filename\n`.trim()]: "int8" });',
  );
  expect(attributes(repository({ "a b.ts": code, "b.ts": text }).update("."))).toEqual([
    "a b.ts A `a%20b.ts`,`a b`",
    "b.ts B `import.meta.url`",
    "b.ts C `import.meta.filename`",
  ]);
});

test.each(["__dirname", "__filename", "module", "exports"])("a module may declare its own %s", (name) => {
  const code = moduleOf(
    `const ${name} = import.meta.url.slice(-2);`,
    `export const A = schema({ [${name}]: "int8" });`,
  );
  expect(attributes(repository({ "a.ts": code }).update("a.ts"))).toEqual(["a.ts A ts"]);
});

test("exports of another copy of the package are read", () => {
  const code = (type) =>
    moduleOf(
      `export const Shape = schema({ a: "${type}" });`,
      'export const rows = readCsv("a.csv", Shape);',
      "export const step = operator(Raw, Shape, (d) => d);",
    );
  const repo = locked({ "a.ts": code("int8") });
  cpSync(join(commandPath(), "../../pavise"), join(repo.folder, "node_modules/pavise"), { recursive: true });
  expect(repo.check("--strict")).toMatchObject({ exit: 0, checked: { exports: 3 } });
  repo.write({ "a.ts": code("date") });
  expect(repo.check().findings.map(({ file, line }) => `${file}:${line}`)).toEqual(
    [2, 3, 3, 4, 4].map((n) => `a.ts:${n}`),
  );
});

test("a check loads no engine, unless --data is given", () => {
  const spy = 'process.on("exit", () => console.error(process.report.getReport().sharedObjects.join()));';
  const rows = 'export const rows = readCsv("a.csv", schema({ a: "int8" })).distinct();';
  const repo = locked({ "a.ts": moduleOf(spy, rows), "a.csv": "a\n1\n" });
  expect(repo.run("check").stderr).not.toContain("duckdb");
  expect(repo.run("check", "--data").stderr).toContain("duckdb");
});

test("each module that cannot be loaded is told with its line, and the rest is still compared", () => {
  const repo = locked({ "good.ts": moduleOf(shape), "schema.ts": moduleOf(shape) });
  repo.write({
    "good.ts": moduleOf(),
    "import.ts": 'import { a } from "./missing.js";\nconsole.log(a);',
    "schema.ts": moduleOf(shape, "export const rows = fromRows([], Shape)", "  .limit(1)", '  .drop("b");'),
    "syntax.ts": "const a: number = 1;\nconst = 2;",
    "text.ts": 'throw "just text";',
    "throws.ts": 'type A = 1;\n\nthrow new RangeError("No \\u001b[2J");',
  });
  expect(repo.check(".")).toMatchObject({
    exit: 2,
    status: "error",
    findings: [{ module: "good.ts", rule: "export-removed" }],
    errors: [
      { file: "import.ts", line: 1, message: "Cannot find module './missing.js'" },
      { file: "schema.ts", line: 5, message: expect.stringMatching(/^SchemaError: .*'b'.*\n {2}in drop$/) },
      { file: "syntax.ts", line: 2, message: expect.stringContaining("Unexpected token") },
      { file: "text.ts", line: null, message: "just text" },
      { file: "throws.ts", line: 3, message: "RangeError: No \u001b[2J" },
    ],
  });
  const { stderr } = repo.run("check", ".");
  expect(stderr).toContain("error: throws.ts:3: RangeError: No \\u001b[2J\n");
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.each([
  ["process.exit(0);", "A module ended the process"],
  ["await new Promise(() => {});", "waits for something that never happens"],
  ["Promise.reject(new Error('Later'));", "error: Later"],
  ["setTimeout(() => { throw new Error('Later'); }); await new Promise((go) => setTimeout(go, 50));", "error: Later"],
])("a module cannot pass for a verdict with %s", (code, message) => {
  const repo = locked({ "a.ts": moduleOf(shape) });
  repo.write({ "a.ts": moduleOf(shape, code) });
  expect(repo.run("check")).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("what a module prints, sets or leaves running does not change the result", () => {
  const habits = 'console.log("Hello"); setInterval(() => {}, 1000); process.exitCode = 7; process.chdir("..");';
  const { status, stdout, stderr } = locked({ "a.ts": moduleOf(shape, habits) }).run("check", "--format", "json");
  expect([status, JSON.parse(stdout).status]).toEqual([0, "passed"]);
  expect(stderr).toContain("Hello\n");
});
