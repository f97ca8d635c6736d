import { defaultEngine } from "../engine/duckdb/engine.js";
import { findFiles, type InputFile } from "../places/paths.js";
import { changeIn, whileUnchanged } from "../places/versions.js";
import type { FileSource } from "../plan/source.js";
import { dataErrorOf } from "./common/duckdb/sql.js";
import { Tally, type FileDrift } from "./common/tally.js";
import { formatNamed } from "./registry.js";
import { refuseOtherFormat } from "./signatures.js";

export interface DriftOptions {
  readonly signal?: AbortSignal | undefined;
  /** The most samples for one column, 3 by default. */
  readonly samples?: number | undefined;
}

/** Checks every declared column in every file of `source`. Bad data is reported, not thrown. */
export function driftOf(source: FileSource, { signal, samples = 3 }: DriftOptions = {}): Promise<FileDrift[]> {
  return defaultEngine.withSession({ signal }, async (session) => {
    const format = formatNamed(source.format.name);
    const { adapter } = await format.duckdb();

    async function driftOfFile(file: InputFile): Promise<FileDrift> {
      const tally = new Tally(file.name, samples);
      const check = async () => {
        await refuseOtherFormat(file, format);
        await adapter.drift(file, { fields: source.fields, tally, session }, source.format.options);
      };
      const error = await dataErrorOf(() => whileUnchanged([file], check));
      // If the file changed meanwhile, the counts may mix two versions of it, so they are dropped.
      const change = changeIn([file]);
      return change ? new Tally(file.name, samples).drift(change) : tally.drift(error);
    }

    const drifts: FileDrift[] = [];
    for (const path of source.paths) {
      const notFound = await dataErrorOf(async () => {
        for (const file of await findFiles([path], format)) drifts.push(await driftOfFile(file));
      });
      if (notFound) drifts.push(new Tally(notFound.source ?? path, samples).drift(notFound));
    }
    return drifts;
  });
}
