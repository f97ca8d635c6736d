import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";

const root = fileURLToPath(new URL("../..", import.meta.url));
let copy: string;

beforeAll(() => {
  copy = mkdtempSync(join(tmpdir(), "pavise-catalogue-"));
  cpSync(join(root, "src"), join(copy, "src"), { recursive: true });
  cpSync(join(root, "package.json"), join(copy, "package.json"));
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
  const config = {
    extends: join(root, "tsconfig.json"),
    compilerOptions: { noEmit: true, rootDir: "src" },
    include: ["src/sql"],
  };
  writeFileSync(join(copy, "tsconfig.json"), JSON.stringify(config));
});

afterAll(() => rmSync(copy, { recursive: true, force: true }));

type Edit = [file: string, from: string | RegExp, to: string];

/** The compiler's errors after these edits of files in src/, which are then undone. */
function errorsAfter(...edits: Edit[]): string[] {
  for (const [file, from, to] of edits) {
    const text = readFileSync(join(copy, "src", file), "utf8");
    expect(text).toMatch(from);
    writeFileSync(join(copy, "src", file), text.replace(from, to));
  }
  const compiler = join(root, "node_modules/typescript/bin/tsc");
  const { stdout, status } = spawnSync(process.execPath, [compiler, "--pretty", "false"], {
    cwd: copy,
    encoding: "utf8",
  });
  for (const [file] of edits) cpSync(join(root, "src", file), join(copy, "src", file));
  const errors = stdout.split(/^(?=\S)/m).filter((error) => error.trim());
  expect(status === 0).toBe(errors.length === 0);
  return errors;
}

const removal = (file: string, name: string): Edit => [
  `sql/${file}.ts`,
  new RegExp(`^ {2}${name}: .*,\\r?\\n`, "m"),
  "",
];

const error = (file: string, text: string) => expect.stringMatching(new RegExp(`^src/${file}\\.ts\\([^]*${text}`));

test("the source compiles as it is", () => expect(errorsAfter()).toEqual([]), 60_000);

test("a dialect that lacks a function's SQL does not compile, and the error names the function", () => {
  const errors = errorsAfter(
    removal("spark/functions/strings", "sha256"),
    removal("duckdb/functions/aggregates", "median"),
  );
  expect(errors).toEqual([
    error("sql/duckdb/dialect", "Property 'median' is missing"),
    error("sql/spark/dialect", "Property 'sha256' is missing"),
  ]);
}, 60_000);

test("neither dialect compiles without a shared function's SQL", () => {
  expect(errorsAfter(removal("functions/logic", "isNull"))).toEqual([
    error("sql/duckdb/dialect", "Property 'isNull' is missing"),
    error("sql/spark/dialect", "Property 'isNull' is missing"),
  ]);
}, 60_000);

test("an override, and a misspelt name or setting, do not compile", () => {
  const errors = errorsAfter(
    ["sql/spark/functions/strings.ts", "  sha256:", '  md5: () => "md5",\n  sha256:'],
    ["sql/duckdb/functions/strings.ts", "  sha256:", '  sha257: () => "sha",\n  sha256:'],
    ["sql/functions/windows.ts", "settings.buckets", "settings.bucket"],
    ["expr/functions/strings/bytes.ts", 'strict("sha1"', 'strict("shaa"'],
    ["expr/functions/statistics.ts", ", { share })", ")"],
    ["plan/usage.ts", '"isNull"', '"isNul"'],
  );
  expect(errors).toEqual(
    expect.arrayContaining([
      error("sql/spark/dialect", "md5 is defined twice"),
      error("sql/duckdb/functions/strings", "'sha257' does not exist"),
      error("sql/functions/windows", "'bucket' does not exist"),
      error("expr/functions/strings/bytes", '"shaa"'),
      error("expr/functions/statistics", "Expected 4 arguments"),
      error("plan/usage", '"isNul"'),
    ]),
  );
}, 60_000);
