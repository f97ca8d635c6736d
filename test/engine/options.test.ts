import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { duckdb, EngineError } from "pavise";
import { expect, onTestFinished, test } from "vitest";
import { Embedded } from "../../src/engine/duckdb/engine.js";
import { numbers } from "./numbers.js";

function open(options) {
  const engine = duckdb(options);
  onTestFinished(() => engine.close());
  return engine;
}

const rowsOf = (engine, sql) => (engine as Embedded).withSession({}, (session) => session.rows(sql));

test("the options reach DuckDB, which fetches no extension", async () => {
  const names = ["threads", "memory_limit", "autoinstall_known_extensions", "autoload_known_extensions"];
  const sql = `SELECT ${names.map((name) => `current_setting('${name}')::TEXT AS ${name}`).join()}`;
  const [settings] = await rowsOf(open({ threads: 3, memoryLimit: 2 ** 28 }), sql);
  expect(Object.values(settings)).toEqual(["3", "256.0 MiB", "false", "false"]);
});

test.each([
  ["40MB", 1],
  [399_000_000, 1],
  ["0.39 gb", 1],
  ["390MiB", 2],
  ["1TB", Infinity],
])("a memory limit of %s allows %d threads", async (memoryLimit, most) => {
  const threadsOf = async (options) =>
    Number((await rowsOf(open(options), "SELECT current_setting('threads') AS threads"))[0].threads);
  expect(await threadsOf({ memoryLimit })).toBe(Math.min(most, await threadsOf({})));
});

test("a sort beyond the memory limit spills into the given folder, which is left clean", async () => {
  const spillDirectory = mkdtempSync(join(tmpdir(), "spill-"));
  onTestFinished(() => rmSync(spillDirectory, { recursive: true }));
  const engine = open({ memoryLimit: "40MB", threads: 1, spillDirectory });
  const sorted = numbers(3_000_000)
    .add("text", (c) => c.n.cast("string"))
    .orderBy((c) => c.n.desc());
  let [rows, files] = [0, 0];
  for await (const batch of sorted.batches({ engine })) {
    expect(batch.getChild("text").get(0)).toBe(String(2_999_999 - rows));
    files = Math.max(files, readdirSync(spillDirectory, { recursive: true }).length - 1);
    rows += batch.numRows;
  }
  expect(rows).toBe(3_000_000);
  expect(files).toBeGreaterThan(0);
  await engine.close();
  expect(readdirSync(spillDirectory)).toEqual([]);
});

test("too little memory is an error with advice", async () => {
  const action = numbers(1_000_000)
    .distinct()
    .count({ engine: open({ memoryLimit: "1MB" }) });
  await expect(action).rejects.toThrow(EngineError);
  await expect(action).rejects.toThrow("Raise memoryLimit");
});

test("a spill folder that cannot be made fails the action", async () => {
  const engine = open({ spillDirectory: join(import.meta.filename, "below") });
  await expect(numbers(3).distinct().count({ engine })).rejects.toThrow(/DuckDB did not start.*ENOTDIR/);
});

test.each([
  [{ thread: 2 }, 'duckdb has no option "thread". Did you mean "threads"?'],
  [{ threads: 0 }, "threads is a whole number above 0, not 0"],
  [{ memoryLimit: "plenty" }, 'memoryLimit is a number of bytes, or a size such as "2GB", not "plenty"'],
  [{ spillDirectory: "" }, "spillDirectory is a path"],
  ["2GB", "duckdb takes an object of options"],
])("%j is refused at once", (options, message) => {
  expect(() => duckdb(options)).toThrow(message);
});
