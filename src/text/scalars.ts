import { decimalOf, type DataType } from "../schema/data-type.js";
import type { DateOrder } from "../schema/spellings.js";
import { millisecondsPerDay, unscaledDecimal, withoutExponent } from "../schema/value.js";
import { instantParser } from "./instants.js";

/** `text` is a JSON literal, or the content of a `quoted` string. A date gives days, and a timestamp microseconds. */
export type Convert = (text: string, quoted: boolean) => boolean | string | number | bigint | Uint8Array | undefined;

export const nonFiniteWords = new Set(["NaN", "Infinity", "-Infinity"]);

/** The function gives undefined for what `type` cannot hold exactly. */
export function converter(type: DataType, dateOrder: DateOrder | undefined): Convert {
  switch (type.kind) {
    case "boolean":
      return (text, quoted) => (!quoted && (text === "true" || text === "false") ? text === "true" : undefined);
    case "string":
      return (text, quoted) => (quoted && !/\p{Cs}/u.test(text) ? text : undefined);
    case "binary":
      return (text, quoted) => (quoted ? fromBase64(text) : undefined);
    case "int8":
    case "int16":
    case "int32":
    case "int64":
      return integerConverter(integerBits[type.kind]);
    case "float32":
    case "float64":
      return (text, quoted) => {
        const value = type.kind === "float32" ? nearestFloat32(text) : Number(text);
        return (!quoted && Number.isFinite(value)) || nonFiniteWords.has(text) ? value : undefined;
      };
    case "decimal":
      // Many writers quote decimals, so that other readers keep their digits.
      return (text) => {
        const plain = withoutExponent(text);
        return unscaledDecimal(plain, type) === undefined ? undefined : plain;
      };
    case "date":
    case "timestamp": {
      const parse = instantParser(dateOrder);
      return (text, quoted) => {
        const instant = quoted ? parse(text) : undefined;
        if (type.kind === "date") return instant?.isDate ? instant.days : undefined;
        return instant && BigInt(instant.days * millisecondsPerDay) * 1000n + BigInt(instant.microseconds);
      };
    }
    default:
      return () => undefined;
  }
}

/** Rounding to a double first may land just between two floats, as for 7.038531e-26. Then the digits decide. */
function nearestFloat32(text: string): number {
  const double = Number(text);
  const rounded = Math.fround(double);
  const other = 2 * double - (Number.isFinite(rounded) ? rounded : Math.sign(double) * 2 ** 128);
  if (rounded === double || Math.fround(other) !== other) return rounded;
  const parts = /^[+-]?(\d*)\.?(\d*)(?:e(.*))?$/i.exec(text);
  const [, whole = "", fraction = "", exponent = "0"] = parts ?? [];
  const power = Number(exponent) - fraction.length;
  // Times 2^150, every such midpoint is an integer.
  const written = (BigInt(whole + fraction) << 150n) * 10n ** BigInt(Math.max(power, 0));
  const midpoint = BigInt(Math.abs(double) * 2 ** 150) * 10n ** BigInt(Math.max(-power, 0));
  const isOtherLarger = Math.abs(other) > Math.abs(double);
  return written !== midpoint && written > midpoint === isOtherLarger ? other : rounded;
}

const integerBits = { int8: 8, int16: 16, int32: 32, int64: 64 };
const widestInteger = decimalOf(19, 0);

function integerConverter(bits: number): Convert {
  const limit = 2 ** (bits - 1);
  return (text, quoted) => {
    if (quoted) return undefined;
    // A double keeps 15 digits, so it cannot round such a short number to an integer, as it does 1.0000000000000001.
    const value = text.length < 16 && !/[eE]/.test(text) ? Number(text) : NaN;
    if (Number.isInteger(value)) return value >= -limit && value < limit ? value : undefined;
    const exact = unscaledDecimal(withoutExponent(text), widestInteger);
    if (exact === undefined || BigInt.asIntN(bits, exact) !== exact) return undefined;
    return Number.isSafeInteger(Number(exact)) ? Number(exact) : exact;
  };
}

/** Node's decoder skips what is not Base64. */
function fromBase64(text: string): Uint8Array | undefined {
  const bytes = Buffer.from(text, "base64");
  return bytes.toString("base64") === text ? bytes : undefined;
}
