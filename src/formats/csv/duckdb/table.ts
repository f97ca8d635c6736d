import type { Session } from "../../../engine/duckdb/session.js";
import { scratchFile } from "../../../places/bytes.js";
import { DataError } from "../../../schema/errors.js";
import { limits } from "../../../schema/limits.js";
import { exactPath, queryFile, text, textList } from "../../common/duckdb/sql.js";
import { normalizedRows, refuseMalformedRow } from "../data-rows.js";
import type { Layout } from "../layout.js";
import { QuoteTracker } from "../quotes.js";

/** A CSV file as DuckDB reads it: a text column `t<i>` for each cell of a row. */
export interface TextTable {
  readonly layout: Layout;
  readonly path: string;
  readonly parallel: boolean;
  readonly session: Session;
}

export async function openTable(layout: Layout, session: Session): Promise<TextTable> {
  if (layout.readInPlace) {
    return { layout, session, path: await exactPath(layout.file.path, session), parallel: layout.splittable };
  }
  const quotes = new QuoteTracker(layout.delimiter);
  let length = 0;
  async function* tracked() {
    for await (const rows of normalizedRows(layout, session.signal)) {
      length += rows.length;
      if (layout.quotes) quotes.push(rows);
      yield rows;
    }
  }
  const path = await exactPath(await scratchFile(tracked(), session), session);
  return { layout, session, path, parallel: !quotes.misleading && length > limits.recordLength };
}

/** The call of read_csv. Only the line end is left for DuckDB to find: told of a CRLF, it gives no rows. */
export function readCall({ layout, path, parallel }: TextTable, paths = textList([path])): string {
  const { readInPlace } = layout;
  const quote = text(layout.quotes ? '"' : "");
  const cellTypes = cellNames(layout).map((cell) => `${cell}: 'VARCHAR'`);
  const options = {
    auto_detect: false,
    hive_partitioning: false,
    strict_mode: true,
    parallel,
    allow_quoted_nulls: false,
    quote,
    escape: quote,
    delim: text(layout.delimiter),
    compression: readInPlace && layout.gzip ? "'gzip'" : "'none'",
    skip: readInPlace ? layout.firstLine - 1 : 0,
    header: layout.header || !readInPlace,
    max_line_size: limits.recordLength + 2,
    // If a buffer were larger, DuckDB would give the excess to another thread, and lose or repeat a row that spans it.
    buffer_size: limits.recordLength + 2,
    columns: `{${cellTypes.join(", ")}}`,
  };
  const pairs = Object.entries(options).map(([name, value]) => `${name} = ${value}`);
  return `read_csv(${paths}, ${pairs.join(", ")})`;
}

/** The names of the table's columns. */
export const cellNames = ({ names }: Layout): string[] => names.map((_, index) => `t${index}`);

/** Runs a query that only reads the table. If it fails, the error names the malformed row. */
export async function queryTable({ layout, session }: TextTable, sql: string) {
  try {
    return await queryFile(layout.file, sql, session);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    await refuseMalformedRow(layout, session.signal);
    throw layout.partlyInspected ? irregularRowsError(layout, error) : error;
  }
}

/** For the part of a file that was not inspected. */
export const irregularRowsError = ({ file }: Layout, cause?: unknown): DataError =>
  new DataError("far into the file, the line ends change or a row is empty: pass { inspectAll: true }", {
    source: file.name,
    cause,
  });
