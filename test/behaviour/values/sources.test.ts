import { DataError, fromColumns, fromRows, fromTuples, list, map, nullable, schema } from "pavise";
import { describe, expect, test } from "vitest";
import { holds, refused } from "../../support/holds.js";

const [number, text] = [nullable("float64"), nullable("string")];

describe("with a schema", () => {
  const Item = schema({ id: "int64", note: text, size: nullable({ w: "int64", toString: text }) });
  const row = { id: 1n, note: null, size: { w: 2n, toString: null } };

  test("a number is an int64, and what is nullable may be missing or undefined", async () => {
    await holds(fromRows([{ id: 1, size: { w: 2 } }], Item), Item, [row]);
    await holds(fromRows(new Set([{ id: 1, note: undefined, size: { w: 2 }, extra: 0 }]), Item), Item, [row]);
    await holds(fromColumns({ id: Int32Array.of(1), size: [{ w: 2 }] }, Item), Item, [row]);
    await holds(fromTuples([[1, undefined, { w: 2 }]], Item), Item, [row]);
  });

  test("some column has to tell the number of rows", () =>
    expect(() => fromColumns({}, Item.pick("note"))).toThrow("column 'note': expected an array"));

  test("a typed array is a list", () => {
    const Vector = schema({ v: list("float32") });
    return holds(fromRows([{ v: Float32Array.of(0.5) }], Vector), Vector, [{ v: [0.5] }]);
  });
});

describe("without a schema", () => {
  test("each kind of value has its type, nullable at every depth", () => {
    const row = {
      n: 1,
      i: 2n,
      s: "2024-01-01",
      b: true,
      t: new Date(5),
      y: Uint8Array.of(1),
      l: [[1], []],
      o: { 7: "x" },
      m: new Map([[1n, ["a"]]]),
    };
    return holds(
      fromRows([{ ...row, v: Int8Array.of(3) }]),
      schema({
        n: number,
        i: nullable("int64"),
        s: text,
        b: nullable("boolean"),
        t: nullable("timestamp"),
        y: nullable("binary"),
        l: nullable(list(nullable(list(number)))),
        o: nullable({ 7: text }),
        m: nullable(map("int64", nullable(list(text)))),
        v: nullable(list(nullable("int8"))),
      }),
      [{ ...row, v: [3] }],
    );
  });

  test("rows that are written out may differ in their keys", () =>
    holds(
      fromRows([
        { a: null, s: { x: 1 } },
        { b: "x", a: 1, s: { y: 2 } },
      ]).orderBy("a"),
      schema({ a: number, s: nullable({ x: number, y: number }), b: text }),
      [
        { a: 1, s: { x: null, y: 2 }, b: "x" },
        { a: null, s: { x: 1, y: null }, b: null },
      ],
    ));

  test("a typed array keeps its type, even if it is empty", () =>
    holds(
      fromColumns({
        a: new Int8Array(),
        b: new Uint8Array(),
        c: new Uint16Array(),
        d: new BigUint64Array(),
        e: new Float32Array(),
      }),
      schema({
        a: nullable("int8"),
        b: nullable("int16"),
        c: nullable("int32"),
        d: nullable("int64"),
        e: nullable("float32"),
      }),
      [],
    ));

  test("an iterable is read once", async () => {
    function* once<T>(item: T) {
      yield item;
    }
    const One = schema({ a: number });
    await holds(fromRows(once({ a: 1 })), One, [{ a: 1 }]);
    await holds(fromColumns({ a: once(1) }), One, [{ a: 1 }]);
    await holds(fromTuples(once([1]), ["a"]), One, [{ a: 1 }]);
  });

  test("the names of tuples keep their order", () => {
    expect(fromTuples(new Map([["x", 1]]), ["name", "2024"]).columns).toEqual(["name", "2024"]);
    expect(fromTuples([[1, 2]], ["__proto__", "toString"]).columns).toEqual(["__proto__", "toString"]);
  });

  test("what only the values show is refused at run time", () => {
    const nulls: { a: number | null }[] = [{ a: null }];
    refused(() => fromRows(nulls), "'a' has no value to tell its type by: pass a schema");
    refused(() => fromRows(nulls.slice(1)), "pass a schema");
    refused(() => fromRows(JSON.parse('[{"a":[1]},{"a":["1"]}]')), "'a[]' has values of several types");
    refused(() => fromRows([{ a: {} }]), "'a' has no value");
    const loop: Record<string, unknown> = {};
    loop["next"] = [loop, loop];
    refused(() => fromRows([loop]), "not plain data");
    expect(() => fromRows([{ a: new Date(NaN) }])).toThrow(DataError);
    expect(() => fromTuples([[1], [1, 2]].slice(), ["a"])).toThrow("row 1: expected an array of 1 values");
  });

  test("an instance of a class needs a schema, since its type may show other keys", () => {
    class Square {
      side = 2;
      get area() {
        return this.side ** 2;
      }
    }
    refused(() => fromRows([new Square()]), "each row is a plain object");
    refused(() => fromRows([{ shape: new Square() }]), "'shape' holds a value that is not plain data");
    return holds(fromRows([new Square()], schema({ area: "int8" })), schema({ area: "int8" }), [{ area: 4 }]);
  });
});
