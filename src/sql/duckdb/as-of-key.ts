import { isInteger, type DataType } from "../../schema/data-type.js";
import { unlessNull } from "../convert.js";
import { syntax } from "./syntax.js";

const asInteger: Partial<Record<DataType["kind"], (key: string) => string>> = {
  date: (key) => `${key} - DATE '1970-01-01'`,
  timestamp: (key) => `epoch_us(${key})`,
};

/** DuckDB sorts one integer faster than a struct, and fastest if the key is in its first eight bytes. */
export function asOfKey(key: string, type: DataType, place: string): string {
  const integer = isInteger(type) ? key : asInteger[type.kind]?.(key);
  if (integer !== undefined) return `CAST(${integer} AS HUGEINT) * ${2n ** 63n} + ${place}`;
  return unlessNull(key, syntax.struct([key, `CAST(${place} AS BIGINT)`]));
}
