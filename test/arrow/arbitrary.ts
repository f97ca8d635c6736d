import fc from "fast-check";
import { decimal, list, map, nullable } from "pavise";
import type { untyped } from "../support/untyped.js";

/** A declared type, and a source of its values. */
export interface Typed {
  spec: ReturnType<typeof untyped>;
  values: fc.Arbitrary<unknown>;
}

const typed = (spec, values): Typed => ({ spec, values });
const signed = (bits: number) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
const text = fc.oneof(fc.string({ maxLength: 30, size: "max" }), fc.string({ unit: "binary" }));

function decimals(precision: number): Typed {
  const bound = 10n ** BigInt(precision) - 1n;
  const spelt = (n: bigint) => {
    const digits = (n < 0n ? -n : n).toString().padStart(3, "0");
    return `${n < 0n ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`;
  };
  return typed(decimal(precision, 2), fc.bigInt(-bound, bound).map(spelt));
}

const keys = [
  typed("string", text),
  typed("int32", signed(32)),
  typed("int64", fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
];
const days = fc.integer({ min: -700_000, max: 2_900_000 }).map((day) => new Date(day * 86_400_000));

const scalars = [
  ...keys,
  typed("boolean", fc.boolean()),
  typed("binary", fc.uint8Array({ maxLength: 30, size: "max" })),
  typed("int8", signed(8)),
  typed("int16", signed(16)),
  typed("float32", fc.float()),
  typed("float64", fc.double()),
  typed("date", days),
  typed("timestamp", fc.date({ noInvalidDate: true })),
  ...[4, 9, 18, 38].map(decimals),
];

const few = { maxLength: 4 };

export function anyType(depth: number): fc.Arbitrary<Typed> {
  const scalar = fc.constantFrom(...scalars);
  const inner = depth > 0 ? anyType(depth - 1) : undefined;
  const plain = inner
    ? fc.oneof(
        scalar,
        inner.map((item) => typed(list(item.spec), fc.array(item.values, few))),
        fc.tuple(inner, inner).map(([a, b]) => {
          const values = fc.tuple(a.values, b.values).map(([a, b]) => ({ a, b }));
          return typed({ a: a.spec, b: b.spec }, values);
        }),
        fc.tuple(fc.constantFrom(...keys), inner).map(([key, item]) => {
          const values = fc.array(fc.tuple(key.values, item.values), few).map((entries) => new Map(entries));
          return typed(map(key.spec, item.spec), values);
        }),
      )
    : scalar;
  return fc.oneof(
    plain,
    plain.map(({ spec, values }) => typed(nullable(spec), fc.option(values, { freq: 3 }))),
  );
}
