import { chmodSync, chownSync, lstatSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { EngineError, fromRows, schema } from "pavise";
import { expect, test } from "vitest";
import { defaultEngine } from "../../src/engine/duckdb/engine.js";
import { replaceFile } from "../../src/places/atomic-write.js";
import { file, folder, target } from "./scratch.js";

const one = fromRows([{ n: 1 }], schema({ n: "int32" }));

test("a write goes where a dangling link points", async () => {
  const root = folder();
  symlinkSync("second.csv", join(root, "first.csv"));
  symlinkSync("out/real.csv", join(root, "second.csv"));
  symlinkSync("not/yet", join(root, "out"));
  await one.writeCsv(join(root, "first.csv"));
  expect(readFileSync(join(root, "not/yet/real.csv"), "utf8")).toBe("n\n1\n");
  expect(lstatSync(join(root, "first.csv")).isSymbolicLink()).toBe(true);
});

test("a circle of links is refused, and stays", async () => {
  const link = target("self.csv");
  symlinkSync("self.csv", link);
  await expect(one.writeCsv(link)).rejects.toThrow("circle");
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
});

const accessOf = (path: string) => {
  const { uid, gid, mode } = statSync(path);
  return [uid, gid, mode & 0o777];
};

test.runIf(process.getuid?.() === 0)("the old file's owner, group and permissions stay", async () => {
  const path = file("a.csv", "old");
  chownSync(path, 1234, 5678);
  chmodSync(path, 0o640);
  await one.writeCsv(path);
  expect(accessOf(path)).toEqual([1234, 5678, 0o640]);
});

test.each([
  ["DuckDB", (draft) => defaultEngine.withSession({}, (session) => session.run(`COPY (SELECT 1) TO '${draft}'`))],
  ["DuckDB, on a full disk", () => Promise.reject(new Error('IO Error: Could not write file "/tmp/0": No space left'))],
  ["Node", (draft) => writeFile(draft, "")],
  ["the last step", () => {}],
])("a failure in %s names the target, not the draft", async (_, write) => {
  const path = target("a.csv");
  const error = await replaceFile(path, async (draft) => {
    rmSync(dirname(draft), { recursive: true });
    await write(draft);
  }).catch((reason) => reason);
  expect(error).toBeInstanceOf(EngineError);
  expect(error.message).toContain(`Cannot write '${path}'`);
  expect(error.message).not.toContain(".pavise-");
});
