import type { Casts } from "../dialect.js";
import { syntax } from "./syntax.js";

const { text, typeName } = syntax;

export const casts: Casts = {
  matches: (value, pattern) => `regexp_like(${value}, ${text(`\\A(?:${pattern})\\z`)})`,
  truncate: (value, from, to) => {
    const whole = `TRY_CAST(${value} AS ${typeName(to)})`;
    // Spark takes 2^63 for the largest int64.
    return from.kind === "decimal" ? whole : `CASE WHEN ${value} < 9223372036854775808e0 THEN ${whole} END`;
  },
  floatToDecimal: (value, to) => `TRY_CAST(CAST(${value} AS DOUBLE) AS ${typeName(to)})`,
  decimalToFloat: (value, _, to) => `CAST(${value} AS ${typeName(to)})`,
  // Java writes 1.0E7 from ten million up and below a thousandth.
  floatToText: (value) => {
    const java = `CAST(${value} AS STRING)`;
    const digits = `CAST(CAST(${java} AS DECIMAL(38, 21)) AS STRING)`;
    const plain = `regexp_replace(${digits}, ${text("(?<=[0-9])0+\\z")}, '')`;
    const exponent = `CAST(substring_index(${java}, 'E', -1) AS INT)`;
    const mantissa = `regexp_replace(${java}, '([.]0)?E.*', '')`;
    const scientific = `concat(${mantissa}, format_string('e%+03d', ${exponent}))`;
    return `CASE WHEN NOT contains(${java}, 'E') THEN ${java} WHEN ${exponent} BETWEEN -4 AND 15 THEN ${plain} WHEN ${value} IS NOT NULL THEN ${scientific} END`;
  },
  decimalToText: (value) => `CAST(${value} AS STRING)`,
  dateToText: (value) => `CAST(${value} AS STRING)`,
  timestampToText: (value) => `replace(date_format(${value}, ${text("yyyy-MM-dd'T'HH:mm:ss.SSSSSS'Z'")}), '000Z', 'Z')`,
  textToTimestamp: (value) => `TRY_CAST(${value} AS TIMESTAMP)`,
  textToBinary: (value) => `CAST(${value} AS BINARY)`,
  binaryToText: (bytes) => `try_validate_utf8(CAST(${bytes} AS STRING))`,
};
