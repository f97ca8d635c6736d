import type { FileKind } from "../places/paths.js";
import { arrow } from "./arrow/format.js";
import type { FileFormat } from "./common/file-format.js";
import { oneOf, type OptionRules } from "./common/options.js";
import { csv } from "./csv/format.js";
import { json } from "./json/format.js";
import { parquet } from "./parquet/format.js";

/** Every format of files, under its name. */
export const formats = { csv, json, parquet, arrow };

export type FormatName = keyof typeof formats;

export const allFormats: readonly FileFormat[] = Object.values(formats);

/** For a file whose name and content show no other. */
export const defaultFormat: FileFormat = formats.csv;

export const anyFormat: FileKind = {
  name: "data",
  extension: new RegExp(allFormats.map(({ extension }) => extension.source).join("|"), "i"),
};

export function formatNamed(name: string): FileFormat {
  const format = allFormats.find((known) => known.name === name);
  if (!format) throw new TypeError(`This version of pavise has no format '${name}'`);
  return format;
}

/** The options of every reader, in one type: several candidates for a parameter's type infer their intersection. */
type ReadOptions = {
  [Name in FormatName]: (typeof formats)[Name] extends FileFormat<infer Options> ? (options: Options) => void : never;
}[FormatName] extends (options: infer All) => void
  ? All
  : never;

/** The options of the file's reader, and its format where the file does not show it. */
export interface InferOptions extends ReadOptions {
  readonly format?: FormatName;
}

export const inferRules: OptionRules<object> = {
  ...Object.fromEntries(allFormats.flatMap(({ readRules }) => Object.entries(readRules))),
  format: oneOf(...Object.keys(formats)),
};
