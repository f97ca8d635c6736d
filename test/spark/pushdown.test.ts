import { readFileSync, writeFileSync } from "node:fs";
import { fromColumns, fromEpoch, list, lit, nullable, readParquet, schema } from "pavise";
import { expect, test } from "vitest";
import { on, run } from "./cluster.js";
import { bothGive, parquet, scratch } from "./files.js";

/** A file whose statistics say 1 to 1 beside a NaN, as those of pyarrow and Polars do. */
async function withHiddenNaN(type: "float32" | "float64") {
  const path = scratch(`nan-${type}.parquet`);
  const [sqlType, Floats] =
    type === "float32" ? (["FLOAT", Float32Array] as const) : (["DOUBLE", Float64Array] as const);
  await parquet(
    `nan-${type}.parquet`,
    `SELECT x::${sqlType} AS x, {'y': x::${sqlType}} AS s FROM (VALUES (1), (1.7), (3)) AS t(x)`,
    "uncompressed",
  );
  const bytes = readFileSync(path);
  const [middle, nan] = [1.7, NaN].map((value) => Buffer.from(Floats.of(value).buffer));
  for (let at; (at = bytes.indexOf(middle)) >= 0;) nan.copy(bytes, at);
  writeFileSync(path, bytes);
  return path;
}

test.each(["float32", "float64"] as const)("a NaN that the statistics of a %s leave out is found", async (type) => {
  const data = readParquet(await withHiddenNaN(type), schema({ x: type, s: nullable({ y: nullable(type) }) }));
  expect(await data.filter((c) => c.x.gt(5)).toColumn("x", on)).toEqual([NaN]);
  expect(await data.filter((c) => c.x.eq(NaN)).count(on)).toBe(1);
  expect(await data.filter((c) => c.s.y.gt(5)).count(on)).toBe(1);
});

test.each([0, -0])("a dictionary that holds %o matches the other zero", async (zero) => {
  const [path, X] = [scratch(`zero ${1 / zero}`), schema({ x: "float64" })];
  const x = [...Array<number>(50).fill(zero), ...Array<number>(50).fill(5)];
  await fromColumns({ x }, X).writeParquet(path, on);
  expect(
    await readParquet(path, X)
      .filter((c) => c.x.eq(-zero))
      .toColumn("x", on),
  ).toEqual(x.slice(0, 50));
});

test("a constant between two milliseconds is not rounded for a file of milliseconds", async () => {
  const path = scratch("milliseconds");
  await run("SET spark.sql.parquet.outputTimestampType = TIMESTAMP_MILLIS");
  await run(`INSERT OVERWRITE DIRECTORY '${path}' USING parquet SELECT timestamp_millis(0) AS t`);
  const data = readParquet(path, schema({ t: "timestamp" }));
  const constants = [
    fromEpoch(1, "microsecond"),
    lit("1970-01-01T00:00:00.000001Z").cast("timestamp"),
    lit(new Date(0)).plus(1, "microsecond"),
    lit("1970-01-01T00:00:00.000001Z", "timestamp"),
    lit(["1970-01-01T00:00:00.000001Z"], list("timestamp")).at(0),
  ];
  for (const later of constants)
    await bothGive(
      data.filter((c) => c.t.lt(later)),
      [{ t: new Date(0) }],
    );
});

test("nanoseconds before 1970 are cut towards the past", async () => {
  const path = await parquet(
    "nanoseconds.parquet",
    "SELECT make_timestamp_ns(n) AS t FROM (VALUES (-1001), (-1), (1999)) AS t(n)",
  );
  const data = readParquet(path, schema({ t: "timestamp" })).select((c) => ({ n: c.t.toEpoch("microsecond") }));
  expect(await data.orderBy("n").toColumn("n", on)).toEqual([-2n, -1n, 1n]);
});

test("filters on other types, and the search for nulls in floats, still skip row groups", async () => {
  const path = await parquet(
    "skipped.parquet",
    "SELECT 1.5::DOUBLE AS x, TIMESTAMPTZ '2020-01-01 00:00+00' AS t, 1 AS n",
  );
  // Only the footer is left whole, so reading any row fails.
  const bytes = readFileSync(path);
  writeFileSync(path, bytes.fill(0xff, 4, bytes.length - 8 - bytes.readUInt32LE(bytes.length - 8)));
  const data = readParquet(path, schema({ x: "float64", t: "timestamp", n: "int32" }));
  expect(await data.filter((c) => c.n.gt(1)).toRows(on)).toEqual([]);
  expect(await data.filter((c) => c.t.gt(new Date("2021-01-01"))).toRows(on)).toEqual([]);
  await expect(data.toRows(on)).rejects.toThrow("skipped.parquet");
});
