import type { Session } from "../../../engine/duckdb/session.js";
import { scratchFile } from "../../../places/bytes.js";
import { DataError } from "../../../schema/errors.js";
import { exactPath, queryFile, text, textList } from "../../common/duckdb/sql.js";
import { limits } from "../../common/limits.js";
import { refuseMalformedRow, tidied } from "../data-rows.js";
import type { Layout } from "../layout.js";
import { QuoteTracker } from "../quotes.js";

/** A CSV file as DuckDB reads it: a text column `t<i>` for each cell of a row. */
export interface TextTable {
  readonly layout: Layout;
  readonly path: string;
  readonly parallel: boolean;
}

export async function openTable(layout: Layout, session: Session): Promise<TextTable> {
  if (layout.clean) return { layout, path: await exactPath(layout.file.path, session), parallel: layout.splittable };
  const quotes = new QuoteTracker(layout.delimiter);
  let length = 0;
  async function* watched() {
    for await (const rows of tidied(layout, session.signal)) {
      length += rows.length;
      if (layout.quotes) quotes.push(rows);
      yield rows;
    }
  }
  const path = await exactPath(await scratchFile(watched(), session), session);
  return { layout, path, parallel: !quotes.misleading && length > limits.recordLength };
}

/** The call of read_csv. Only the line end is left for DuckDB to find: told of a CRLF, it gives no rows. */
export function readCall({ layout, path, parallel }: TextTable, paths = textList([path])): string {
  const { clean } = layout;
  const quote = text(layout.quotes ? '"' : "");
  const options = {
    auto_detect: false,
    hive_partitioning: false,
    strict_mode: true,
    parallel,
    allow_quoted_nulls: false,
    quote,
    escape: quote,
    delim: text(layout.delimiter),
    compression: clean && layout.gzip ? "'gzip'" : "'none'",
    skip: clean ? layout.firstLine - 1 : 0,
    header: layout.header || !clean,
    max_line_size: limits.recordLength + 2,
    // What a buffer has beyond that is a thread's share of its own, and a row that spans it is lost or doubled.
    buffer_size: limits.recordLength + 2,
    columns: `{${layout.names.map((_, index) => `t${index}: 'VARCHAR'`).join(", ")}}`,
  };
  return `read_csv(${paths}, ${Object.entries(options)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ")})`;
}

/** Runs a query that only reads the table. If it fails, the error names the malformed row. */
export async function queryTable({ layout }: TextTable, sql: string, session: Session) {
  try {
    return await queryFile(layout.file, sql, session);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    await refuseMalformedRow(layout, session.signal);
    throw layout.presumed ? untidyMiddle(layout, error) : error;
  }
}

export const untidyMiddle = ({ file }: Layout, cause?: unknown): DataError =>
  new DataError("far into the file, the line ends change or a row is empty: pass { inspectAll: true }", {
    source: file.name,
    cause,
  });
