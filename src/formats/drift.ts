import { defaultEngine } from "../engine/duckdb/engine.js";
import { findFiles } from "../places/paths.js";
import { changeIn, whileUnchanged } from "../places/versions.js";
import type { FileSource } from "../plan/source.js";
import type { DataError } from "../schema/errors.js";
import { dataErrorOf } from "./common/duckdb/sql.js";
import { reasonOf, Tally, type FileDrift } from "./common/tally.js";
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
    const drifts: FileDrift[] = [];
    const record = (tally: Tally, error: DataError | undefined) => {
      const line = error?.line === undefined ? "" : `line ${error.line}: `;
      const column = error?.column === undefined ? "" : `column '${error.column}': `;
      tally.unreadable = error && line + column + reasonOf(error);
      drifts.push(tally.drift);
    };
    for (const path of source.paths) {
      const notFound = await dataErrorOf(async () => {
        for (const file of await findFiles([path], format)) {
          const tally = new Tally(file.name, samples);
          const check = async () => {
            await refuseOtherFormat(file, format);
            await adapter.drift(file, source.fields, source.format.options, tally, session);
          };
          const error = await dataErrorOf(() => whileUnchanged([file], check));
          // What was counted in a file that changed meanwhile is of no version of it.
          const change = changeIn([file]);
          record(change ? new Tally(file.name, samples) : tally, change ?? error);
        }
      });
      if (notFound) record(new Tally(notFound.source ?? path, samples), notFound);
    }
    return drifts;
  });
}
