import { defaultEngine } from "../engine/duckdb/engine.js";
import { findFiles, type InputFile } from "../places/paths.js";
import { whileUnchanged } from "../places/versions.js";
import { DataError } from "../schema/errors.js";
import type { FileFormat } from "./common/file-format.js";
import type { Inferred } from "./common/inferred.js";
import { anyFormat, defaultFormat, formatNamed } from "./registry.js";
import { formatOfFile, refuseOtherFormat } from "./signatures.js";

export interface InferredFiles extends Inferred {
  readonly format: string;
}

/** `name` is that of the format. Without it, the format is detected from the files. */
export async function inferFiles(paths: readonly string[], name: string | undefined, options: object) {
  const given = name === undefined ? undefined : formatNamed(name);
  const files = await findFiles(paths, given ?? anyFormat);
  return whileUnchanged(files, async (): Promise<InferredFiles> => {
    const format = given ?? (await formatOfAll(files));
    for (const file of files) await refuseOtherFormat(file, format);
    const inferred = await defaultEngine.withSession({}, async (session) =>
      (await format.duckdb()).adapter.infer(files, session, options),
    );
    return { ...inferred, format: format.name };
  });
}

export const formatOf = async (path: string): Promise<FileFormat> => formatOfAll(await findFiles([path], anyFormat));

async function formatOfAll(files: readonly InputFile[]): Promise<FileFormat> {
  let common: FileFormat | undefined;
  for (const file of files) {
    const format = await formatOfFile(file);
    if (format !== (common ??= format)) {
      const reason = `it is ${format.name}, but earlier files are ${common.name}: pass { format }`;
      throw new DataError(reason, { source: file.name });
    }
  }
  return common ?? defaultFormat;
}
