import type { DataType } from "../../schema/data-type.js";
import type { Casts } from "../dialect.js";
import { float64 } from "../functions/numbers.js";
import { syntax } from "./syntax.js";

const { text, typeName } = syntax;

/**
 * The shortest digits that read back equal, as `1.25e-05`. Java's own are too many for some numbers: it writes 4.9E-324,
 * and before version 19 also 1.9999999999999998E23 for 2e23. Only where one digit less would do are all lengths tried.
 */
function scientific(float: string, type: DataType): string {
  const rounded = (places: string) => `format_string(concat('%.', ${places}, 'e'), CAST(${float} AS DOUBLE))`;
  const isExact = (places: string) => `CAST(${rounded(places)} AS ${typeName(type)}) = ${float}`;
  const fewest = `filter(sequence(0, places), fewer -> ${isExact("fewer")})[0]`;
  const places = `length(regexp_replace(CAST(${float} AS STRING), '^[^.]*[.]|E.*', ''))`;
  return rounded(syntax.let("places", places, `IF(${isExact("places - 1")}, ${fewest}, places)`));
}

/** Java writes an exponent from ten million up and below a thousandth. */
function floatToText(value: string, from: DataType): string {
  const java = `CAST(${value} AS STRING)`;
  const plain = `regexp_replace(CAST(CAST(digits AS DECIMAL(38, 21)) AS STRING), ${text("(?<=[0-9])0+\\z")}, '')`;
  const chosen = `IF(CAST(substring_index(digits, 'e', -1) AS INT) BETWEEN -4 AND 15, ${plain}, digits)`;
  const rewritten = syntax.let("number", value, syntax.let("digits", scientific("number", from), chosen));
  return `CASE WHEN contains(${java}, 'E') THEN ${rewritten} ELSE ${java} END`;
}

export const casts: Casts = {
  matches: (value, pattern) => `regexp_like(${value}, ${text(`\\A(?:${pattern})\\z`)})`,
  truncate: (value, from, to) => {
    const whole = `TRY_CAST(${value} AS ${typeName(to)})`;
    // Spark takes 2^63 for the largest int64.
    return from.kind === "decimal" ? whole : `CASE WHEN ${value} < 9223372036854775808e0 THEN ${whole} END`;
  },
  floatToDecimal: (value, to) => {
    const double = `CAST(${value} AS DOUBLE)`;
    // Spark goes through Java's digits, which for a large number may not be the shortest.
    const large = `TRY_CAST(${floatToText(double, float64)} AS ${typeName(to)})`;
    return `CASE WHEN abs(${double}) >= 1e16 THEN ${large} ELSE TRY_CAST(${double} AS ${typeName(to)}) END`;
  },
  decimalToFloat: (value, _, to) => `CAST(${value} AS ${typeName(to)})`,
  floatToText,
  decimalToText: (value) => `CAST(${value} AS STRING)`,
  dateToText: (value) => `CAST(${value} AS STRING)`,
  timestampToText: (value) => `replace(date_format(${value}, ${text("yyyy-MM-dd'T'HH:mm:ss.SSSSSS'Z'")}), '000Z', 'Z')`,
  textToTimestamp: (value) => `TRY_CAST(${value} AS TIMESTAMP)`,
  textToBinary: (value) => `CAST(${value} AS BINARY)`,
  binaryToText: (bytes) => `try_validate_utf8(CAST(${bytes} AS STRING))`,
};
