import { DataError, fromColumns, fromRows, list, map, nullable, schema, when } from "pavise";
import { expect, test } from "vitest";
import { engine } from "../../support/engine.js";

const asNumbers = { engine, int64: "number" } as const;
const safe = Number.MAX_SAFE_INTEGER;
const Row = schema({
  n: nullable("int64"),
  deep: nullable({ all: list("int64"), by: map("int64", "int64") }),
  text: "string",
});

test("an int64 is a number at any depth", async () => {
  const rows = [
    { n: -safe, deep: { all: [safe, -1, 2 ** 32], by: new Map([[1, -(2 ** 31) - 1]]) }, text: "a" },
    { n: null, deep: null, text: "b" },
  ];
  const data = fromRows(rows, Row).orderBy("n");
  expect(await data.toRows(asNumbers)).toStrictEqual(rows);
  expect(await data.toColumn("deep.all", asNumbers)).toStrictEqual([[safe, -1, 2 ** 32], null]);
  expect(await data.toColumn("n", { engine, int64: "bigint" })).toStrictEqual([-BigInt(safe), null]);
});

test.each([2n ** 53n, -(2n ** 53n), 2n ** 53n + 1n, -(2n ** 63n)])(
  "%s is a DataError with its place",
  async (value) => {
    const data = fromRows(
      [
        { n: 0, text: "" },
        { n: 1, deep: { all: [0, value], by: new Map() }, text: "" },
      ],
      Row,
    );
    const error = await data
      .orderBy("n")
      .toRows(asNumbers)
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(DataError);
    expect(error).toMatchObject({ column: "deep.all[1]", row: 1, value });
  },
);

test("rows are counted across batches", async () => {
  const n = BigInt64Array.from({ length: 150_000 }, (_, index) => BigInt(index)).fill(2n ** 60n, 149_999);
  await expect(fromColumns({ n }).orderBy("n").toColumn("n", asNumbers)).rejects.toMatchObject({
    column: "n",
    row: 149_999,
  });
});

test("a large value that became null is no error", async () => {
  const data = fromColumns({ n: [2n ** 60n] }).select((c) => ({ n: when(c.n.lt(0), c.n) }));
  expect(await data.toRows(asNumbers)).toEqual([{ n: null }]);
});

test("another mode is refused, and so is the option of another action", async () => {
  const data = fromColumns({ n: [1n] });
  // @ts-expect-error
  await expect(data.toRows({ int64: "string" })).rejects.toThrow('int64 is "bigint" or "number", not "string"');
  // @ts-expect-error
  await expect(data.toArrow({ int64: "number" })).rejects.toThrow('no option "int64"');
});
