import { writeFile } from "node:fs/promises";
import type { Result } from "../../../engine/duckdb/adapter.js";
import type { Output } from "./adapter.js";
import { text } from "./sql.js";

/** Has DuckDB write `columns` of the result, with these `options` of COPY. Gives the number of rows. */
export async function copy(result: Result, columns: readonly string[], { draft, session }: Output, options: string) {
  const select = `SELECT ${columns.join(", ")} FROM (${result.sql})`;
  return (await session.run(`COPY (${select}) TO ${text(draft)} (${options}, USE_TMP_FILE false)`)).rowsChanged;
}

/** The text around and between rows. */
interface Lines {
  readonly before: string;
  readonly between: string;
  readonly after: string;
  /** The whole file, if there are no rows. */
  readonly empty: string;
  /** More options of DuckDB's CSV writer. */
  readonly options: string;
}

/** Writes a text file, with a line for each row. */
export async function copyLines(result: Result, columns: readonly string[], output: Output, lines: Lines) {
  const { before, between, after } = lines;
  const frame = `${before && `PREFIX ${text(before)}, SUFFIX ${text(after)}, `}NEW_LINE ${text(between)}`;
  const options = `FORMAT csv, HEADER false, COMPRESSION none, ${frame}, ${lines.options}`;
  if ((await copy(result, columns, output, options)) === 0) await writeFile(output.draft, lines.empty);
}
