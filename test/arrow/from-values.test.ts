import { DataError, decimal, fromColumns, fromRows, fromTuples, list, map, nullable, schema } from "pavise";
import { expect, test } from "vitest";

function thrown(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(DataError);
    return error;
  }
  throw new Error("Nothing was thrown");
}

test("an error names the source, the row, the column, the value and the type", () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => ({ order: { sizes: [1, i === 19_000 ? 1.5 : 2] } }));
  const error = thrown(() => fromRows(rows, schema({ order: { sizes: list("int32") } })));
  expect(error).toMatchObject({ source: "fromRows", row: 19_000, column: "order.sizes[1]", value: 1.5 });
  expect(error.message).toBe("fromRows, row 19000, column 'order.sizes[1]': expected int32, found 1.5");
});

const twice = new Map([
  [new Date(0), 1],
  [new Date(0), 2],
]);

test.each([
  ["int8", 128],
  ["int16", -32769],
  ["int32", 2 ** 31],
  ["int32", "1"],
  ["int32", 1n],
  ["int32", NaN],
  ["int32", null],
  ["int32", undefined],
  ["int64", 2n ** 63n],
  ["int64", 2 ** 53],
  ["float32", 1e39],
  ["float64", "1.5"],
  ["boolean", 1],
  ["string", 7],
  ["string", "half a pair \ud83c"],
  ["binary", [1, 2]],
  ["date", new Date(1)],
  ["date", "2024-01-01T00:00:00Z"],
  ["timestamp", "yesterday"],
  [list("int8"), Uint8Array.of(1)],
  ["timestamp", new Date(NaN)],
  [decimal(4, 2), "1.234"],
  [decimal(4, 2), "100"],
  [decimal(4, 2), 1.5],
  [list("int32"), "12"],
  [map("string", "int32"), { a: 1 }],
  [map("date", "int32"), twice],
  [
    map("timestamp", "int32"),
    new Map([
      ["2024-01-01", 1],
      ["2024-01-01T00:00Z", 2],
    ]),
  ],
  [{ a: "int32" }, [1]],
])("%j refuses %o instead of converting it", (type, value) => {
  const error = thrown(() => fromColumns({ x: [value] }, schema({ x: type })));
  expect(error).toMatchObject({ source: "fromColumns", row: 0, column: "x", value });
});

test("halves of a surrogate pair in neighbouring rows do not make a whole", () => {
  expect(thrown(() => fromColumns({ x: ["\ud83c", "\udff9"] }, schema({ x: "string" }))).row).toBe(0);
});

test("data of the wrong shape is refused", () => {
  const Pair = schema({ a: "int32", b: "int32" });
  expect(thrown(() => fromRows({ a: 1 }, Pair)).message).toContain("expected an array of rows");
  expect(thrown(() => fromRows([{ a: 1, b: 2 }, null], Pair)).message).toContain("row 1: expected an object");
  expect(thrown(() => fromTuples([[1, 2], [1]], Pair)).message).toContain("row 1: expected an array of 2 values");
  expect(thrown(() => fromColumns({ a: [1] }, Pair)).column).toBe("b");
  expect(thrown(() => fromColumns({ a: [1], b: [1, 2] }, Pair)).message).toContain("has 2 values, but 'a' has 1");
});

test("missing counts as null, undeclared is left out, and later changes are not seen", async () => {
  const rows = [{ a: [1], extra: 1 }, {}];
  const dataset = fromRows(rows, schema({ a: nullable(list("int32")), toString: nullable("string") }));
  rows[0].a.push(2);
  expect(await dataset.toRows()).toEqual([
    { a: [1], toString: null },
    { a: null, toString: null },
  ]);
});

test("a typed array is checked like any other", async () => {
  const bytes = Uint8Array.of(1, 200);
  expect(await fromColumns({ x: bytes }, schema({ x: "int16" })).toColumn("x")).toEqual([1, 200]);
  for (const x of ["int8", "string", "binary", list("int8"), { a: "int8" }]) {
    expect(thrown(() => fromColumns({ x: bytes }, schema({ x }))).column).toBe("x");
  }
});

test("a generator may reuse its row", async () => {
  function* rows() {
    const row = { n: 0 };
    for (; row.n < 3; row.n++) yield row;
  }
  expect(await fromRows(rows(), schema({ n: "int32" })).toColumn("n")).toEqual([0, 1, 2]);
});
