import { widerFields } from "./common/inferred.js";
import { inferPartitions } from "./parquet/partitions.js";
import { findFiles, formatByName, type FormatName, type InputFile } from "../places/paths.js";
import { formatByContent, refuseOtherFormat } from "./common/signatures.js";
import { whileUnchanged } from "../places/versions.js";
import type { InferOptions } from "../plan/file-format.js";
import { fieldNamed, type Fields } from "../schema/data-type.js";
import { DataError } from "../schema/errors.js";
import { defaultEngine } from "../engine/duckdb/engine.js";
import type { Session } from "../engine/duckdb/session.js";

export interface Inferred {
  readonly format: FormatName;
  readonly fields: Fields;
  /** For the JSON option of that name: the columns that are strings because their values are of mixed types. */
  readonly asText: readonly string[];
}

export async function inferFiles(paths: readonly string[], options: InferOptions): Promise<Inferred> {
  const { format: given, ...rest } = options;
  const files = await findFiles(paths, given);
  return whileUnchanged(files, async () => inferFrom(files, given ?? (await formatOfAll(files)), rest));
}

async function inferFrom(files: readonly InputFile[], format: FormatName, options: InferOptions): Promise<Inferred> {
  for (const file of files) await refuseOtherFormat(file, format);
  const asText = new Set(options.asText);
  const fields = await defaultEngine.withSession({}, async (session) => {
    switch (format) {
      case "csv":
        return (await import("./csv/duckdb/infer.js")).inferCsv(files, options, session);
      case "json":
        return inferJson(files, options, asText, session);
      case "parquet": {
        const { inferParquet } = await import("./parquet/duckdb/infer.js");
        const stored = await widest(files, (file) => inferParquet(file, session));
        return [...stored, ...inferPartitions(files).filter(({ name }) => !fieldNamed(stored, name))];
      }
      case "arrow": {
        const { arrowPart, plainArrow } = await import("./arrow/read.js");
        const { inferArrow } = await import("./arrow/infer.js");
        return widest(files, async (file) => inferArrow(arrowPart(await plainArrow(file, session)), session.signal));
      }
    }
  });
  return { format, fields, asText: [...asText] };
}

/** The format of the files that `path` names, by their names or else their content. */
export const formatOf = async (path: string): Promise<FormatName> => formatOfAll(await findFiles([path]));

async function formatOfAll(files: readonly InputFile[]): Promise<FormatName> {
  let common: FormatName | undefined;
  for (const file of files) {
    const format = formatByName(file.name) ?? (await formatByContent(file));
    if (format !== (common ??= format)) {
      throw new DataError(`it is ${format}, but earlier files are ${common}: pass { format }`, { source: file.name });
    }
  }
  return common ?? "csv";
}

async function widest(files: readonly InputFile[], infer: (file: InputFile) => Promise<Fields>): Promise<Fields> {
  let fields: Fields | undefined;
  for (const file of files) {
    const own = await infer(file);
    if (own.length === 0) throw new DataError("the file has no columns", { source: file.name });
    fields = widerFields(file.name, fields ?? own, own);
  }
  return fields ?? [];
}

async function inferJson(files: readonly InputFile[], options: InferOptions, asText: Set<string>, session: Session) {
  const { fieldsOfShape, observe, Shape } = await import("./json/infer.js");
  const { plainJson } = await import("./json/open.js");
  const shape = new Shape();
  for (const file of files) await observe(await plainJson(file, options, session), shape, options, session.signal);
  return fieldsOfShape(files[0]?.name ?? "", shape, asText);
}
