import { commonDecimal } from "../../expr/decimal-digits.js";
import type { InputFile } from "../../places/paths.js";
import { typeText, type DataType, type Fields } from "../../schema/data-type.js";
import { maxPrecision } from "../../schema/declare.js";
import { DataError } from "../../schema/errors.js";
import { widens } from "../../schema/widens.js";

export interface Inferred {
  readonly fields: Fields;
  /** Items to add to the reader's list options so that the files fit `fields`, as in `{ asText: ["zip"] }`. */
  readonly additions?: Readonly<Record<string, readonly string[]>>;
}

export const unsupportedType = (source: string, column: string, found: string): DataError =>
  new DataError(`no column can hold ${found}: pass a schema that leaves it out`, { source, column });

/** `type`, nullable at exactly the `paths`, which look like `tags[].name`. */
export function nullableOnlyAt(type: DataType, path: string, paths: ReadonlySet<string>): DataType {
  const nullable = paths.has(path);
  const inner = (part: DataType, suffix: string) => nullableOnlyAt(part, path + suffix, paths);
  switch (type.kind) {
    case "list":
      return { ...type, item: inner(type.item, "[]"), nullable };
    case "map":
      return { ...type, value: inner(type.value, "[]"), nullable };
    case "struct": {
      const fields = type.fields.map(({ name, type }) => ({ name, type: inner(type, `.${name}`) }));
      return { ...type, fields, nullable };
    }
    default:
      return { ...type, nullable };
  }
}

/** Inference takes every column, so each file has to have the same ones, once each. */
export function requireSameColumns(source: string, names: readonly string[], first: readonly string[]): void {
  const [own, expected] = [new Set<string>(), new Set(first)];
  const repeated = names.find((name) => own.size === own.add(name).size);
  if (repeated !== undefined) {
    throw new DataError("two columns have this name: pass a schema that leaves it out", { source, column: repeated });
  }
  const column = names.find((name) => !expected.has(name)) ?? first.find((name) => !own.has(name));
  if (column !== undefined) throw new DataError("only some of the files have it: pass a schema", { source, column });
}

/** Infers each file's fields, and widens their types until they hold the values of all files. */
export async function inferAcrossFiles(
  files: readonly InputFile[],
  infer: (file: InputFile) => Promise<Fields>,
): Promise<Fields> {
  let fields: Fields | undefined;
  for (const file of files) {
    const own = await infer(file);
    if (own.length === 0) throw new DataError("the file has no columns", { source: file.name });
    fields = widerFields(file.name, fields ?? own, own);
  }
  return fields ?? [];
}

function widerFields(source: string, earlier: Fields, own: Fields, prefix = ""): Fields {
  const paths = (fields: Fields) => fields.map(({ name }) => prefix + name);
  requireSameColumns(source, paths(own), paths(earlier));
  const types = new Map(own.map(({ name, type }) => [name, type]));
  return earlier.map(({ name, type }) => ({ name, type: wider(source, prefix + name, type, types.get(name) ?? type) }));
}

function wider(source: string, column: string, a: DataType, b: DataType): DataType {
  const nullable = a.nullable || b.nullable;
  const inner = (x: DataType, y: DataType) => wider(source, `${column}[]`, x, y);
  if (a.kind === "list" && b.kind === "list") return { ...a, item: inner(a.item, b.item), nullable };
  if (a.kind === "map" && b.kind === "map") {
    return { ...a, key: inner(a.key, b.key), value: inner(a.value, b.value), nullable };
  }
  if (a.kind === "struct" && b.kind === "struct") {
    return { ...a, fields: widerFields(source, a.fields, b.fields, `${column}.`), nullable };
  }
  if (a.kind === "decimal" && b.kind === "decimal") {
    const { precision, scale } = commonDecimal(a, b);
    if (precision <= maxPrecision) return { ...a, precision, scale, nullable };
  }
  if (widens(b, a)) return { ...a, nullable };
  if (widens(a, b)) return { ...b, nullable };
  throw new DataError(`the file has ${typeText(b)}, but earlier files have ${typeText(a)}`, { source, column });
}
