import { isFloat, isInteger, type DataType } from "../../../schema/data-type.js";
import type { DateOrder, DecimalMark } from "../options.js";
import { converter } from "./scalars.js";
import * as spelt from "./spellings.js";

/** How one column spells its values. What is undefined, nothing in the file has decided. */
export interface Convention {
  readonly decimalMark: DecimalMark | undefined;
  readonly dateOrder: DateOrder | undefined;
  /** The marks that, with no decimal mark decided, could be either: a point only in a file with semicolons. */
  readonly doubtfulMarks: string;
}

/** Gives the plainest spelling of a cell's value, or null if it does not fit. A time is its days or microseconds. */
export type PlainCell = (cell: string) => string | null;

export function plainCell(type: DataType, convention: Convention): PlainCell {
  const read = reader(type, convention);
  const known = new Map<string, string | null>();
  // Dates and booleans repeat, and are the slowest to read.
  return (cell) => {
    let plain = known.get(cell);
    if (plain !== undefined) return plain;
    plain = read(cell.trim().toLowerCase());
    if (known.size < 2048 && cell.length < 40) known.set(cell, plain);
    return plain;
  };
}

function reader(type: DataType, convention: Convention): PlainCell {
  if (type.kind === "boolean") {
    return (cell) => (spelt.trueWords.includes(cell) ? "true" : spelt.falseWords.includes(cell) ? "false" : null);
  }
  if (type.kind !== "date" && type.kind !== "timestamp") return numberReader(type, convention);
  const convert = converter(type, convention.dateOrder);
  return (cell) => convert(cell, true)?.toString() ?? null;
}

const nonFinite = spelt.matcher(spelt.nonFinite);

function numberReader(type: DataType, { decimalMark, doubtfulMarks }: Convention): PlainCell {
  const mark = decimalMark ?? ".";
  const number = spelt.matcher(isInteger(type) ? spelt.integerPattern(mark) : spelt.numberPattern(mark));
  const doubtful = decimalMark ? undefined : spelt.matcher(spelt.twoWayNumber(doubtfulMarks));
  const dropped = new RegExp(`^[+]|[${spelt.groupMarks(mark)}]`, "g");
  const [convert, float] = [converter(type, undefined), isFloat(type)];
  return (cell) => {
    if (!number.test(cell) || doubtful?.test(cell)) return float && nonFinite.test(cell) ? cell : null;
    const plain = cell.replace(dropped, "").replace(mark, ".").replace("\u2212", "-");
    const value = convert(plain, false);
    return value === undefined ? null : float ? plain : value.toString();
  };
}
