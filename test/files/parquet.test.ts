import { readFileSync } from "node:fs";
import { decimal, fromRows, inferSchema, list, nullable, readParquet, schema } from "pavise";
import { expect, test } from "vitest";
import { dataError, file, target } from "./scratch.js";
import { parquetOf } from "./sql-file.js";

const values = async (sql, type) =>
  readParquet(await parquetOf(`SELECT ${sql} AS v`), schema({ v: type })).toColumn("v");

test.each([
  ["255::UTINYINT", "int16", 255],
  ["4294967295::UINTEGER", "int64", 4294967295n],
  ["7::UBIGINT", "int64", 7n],
  ["18446744073709551615::UBIGINT", decimal(20, 0), "18446744073709551615"],
  ["0.5::FLOAT", "float64", 0.5],
  ["1.5::DECIMAL(3, 1)", decimal(10, 2), "1.50"],
  ["TIMESTAMP_NS '1969-12-31 23:59:59.999999999'", "timestamp", new Date(-1)],
  ["make_timestamp_ns(-1)::TIMESTAMPTZ_NS", "timestamp", new Date(-1)],
  ["[make_timestamp_ns(-1000001)::TIMESTAMPTZ_NS]", list("timestamp"), [new Date(-2)]],
  ["TIMESTAMPTZ '2024-01-01 02:00:00+02'", "timestamp", new Date("2024-01-01")],
  ["{ b: 1::TINYINT, a: 'x', c: 0 }", { a: "string", b: "int32" }, { a: "x", b: 1 }],
])("%s widens", async (sql, type, value) => {
  expect(await values(sql, type)).toEqual([value]);
});

test.each([
  ["1.5::DOUBLE", "int32", "stores float64"],
  ["1::BIGINT", "int32", "stores int64"],
  ["1", "string", "stores int32"],
  ["1.25::DECIMAL(3, 2)", decimal(10, 1), "stores decimal(3, 2)"],
  ["TIME '10:00'", "string", "TIME"],
  ["18446744073709551615::UBIGINT", "int64", "found 18446744073709551615"],
  ["[1, NULL]", list("int32"), "column 'v[]'"],
  ["{ a: NULL::INT }", { a: "int32" }, "column 'v.a'"],
  ["{ a: 1 }", { b: "int32" }, "missing column 'v.b'"],
  ["'infinity'::DATE", "date", "infinity"],
  ["'-infinity'::TIMESTAMP", "timestamp", "infinity"],
])("%s is refused", async (sql, type, words) => {
  await dataError(values(sql, type), words);
});

test("a null is found with its row, and only in a column that is read", async () => {
  const path = await parquetOf("SELECT i, nullif(i, 150000) AS v FROM range(200000) t(i)");
  const data = readParquet(path, schema({ i: "int64", v: "int64" }));
  expect(await dataError(data.toArrow())).toMatchObject({ row: 150_000, column: "v", value: null });
  expect(await data.toColumn("i")).toHaveLength(200_000);
});

test("a type with no place matters only if it is asked for", async () => {
  const path = await parquetOf("SELECT 1 AS n, INTERVAL 1 DAY AS span");
  expect(await readParquet(path, schema({ n: "int32" })).toRows()).toEqual([{ n: 1 }]);
  await dataError(inferSchema(path), "column 'span'");
});

test("files may differ in order and width", async () => {
  const paths = [
    await parquetOf("SELECT 1 AS a, 'x' AS b"),
    await parquetOf("SELECT NULL::TEXT AS b, 5000000000 AS a"),
  ];
  const inferred = await inferSchema(paths);
  expect(inferred.toJSON()).toEqual(schema({ a: "int64", b: nullable("string") }).toJSON());
  expect(await readParquet(paths, inferred).toRows()).toEqual([
    { a: 1n, b: "x" },
    { a: 5000000000n, b: null },
  ]);
});

test("a file that is cut short says so", async () => {
  const bytes = readFileSync(await parquetOf("SELECT 1 AS n"));
  await dataError(readParquet(file("a.parquet", bytes.subarray(0, -3)), schema({ n: "int32" })).count(), "cut short");
});

test.each([
  ["i::INT", "int64", 290_000n],
  ["make_timestamp(i * 1000)", "timestamp", new Date(290_000)],
  ["make_timestamptz(i * 1000)", "timestamp", new Date(290_000)],
  ["make_timestamp_ns(i * 1000000)", "timestamp", new Date(290_000)],
])("a filter on %s skips row groups", async (sql, type, bound) => {
  const bytes = readFileSync(await parquetOf(`SELECT ${sql} AS v FROM range(300000) t(i)`));
  // The first row group is destroyed, so only a scan that skips it can succeed.
  const data = readParquet(file("a.parquet", bytes.fill(255, 4, 200)), schema({ v: type }));
  expect(await data.filter((c) => c.v.gte(bound)).toColumn("v")).toHaveLength(10_000);
  await dataError(data.toArrow(), "a.parquet");
});

const nested = (levels, wrap) => Array.from({ length: levels }).reduce<string>(wrap, "1");

test.each([
  [nested(100, (inner) => `{ a: ${inner} }`), "limit of 64 levels"],
  [nested(17, (inner) => `[${inner}]`), "limit of 16 levels of lists and maps"],
])("a column that is nested too deeply is refused, case %#", async (sql, words) => {
  const path = await parquetOf(`SELECT 1 AS n, ${sql} AS deep`);
  await dataError(inferSchema(path), "column 'deep'", words);
  expect(await readParquet(path, schema({ n: "int32" })).toRows()).toEqual([{ n: 1 }]);
});

test("a name that starts with U+FEFF reads back", async () => {
  const [path, rows] = [target("a.parquet"), [{ "\ufeffa": { "\ufeffb": "\ufeffc" }, a: 1 }]];
  const Marked = schema({ "\ufeffa": { "\ufeffb": "string" }, a: "int32" });
  await fromRows(rows, Marked).writeParquet(path);
  expect(await readParquet(path, Marked).toRows()).toEqual(rows);
  expect((await inferSchema(path)).toJSON()).toEqual(Marked.toJSON());
});

test("a column without a name is read, unless another is named for its position", async () => {
  const rows = fromRows([{ "": 1, c1: 2 }], schema({ "": "int32", c1: "int32" }));
  const [apart, clashing] = [target("apart.parquet"), target("clashing.parquet")];
  await rows.writeParquet(apart);
  await rows.select("c1", "").writeParquet(clashing);
  expect(await readParquet(apart, rows.schema).toRows()).toEqual([{ "": 1, c1: 2 }]);
  await dataError(readParquet(clashing, rows.schema).toRows(), "clashing.parquet", "cannot be read beside 'c1'");
});
