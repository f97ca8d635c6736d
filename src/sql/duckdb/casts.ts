import type { DataType } from "../../schema/data-type.js";
import type { Casts } from "../dialect.js";
import { asDecimal, float64 } from "../functions/numbers.js";
import { syntax } from "./syntax.js";

/** Up to this many digits, a decimal's integer is exact as a double, so one division rounds it correctly. */
const exactDigits = 15;

/** strftime neither pads a negative year nor signs one of five digits. */
function isoText(value: string, afterYear: string): string {
  const rare = `printf('%+05d', year(${value})) || strftime(${value}, '${afterYear}')`;
  return `CASE WHEN year(${value}) BETWEEN 0 AND 9999 THEN strftime(${value}, '%Y${afterYear}') ELSE ${rare} END`;
}

/** DuckDB's cast writes these three doubles as twice their value, or with the digit `A`. Its JSON writer does not. */
const miswritten = [2 ** 81, 2 ** 91, 2 ** 807];

/** Digits that read back equal, or `nan`, `inf` or `-inf`. */
export function floatDigits(value: string, type: DataType): string {
  const cast = `CAST(${value} AS VARCHAR)`;
  if (type.kind === "float32") return cast;
  const mended = `replace(CAST(to_json(${value}) AS VARCHAR), 'e', 'e+')`;
  return `CASE WHEN abs(${value}) IN (${miswritten.join(", ")}) THEN ${mended} ELSE ${cast} END`;
}

/** No negative exponent: DuckDB rounds 5e-09 up at any scale, and finds no room for 1e-07 in DECIMAL(9, 9). */
function decimalText(value: string): string {
  const text = `CAST(${value} AS VARCHAR)`;
  const zeros = `repeat('0', CAST(split_part(${text}, 'e-', 2) AS INTEGER) - 1)`;
  const small = `regexp_replace(${text}, '(\\d)\\.?(\\d*)e.*', '0.' || ${zeros} || '\\1\\2')`;
  return `CASE WHEN abs(${value}) BETWEEN 5e-324 AND 9.999999999999999e-5 THEN ${small} ELSE ${floatDigits(value, float64)} END`;
}

export const casts: Casts = {
  matches: (text, pattern) => `regexp_full_match(${text}, ${syntax.text(pattern)})`,
  truncate: (value, _, to) => `TRY_CAST(trunc(${value}) AS ${syntax.typeName(to)})`,
  // Going through text makes 1.005 round to 1.01, though the double is slightly less.
  floatToDecimal: (value, to) => `TRY_CAST(${decimalText(`CAST(${value} AS DOUBLE)`)} AS ${syntax.typeName(to)})`,
  decimalToFloat: (value, from, to) => {
    const exact = asDecimal(from).precision <= exactDigits && to.kind === "float64";
    return `CAST(${exact ? value : `CAST(${value} AS VARCHAR)`} AS ${syntax.typeName(to)})`;
  },
  floatToText: (value, from) =>
    `CASE WHEN isnan(${value}) THEN 'NaN' ELSE replace(${floatDigits(value, from)}, 'inf', 'Infinity') END`,
  decimalToText: (value, from) => {
    const { precision, scale } = asDecimal(from);
    const text = `CAST(${value} AS VARCHAR)`;
    return precision === scale ? `regexp_replace(${text}, '^(-?)[.]', '\\10.')` : text;
  },
  dateToText: (value) => isoText(value, "-%m-%d"),
  timestampToText: (value) => `replace(${isoText(value, "-%m-%dT%H:%M:%S.%fZ")}, '000Z', 'Z')`,
  textToTimestamp: (text) => `make_timestamp(epoch_us(TRY_CAST(${text} AS TIMESTAMPTZ)))`,
  textToBinary: (text) => `encode(${text})`,
  // `try` would swallow the errors of its argument, and refuses one that calls a udf.
  binaryToText: (bytes) => syntax.let("bytes", bytes, "try(decode(bytes))"),
};
