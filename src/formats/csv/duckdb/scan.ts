import type { Scan, ScanRequest } from "../../../engine/duckdb/adapter.js";
import type { Session } from "../../../engine/duckdb/session.js";
import { messageOf, type InputFile } from "../../../places/paths.js";
import type { Usage } from "../../../plan/usage.js";
import type { Fields } from "../../../schema/data-type.js";
import { EngineError } from "../../../schema/errors.js";
import { dataErrorOf, selectList, text, typeName, unionOf, usedFields, type Part } from "../../common/duckdb/sql.js";
import { linesOf } from "../data-rows.js";
import { layoutOf } from "../layout.js";
import type { CsvOptions } from "../options.js";
import type { Extent } from "../survey.js";
import { castSql, misfitError, misfitSql, requirePlaces, valueSql, type CsvColumn } from "./columns.js";
import { conventionsOf } from "./conventions.js";
import { openTable, queryTable, readCall, untidyMiddle, type TextTable } from "./table.js";

interface Opened {
  readonly table: TextTable;
  readonly columns: readonly (CsvColumn & { readonly index: number })[];
  /** A condition that holds for an empty row that the survey of the file may have missed. */
  readonly emptyRow: string | undefined;
}

interface Request {
  readonly fields: Fields;
  readonly usage: Usage;
  readonly options: CsvOptions;
}

const misfit = "A CSV cell does not fit its column";
const maybeEmpty = "A CSV row may be empty";

/** DuckDB meets a cell that is not UTF-8 with an internal error, if it skips a column before it. */
const isAboutCsv = (error: unknown) =>
  !(error instanceof EngineError) &&
  /CSV|gzip|Maximum line size|IO Error|unicode|INTERNAL Error/i.test(messageOf(error));

export async function scanCsv(
  files: readonly InputFile[],
  options: CsvOptions,
  { source, usage, mayEndEarly, session }: ScanRequest,
): Promise<Scan> {
  const extent = mayEndEarly && !options.inspectAll ? "ends" : "all";
  const opened: Opened[] = [];
  for (const file of files) opened.push(await open(file, { fields: source.fields, usage, options }, extent, session));
  return {
    sql: unionOf(opened.map((file) => partOf(file, options, session))),
    needsFullCheck: (error) => isAboutCsv(error) && opened.some(({ table }) => table.layout.presumed),
    async explain(error) {
      if (!isAboutCsv(error)) return undefined;
      return dataErrorOf(async () => {
        for (const file of opened) await check(file, options, session);
      });
    },
  };
}

function partOf({ table, columns, emptyRow }: Opened, options: CsvOptions, session: Session): Part {
  const inner = columns.map((column) => {
    const [cell, cast] = [`t${column.position}`, castSql(column)];
    return cast ? `${cell}, ${cast} AS v${column.position}` : cell;
  });
  const values = columns.map((column) => {
    const value = valueSql(
      column,
      options,
      `error(${text(misfit)})`,
      session,
      castSql(column) && `v${column.position}`,
    );
    return `CAST(${value} AS ${typeName(column.type)}) AS c${column.index}`;
  });
  const guard = emptyRow ? ` WHERE CASE WHEN ${emptyRow} THEN error(${text(maybeEmpty)}) ELSE true END` : "";
  return {
    path: table.path,
    shape: table.layout.lineEnd,
    select: (paths) =>
      `SELECT ${selectList(values)} FROM (SELECT ${selectList(inner)} FROM ${readCall(table, paths)}${guard})`,
  };
}

async function open(file: InputFile, request: Request, extent: Extent, session: Session): Promise<Opened> {
  const { fields, usage, options } = request;
  const layout = await layoutOf(file, fields, options, session.signal, extent);
  const places = requirePlaces(fields, layout);
  const table = await openTable(layout, session);
  const used = new Set(usedFields(fields, usage).map(({ index }) => index));
  const placed = fields.map((field, index) => ({
    ...field,
    index,
    position: places[index] ?? -1,
    used: used.has(index),
  }));
  const conventionOf = await conventionsOf(table, placed, options, session).catch((error: unknown) => {
    // It may read the whole file, and trip over the part that was not inspected.
    if (!layout.presumed) throw error;
  });
  if (!conventionOf) return open(file, request, "all", session);
  const columns = placed.flatMap((column) => (column.used ? [{ ...column, convention: conventionOf(column) }] : []));
  // An empty row cannot pass a column that takes no empty cell. Without one, it has to be looked for.
  const caught = columns.some(({ type }) => !type.nullable && type.kind !== "string" && type.kind !== "binary");
  const signs = [
    ...(caught || layout.keepEmptyRows ? [] : [allEmpty(table)]),
    // DuckDB may put the line feed of an empty line into the next cell.
    ...(layout.lineEnd === "\r\n" ? ["starts_with(t0, chr(10))"] : []),
  ];
  return { table, columns, emptyRow: layout.presumed && signs.length > 0 ? signs.join(" OR ") : undefined };
}

const allEmpty = ({ layout }: TextTable) =>
  `coalesce(${layout.names.map((_, index) => `t${index}`).join(", ")}) IS NULL`;

/** Throws for the first row that is malformed or holds a cell that does not fit. */
async function check({ table, columns, emptyRow }: Opened, options: CsvOptions, session: Session): Promise<void> {
  const { layout } = table;
  const tests = columns.map((column, index) => `WHEN ${misfitSql(column, options, session)} THEN ${index}`);
  const sql = `SELECT * FROM (
    SELECT row_number() OVER () - 1 AS nth, ${layout.keepEmptyRows ? "false" : allEmpty(table)} AS empty,
      CASE WHEN ${emptyRow ?? "false"} THEN -1 ${tests.join(" ")} END AS bad, *
    FROM ${readCall(table)}) WHERE bad IS NOT NULL LIMIT 1`;
  const [row] = await queryTable(table, sql, session);
  if (!row) {
    // With no column to test, that query has read nothing.
    await queryTable(table, `SELECT count(*) FROM ${readCall(table)}`, session);
    return;
  }
  const column = columns[Number(row.bad)];
  if (!column || row.empty === true) throw untidyMiddle(layout);
  const [line] = (await linesOf(layout, [Number(row.nth)], session.signal)).values();
  const cell = row[`t${column.position}`];
  throw misfitError(layout.file.name, line, column, typeof cell === "string" ? cell : null);
}
