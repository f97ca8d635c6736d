import { decimal } from "pavise";
import { test } from "vitest";
import { casts, castsTo } from "./pairs.js";

type Numberish = number | bigint | string | boolean;

/** The value times 10^scale, in exact arithmetic on its shortest digits. */
function scaled(value: Numberish, scale: number, rounds: boolean): bigint | null {
  if (typeof value === "number" && !Number.isFinite(value)) return null;
  const [digits, exponent = "0"] = String(typeof value === "boolean" ? Number(value) : value).split("e");
  const [whole, fraction = ""] = digits.split(".");
  const [units, shift] = [BigInt(whole + fraction), scale + Number(exponent) - fraction.length];
  if (shift >= 0) return units * 10n ** BigInt(shift);
  const divisor = 10n ** BigInt(-shift);
  return (units + (rounds ? ((units < 0n ? -1n : 1n) * divisor) / 2n : 0n)) / divisor;
}

const toInteger = (bits: number) => (value: Numberish) => {
  const whole = typeof value === "number" && Number.isInteger(value) ? BigInt(value) : scaled(value, 0, false);
  if (whole === null || BigInt.asIntN(bits, whole) !== whole) return null;
  return bits === 64 ? whole : Number(whole);
};

const toDecimal = (precision: number, scale: number) => (value: Numberish) => {
  const units = scaled(value, scale, true);
  if (units === null) return null;
  const digits = String(units < 0n ? -units : units);
  if (digits.length > precision) return null;
  const padded = (units < 0n ? "-" : "") + digits.padStart(scale + 1, "0");
  return scale === 0 ? padded : `${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
};

const toFloat32 = (value: Numberish) =>
  Number.isFinite(Number(value)) === Number.isFinite(Math.fround(Number(value))) ? Math.fround(Number(value)) : null;

const targets: [string, unknown, (value: Numberish) => unknown][] = [
  ["boolean", "boolean", (value) => Number(value) !== 0],
  ["int8", "int8", toInteger(8)],
  ["int16", "int16", toInteger(16)],
  ["int32", "int32", toInteger(32)],
  ["int64", "int64", toInteger(64)],
  ["float32", "float32", toFloat32],
  ["float64", "float64", Number],
  ["decimal(2, 2)", decimal(2, 2), toDecimal(2, 2)],
  ["decimal(5, 2)", decimal(5, 2), toDecimal(5, 2)],
  ["decimal(18, 0)", decimal(18, 0), toDecimal(18, 0)],
  ["decimal(38, 10)", decimal(38, 10), toDecimal(38, 10)],
];

const ends = (bits: number) => [2 ** (bits - 1) - 1, -(2 ** (bits - 1))];
const floats = [0, -0, 0.5, -0.5, 1.5, 2.5, -2.5, 0.125, 127.75, 128, -128.75, -129, 32_768, NaN, Infinity, -Infinity];
const wide = [2 ** 31, -(2 ** 31), 2 ** 63, -(2 ** 63)];

const sources: [string, unknown, Numberish[]][] = [
  ["boolean", "boolean", [true, false]],
  ["int8", "int8", [0, 1, -1, ...ends(8)]],
  ["int16", "int16", [0, 128, -129, 999, 1000, ...ends(8), ...ends(16)]],
  ["int32", "int32", [0, -1, 32_768, 16_777_217, ...ends(16), ...ends(32)]],
  ["int64", "int64", [0n, -1n, 2n ** 31n, 2n ** 53n + 1n, 10n ** 18n - 1n, 10n ** 18n, 2n ** 63n - 1n, -(2n ** 63n)]],
  ["float32", "float32", [...floats, ...wide, Math.fround(0.1), Math.fround(3.4e38)]],
  [
    "float64",
    "float64",
    [...floats, ...wide, 1.005, 0.994, 0.995, 999.995, 0.005, 5e-9, 5e-11, 5e-324, 2 ** 31 - 0.5, 1e22, 3.5e38, 1e308],
  ],
  ["decimal(2, 2)", decimal(2, 2), ["0.00", "0.99", "-0.50"]],
  ["decimal(6, 3)", decimal(6, 3), ["0.005", "-0.005", "0.994", "0.995", "127.999", "-128.999", "999.995", "2.500"]],
  ["decimal(18, 0)", decimal(18, 0), ["0", "-128", "9007199254740993", "999999999999999999"]],
  [
    "decimal(38, 12)",
    decimal(38, 12),
    [
      "0.100000000000",
      "-0.000000000050",
      "999.995000000000",
      "9223372036854775807.999999999999",
      "9223372036854775808.000000000000",
      "-9223372036854775808.500000000000",
      "99999999999999999999999999.999999999999",
    ],
  ],
];

test.each(sources)("%s casts to every number and to boolean", (_, type, values) =>
  casts(
    type,
    values,
    targets.map(([name, to, answer]) => ({ name, type: to, answers: values.map(answer) })),
  ),
);

test("a large float becomes a decimal by its shortest digits", () =>
  castsTo("float64", decimal(38, 0), [
    [2e23, "200000000000000000000000"],
    [2 ** 81, "2417851639229258300000000"],
  ]));
