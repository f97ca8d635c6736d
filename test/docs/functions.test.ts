import { readFile } from "node:fs/promises";
import { decimal, list, map } from "pavise";
import { expect, test } from "vitest";
import { columnInterfaces, readEntries } from "../../scripts/function-reference/entries.js";
import { fillPage, pagePath } from "../../scripts/function-reference/page.js";
import { families } from "../../src/expr/families.js";
import { isScalar } from "../../src/schema/data-type.js";
import { typeFromSpec } from "../../src/schema/declare.js";

const entries = readEntries();

test("docs/functions.md is up to date; if not, run npx tsx scripts/function-reference/main.ts", async () => {
  const page = await readFile(pagePath, "utf8");
  expect(page).toBe(await fillPage(page, entries));
});

test("every function has a doc comment", () => {
  expect(entries.filter(({ text }) => text === "")).toEqual([]);
});

const samples = {
  NumberColumn: ["int8", "int16", "int32", "int64", "float32", "float64"],
  DecimalColumn: [decimal(10, 2)],
  BooleanColumn: ["boolean"],
  StringColumn: ["string"],
  BinaryColumn: ["binary"],
  DateColumn: ["date"],
  TimestampColumn: ["timestamp"],
  ListColumn: [list("int32")],
  MapColumn: [map("string", "int32")],
  StructMethods: [{ a: "int32" }],
};

test.each(columnInterfaces)("%s has the same methods at run time as for the compiler", (name) => {
  const declared = entries.filter(({ columns }) => columns.includes(name)).map((entry) => entry.name);
  for (const spec of samples[name]) {
    const type = typeFromSpec("test", spec);
    const methods = families.flatMap((family) => (family.on(type) ? Object.keys(family.methods) : []));
    expect([...methods, ...(isScalar(type) ? ["asc", "desc"] : [])].sort()).toEqual(declared.sort());
  }
});
