import { arrowDrift } from "./arrow/drift.js";
import { arrowPart, plainArrow } from "./arrow/read.js";
import { reasonOf, Tally, type ColumnDrift, type FileDrift } from "./common/tally.js";
import { jsonDrift } from "./json/drift.js";
import { findFiles, type InputFile } from "../places/paths.js";
import { refuseOtherFormat } from "./common/signatures.js";
import { changeIn, whileUnchanged } from "../places/versions.js";
import type { FileSource } from "../plan/source.js";
import type { DataError } from "../schema/errors.js";
import { defaultEngine } from "../engine/duckdb/engine.js";
import type { Session } from "../engine/duckdb/session.js";
import { csvDrift } from "./csv/duckdb/drift.js";
import { dataErrorOf } from "./common/duckdb/sql.js";
import { openJson } from "./json/duckdb/scan.js";
import { parquetDrift } from "./parquet/duckdb/drift.js";

export type { ColumnDrift, FileDrift };

export interface DriftOptions {
  readonly signal?: AbortSignal | undefined;
  /** The most samples for one column, 3 by default. */
  readonly samples?: number | undefined;
}

/** Checks every declared column in every file of `source`. Bad data is reported, not thrown. */
export function driftOf(source: FileSource, { signal, samples = 3 }: DriftOptions = {}): Promise<FileDrift[]> {
  return defaultEngine.withSession({ signal }, async (session) => {
    const drifts: FileDrift[] = [];
    const record = (tally: Tally, error: DataError | undefined) => {
      const line = error?.line === undefined ? "" : `line ${error.line}: `;
      const column = error?.column === undefined ? "" : `column '${error.column}': `;
      tally.unreadable = error && line + column + reasonOf(error);
      drifts.push(tally.drift);
    };
    for (const path of source.paths) {
      const notFound = await dataErrorOf(async () => {
        for (const file of await findFiles([path], source.format.name)) {
          const tally = new Tally(file.name, samples);
          const error = await dataErrorOf(() => whileUnchanged([file], () => check(file, source, tally, session)));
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

/** Columns that the schema leaves out are no drift. */
export const hasDrifted = ({ unreadable, missing, misfits }: FileDrift): boolean =>
  unreadable !== undefined || missing.length > 0 || misfits.length > 0;

async function check(file: InputFile, { fields, format }: FileSource, tally: Tally, session: Session): Promise<void> {
  await refuseOtherFormat(file, format.name);
  switch (format.name) {
    case "csv":
      return csvDrift(file, fields, format.options, tally, session);
    case "parquet":
      return parquetDrift(file, fields, tally, session);
    case "json":
      return jsonDrift(
        await openJson(file, fields, format.options, session),
        fields,
        format.options,
        tally,
        session.signal,
      );
    case "arrow":
      return arrowDrift(arrowPart(await plainArrow(file, session)), fields, tally, session.signal);
  }
}
