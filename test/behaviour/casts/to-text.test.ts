import { decimal } from "pavise";
import { test } from "vitest";
import { castsTo } from "./pairs.js";

// prettier-ignore
const tables: [string, unknown, [unknown, string | null][]][] = [
  ["boolean", "boolean", [[true, "true"], [false, "false"]]],
  ["int8", "int8", [[-128, "-128"]]],
  ["int16", "int16", [[32_767, "32767"]]],
  ["int32", "int32", [[0, "0"], [-(2 ** 31), "-2147483648"]]],
  ["int64", "int64", [[-(2n ** 63n), "-9223372036854775808"]]],
  ["float32", "float32", [[Math.fround(0.1), "0.1"], [16_777_216, "16777216.0"], [Math.fround(1e-5), "1e-05"], [NaN, "NaN"], [2 ** 31, "2147483600.0"]]],
  ["float64", "float64", [
    [1, "1.0"], [-0, "-0.0"], [0.1 + 0.2, "0.30000000000000004"], [1e7, "10000000.0"], [12_345_678.5, "12345678.5"],
    [1e15, "1000000000000000.0"], [1e16, "1e+16"], [0.0001, "0.0001"], [-0.000_012_5, "-1.25e-05"],
    [Number.MAX_VALUE, "1.7976931348623157e+308"], [NaN, "NaN"], [Infinity, "Infinity"], [-Infinity, "-Infinity"],
    [2e23, "2e+23"], [5e-324, "5e-324"], [2 ** 81, "2.4178516392292583e+24"], [-(2 ** 91), "-2.4758800785707605e+27"],
  ]],
  ["decimal(5, 2)", decimal(5, 2), [["1.50", "1.50"], ["-0.05", "-0.05"], ["0.00", "0.00"]]],
  ["decimal(10, 10)", decimal(10, 10), [["0.0000000001", "0.0000000001"], ["-0.5000000000", "-0.5000000000"]]],
  ["date", "date", [
    [new Date("2024-02-29"), "2024-02-29"], [new Date("0001-01-01"), "0001-01-01"], [new Date("0000-03-01"), "0000-03-01"],
    [new Date("+010000-01-01"), "+10000-01-01"], [new Date("-000044-03-15"), "-0044-03-15"],
  ]],
  ["timestamp", "timestamp", [
    [new Date(0), "1970-01-01T00:00:00.000Z"], [new Date(-1), "1969-12-31T23:59:59.999Z"],
    [new Date("0001-01-01T00:00Z"), "0001-01-01T00:00:00.000Z"], [new Date("0000-03-01T01:02Z"), "0000-03-01T01:02:00.000Z"],
    [new Date("+010000-01-01T00:00Z"), "+10000-01-01T00:00:00.000Z"],
  ]],
  ["binary", "binary", [
    [Uint8Array.of(), ""], [Uint8Array.of(0xc3, 0xa9, 0), "é\0"], [Uint8Array.of(0xff), null], [Uint8Array.of(0xed, 0xa0, 0x80), null],
  ]],
];

test.each(tables)("%s casts to text", (_, type, pairs) => castsTo(type, "string", pairs));
