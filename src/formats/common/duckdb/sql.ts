import { symlink, writeFile } from "node:fs/promises";
import type { Result } from "../../../engine/duckdb/adapter.js";
import type { Session } from "../../../engine/duckdb/session.js";
import { scratchPath } from "../../../places/bytes.js";
import type { InputFile } from "../../../places/paths.js";
import type { DataType } from "../../../schema/data-type.js";
import { DataError, messageOf } from "../../../schema/errors.js";
import { duckdbDialect } from "../../../sql/duckdb/dialect.js";
import type { Output } from "./adapter.js";

export const { text, identifier, typeName } = duckdbDialect;
export const textList = (values: readonly string[]): string => `[${values.map(text).join(", ")}]`;
export const cast = (sql: string, type: DataType): string => `CAST(${sql} AS ${typeName(type)})`;

/** A glob that matches only `path`: DuckDB takes every path for one, and a backslash in it for a separator. */
export async function exactPath(path: string, session: Session): Promise<string> {
  if (!/[*?[]/.test(path)) return path;
  if (process.platform === "win32" || !path.includes("\\")) return path.replace(/[*?[]/g, "[$&]");
  const link = await scratchPath(session);
  await symlink(path, link);
  return link;
}

/** One file, and its SELECT as a function of a list of paths. */
export interface FileSelect {
  readonly path: string;
  /** What else has to be equal for two files to share a scan. */
  readonly shape?: string;
  readonly select: (paths: string) => string;
}

/** The rows of all files, in order. Consecutive files that are read the same way share one scan. */
export function unionOf(parts: readonly FileSelect[]): string {
  const runs: { key: string; part: FileSelect; paths: string[] }[] = [];
  for (const part of parts) {
    const [key, last] = [part.select("") + (part.shape ?? ""), runs.at(-1)];
    if (last?.key === key) last.paths.push(part.path);
    else runs.push({ key, part, paths: [part.path] });
  }
  const selects = runs.map(({ part, paths }) => part.select(textList(paths)));
  return selects.length === 1 ? selects.join("") : `SELECT * FROM ((${selects.join(") UNION ALL (")}))`;
}

/** Runs a query that does nothing but read `file`, so that any failure is the file's. */
export async function queryFile(file: InputFile, sql: string, session: Session) {
  try {
    return await session.rows(sql);
  } catch (cause) {
    session.signal.throwIfAborted();
    const [reason = ""] = messageOf(cause).split("\n");
    if (/^(?:Out of Memory|Parser|Binder|Catalog) Error/.test(reason)) throw cause;
    throw new DataError(`cannot read the file: ${reason.replace(/^[\w ]*Error: /, "")}`, { source: file.name, cause });
  }
}

/** The DataError that `check` throws, if it does. */
export async function dataErrorOf(check: () => Promise<unknown>): Promise<DataError | undefined> {
  try {
    await check();
    return undefined;
  } catch (error) {
    if (error instanceof DataError) return error;
    throw error;
  }
}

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
