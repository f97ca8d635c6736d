import { isFloat, isInteger, type DataType } from "../../../schema/data-type.js";
import * as spellings from "../../../schema/spellings.js";
import type { Notation } from "../../../schema/spellings.js";
import { converter } from "../../../text/scalars.js";

/**
 * Gives a cell's value as text that SQL casts exactly, or null if it does not fit. `Yes` becomes `true`, and
 * `1 234,5` becomes `1234.5`. A date is its days since 1970, and a timestamp its microseconds.
 */
export type Canonicalizer = (cell: string) => string | null;

export function canonicalizer(type: DataType, notation: Notation): Canonicalizer {
  const read = reader(type, notation);
  const cache = new Map<string, string | null>();
  // Dates and booleans repeat, and are the slowest to read.
  return (cell) => {
    let canonical = cache.get(cell);
    if (canonical !== undefined) return canonical;
    canonical = read(cell.trim().toLowerCase());
    if (cache.size < 2048 && cell.length < 40) cache.set(cell, canonical);
    return canonical;
  };
}

function reader(type: DataType, notation: Notation): Canonicalizer {
  if (type.kind === "boolean") {
    return (cell) =>
      spellings.trueWords.includes(cell) ? "true" : spellings.falseWords.includes(cell) ? "false" : null;
  }
  if (type.kind !== "date" && type.kind !== "timestamp") return numberReader(type, notation);
  const convert = converter(type, notation.dateOrder);
  return (cell) => convert(cell, true)?.toString() ?? null;
}

const nonFinite = spellings.matcher(spellings.nonFinite);

function numberReader(type: DataType, { decimalMark, ambiguousMarks }: Notation): Canonicalizer {
  const mark = decimalMark ?? ".";
  const number = spellings.matcher(isInteger(type) ? spellings.integerPattern(mark) : spellings.numberPattern(mark));
  const ambiguous = decimalMark ? undefined : spellings.matcher(spellings.ambiguousNumber(ambiguousMarks));
  const dropped = new RegExp(`^[+]|[${spellings.groupMarks(mark)}]`, "g");
  const [convert, float] = [converter(type, undefined), isFloat(type)];
  return (cell) => {
    if (!number.test(cell) || ambiguous?.test(cell)) return float && nonFinite.test(cell) ? cell : null;
    const canonical = cell.replace(dropped, "").replace(mark, ".").replace("\u2212", "-");
    const value = convert(canonical, false);
    return value === undefined ? null : float ? canonical : value.toString();
  };
}
