import type { Scan, ScanRequest } from "../../../engine/duckdb/adapter.js";
import type { InputFile } from "../../../places/paths.js";
import { usedFields, type UsedField } from "../../../plan/usage.js";
import { EngineError, messageOf } from "../../../schema/errors.js";
import { selectList } from "../../../sql/query.js";
import { cast, dataErrorOf, text, unionOf, type FileSelect } from "../../common/duckdb/sql.js";
import { requireColumns } from "../../common/match-columns.js";
import { linesOf } from "../data-rows.js";
import type { Extent } from "../inspect.js";
import { layoutOf, type Layout } from "../layout.js";
import type { CsvOptions } from "../options.js";
import { castSql, locate, misfitError, misfitSql, valueSql, type CsvColumn } from "./columns.js";
import { withNotations } from "./notation.js";
import { cellNames, irregularRowsError, openTable, queryTable, readCall, type TextTable } from "./table.js";

interface OpenCsv {
  readonly table: TextTable;
  readonly columns: readonly (CsvColumn & UsedField)[];
  /** A condition that holds for an empty row, if the file may have one in the part that was not inspected. */
  readonly emptyRow: string | undefined;
}

const misfit = "A CSV cell does not fit its column";
const maybeEmpty = "A CSV row may be empty";

/** DuckDB raises an internal error for a cell that is not UTF-8, if it skips a column before that cell. */
const isAboutCsv = (error: unknown) =>
  !(error instanceof EngineError) &&
  /CSV|gzip|Maximum line size|IO Error|unicode|INTERNAL Error/i.test(messageOf(error));

export async function scanCsv(files: readonly InputFile[], request: ScanRequest, options: CsvOptions): Promise<Scan> {
  const extent = request.mayEndEarly && !options.inspectAll ? "ends" : "all";
  const opened: OpenCsv[] = [];
  for (const file of files) opened.push(await open(file, request, options, extent));
  return {
    sql: unionOf(opened.map(selectOf)),
    needsFullCheck: (error) => isAboutCsv(error) && opened.some(({ table }) => table.layout.partlyInspected),
    async explain(error) {
      if (!isAboutCsv(error)) return undefined;
      return dataErrorOf(async () => {
        for (const file of opened) await check(file);
      });
    },
  };
}

function selectOf({ table, columns, emptyRow }: OpenCsv): FileSelect {
  const inner = columns.map((column) => {
    const [cell, fastCast] = [`t${column.position}`, castSql(column)];
    return fastCast ? `${cell}, ${fastCast} AS v${column.position}` : cell;
  });
  const values = columns.map((column) => {
    const value = valueSql(table, column, `error(${text(misfit)})`, castSql(column) && `v${column.position}`);
    return `${cast(value, column.type)} AS c${column.index}`;
  });
  const guard = emptyRow ? ` WHERE CASE WHEN ${emptyRow} THEN error(${text(maybeEmpty)}) ELSE true END` : "";
  const select = (paths: string) =>
    `SELECT ${selectList(values)} FROM (SELECT ${selectList(inner)} FROM ${readCall(table, paths)}${guard})`;
  return { path: table.path, shape: table.layout.lineEnd, select };
}

async function open(file: InputFile, request: ScanRequest, options: CsvOptions, extent: Extent): Promise<OpenCsv> {
  const { source, usage, session } = request;
  const layout = await layoutOf(file, { fields: source.fields, options, extent }, session.signal);
  const declared = locate(source.fields, layout, requireColumns);
  const table = await openTable(layout, session);
  const columns = await withNotations(table, declared, usedFields(declared, usage)).catch((error: unknown) => {
    // That may read the whole file, and fail in the part that was not inspected.
    if (!layout.partlyInspected) throw error;
  });
  if (!columns) return open(file, request, options, "all");
  // A column that refuses an empty cell fails on an empty row anyway. Without one, the query has to test for such rows.
  const failsAnyway = columns.some(({ type }) => !type.nullable && type.kind !== "string" && type.kind !== "binary");
  const tests = [
    ...(failsAnyway || layout.keepEmptyRows ? [] : [allEmpty(layout)]),
    // DuckDB may put the line feed of an empty line into the next cell.
    ...(layout.lineEnd === "\r\n" ? ["starts_with(t0, chr(10))"] : []),
  ];
  return { table, columns, emptyRow: layout.partlyInspected && tests.length > 0 ? tests.join(" OR ") : undefined };
}

const allEmpty = (layout: Layout) => `coalesce(${cellNames(layout).join(", ")}) IS NULL`;

/** Throws for the first row that is malformed or holds a cell that does not fit. */
async function check({ table, columns, emptyRow }: OpenCsv): Promise<void> {
  const { layout, session } = table;
  const tests = columns.map((column, index) => `WHEN ${misfitSql(table, column)} THEN ${index}`);
  const sql = `SELECT * FROM (
    SELECT row_number() OVER () - 1 AS nth, ${layout.keepEmptyRows ? "false" : allEmpty(layout)} AS empty,
      CASE WHEN ${emptyRow ?? "false"} THEN -1 ${tests.join(" ")} END AS bad, *
    FROM ${readCall(table)}) WHERE bad IS NOT NULL LIMIT 1`;
  const [row] = await queryTable(table, sql);
  if (!row) {
    // With no column to test, that query has read nothing.
    await queryTable(table, `SELECT count(*) FROM ${readCall(table)}`);
    return;
  }
  const column = columns[Number(row.bad)];
  if (!column || row.empty === true) throw irregularRowsError(layout);
  const [line] = (await linesOf(layout, [Number(row.nth)], session.signal)).values();
  throw misfitError(layout, line, column, row[`t${column.position}`]);
}
