import { unescape } from "node:querystring";
import type { InputFile } from "../../places/paths.js";
import { fieldNamed, orNull, primitive, typeText, type DataType, type Fields } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { groupBy } from "../../schema/utilities.js";
import { valueText } from "../../schema/value.js";
import { canonicalizer } from "../common/text/canonical.js";

/** A column that comes from the name of a folder such as `year=2024`, as Hive and Spark write them. */
export interface Partition {
  readonly name: string;
  readonly value: string | null;
}

/** Matches such a name. Its groups are the column and the value, both still escaped. */
export const partitionFolder = /^([^=]+)=(.*)$/s;

/** Of two folders for one column, the inner one counts. */
export function partitionsOf({ subfolders = [] }: InputFile): Partition[] {
  const values = new Map<string, string | null>();
  for (const folder of subfolders) {
    const [, name, value = ""] = partitionFolder.exec(folder) ?? [];
    if (name !== undefined) values.set(unescape(name), value === "__HIVE_DEFAULT_PARTITION__" ? null : unescape(value));
  }
  return [...values].map(([name, value]) => ({ name, value }));
}

const canonical = (value: string, type: DataType) => (type.kind === "string" ? value : canonicalizer(type, {})(value));

/** The value as a `Canonicalizer` gives it. Throws if it does not fit `type`. */
export function partitionValue(source: string, { name: column, value }: Partition, type: DataType): string | null {
  const text = value === null ? null : canonical(value, type);
  if (text !== null || (value === null && type.nullable)) return text;
  const expected = typeText(type);
  const reason = `expected ${expected}, found ${valueText(value)} in the name of its folder`;
  throw new DataError(reason, { source, column, value, expected });
}

/** Only these spellings are inferred as numbers and dates: `007`, `1.0` and `2024.1.2` may be codes or versions. */
const plainValue = /^(?:0|-?[1-9]\d*|\d{4}-\d\d-\d\d|(?:19|20)\d\d-\d\d?-\d\d?)$/;

/** The partition columns that every file has and does not store, each with the narrowest type for its values. */
export function inferPartitions(files: readonly InputFile[], stored: Fields): Fields {
  const byName = groupBy(files.flatMap(partitionsOf), ({ name }) => name);
  return [...byName].flatMap(([name, partitions]) => {
    if (partitions.length < files.length || fieldNamed(stored, name)) return [];
    const values = partitions.flatMap(({ value }) => value ?? []);
    const holds = (type: DataType) => values.every((one) => plainValue.test(one) && canonical(one, type) !== null);
    // The date reader also takes 20240131, so a date is tried only if every value has a hyphen inside.
    const areDates = values.length > 0 && values.every((value) => value.includes("-", 1));
    const candidates = areDates ? [primitive("date")] : [primitive("int32"), primitive("int64")];
    return { name, type: orNull(candidates.find(holds) ?? primitive("string"), values.length < files.length) };
  });
}
