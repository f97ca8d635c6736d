import { writeFile } from "node:fs/promises";
import type { Result } from "../../../engine/duckdb/adapter.js";
import type { Session } from "../../../engine/duckdb/session.js";
import { text } from "./sql.js";

/** Has DuckDB write `columns` of the result. Gives the number of rows. */
export async function copy(
  result: Result,
  columns: readonly string[],
  path: string,
  options: string,
  session: Session,
) {
  const select = `SELECT ${columns.join(", ")} FROM (${result.sql})`;
  return (await session.run(`COPY (${select}) TO ${text(path)} (${options}, USE_TMP_FILE false)`)).rowsChanged;
}

/** The text around and between rows. */
export interface Lines {
  readonly before: string;
  readonly between: string;
  readonly after: string;
  /** The whole file, if there are no rows. */
  readonly empty: string;
  /** More options of DuckDB's CSV writer. */
  readonly options: string;
}

export async function copyLines(
  result: Result,
  columns: readonly string[],
  path: string,
  lines: Lines,
  session: Session,
) {
  const { before, between, after } = lines;
  const frame = `${before && `PREFIX ${text(before)}, SUFFIX ${text(after)}, `}NEW_LINE ${text(between)}`;
  const options = `FORMAT csv, HEADER false, COMPRESSION none, ${frame}, ${lines.options}`;
  if ((await copy(result, columns, path, options, session)) === 0) await writeFile(path, lines.empty);
}
