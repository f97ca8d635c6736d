import { unescape } from "node:querystring";
import type { InputFile } from "../../places/paths.js";
import { orNull, primitive, typeText, type DataType, type Field, type Fields } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { valueText } from "../../schema/value.js";
import { plainCell } from "../common/text/plain-cell.js";

/** The columns that a file has from the names of its subfolders, such as `year=2024`, as Hive and Spark write them. */
export function partitionsOf({ subfolders = [] }: InputFile): Map<string, string | null> {
  const pairs = subfolders.flatMap((folder) => {
    const [, name, value = ""] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
    return name === undefined ? [] : [[unescape(name), value === nullName ? null : unescape(value)] as const];
  });
  return new Map(pairs);
}

const nullName = "__HIVE_DEFAULT_PARTITION__";

/** As `plainCell` gives it. */
function plain(value: string, type: DataType): string | null {
  if (type.kind === "string") return value;
  return plainCell(type, { decimalMark: undefined, dateOrder: undefined, doubtfulMarks: "," })(value);
}

/** The plainest spelling of a subfolder's value. Throws if it does not fit. */
export function partitionValue(file: InputFile, { name: column, type }: Field): string | null {
  const value = partitionsOf(file).get(column) ?? null;
  const spelt = value === null ? null : plain(value, type);
  if (spelt !== null || (value === null && type.nullable)) return spelt;
  const [source, expected] = [file.name, typeText(type)];
  const reason = `expected ${expected}, found ${valueText(value)} in the name of its folder`;
  throw new DataError(reason, { source, column, value, expected });
}

/** Only these spellings are inferred as numbers and dates: `007`, `1.0` and `2024.1.2` may be codes or versions. */
const plainValue = /^(?:0|-?[1-9]\d*|\d{4}-\d\d-\d\d|(?:19|20)\d\d-\d\d?-\d\d?)$/;

/** The partition columns that every file has, each with the narrowest type that holds its values. */
export function inferPartitions(files: readonly InputFile[]): Fields {
  const all = files.map(partitionsOf);
  const names = [...(all[0]?.keys() ?? [])].filter((name) => all.every((own) => own.has(name)));
  return names.map((name) => {
    const values = all.flatMap((own) => own.get(name) ?? []);
    const holds = (type: DataType) => values.every((value) => plainValue.test(value) && plain(value, type) !== null);
    // Beside a date, 20240131 would be read as one too.
    const kinds =
      values.length > 0 && values.every((value) => value.includes("-", 1))
        ? (["date"] as const)
        : (["int32", "int64"] as const);
    const type = kinds.map((kind) => primitive(kind)).find(holds);
    return { name, type: orNull(type ?? primitive("string"), values.length < all.length) };
  });
}
