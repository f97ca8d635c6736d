import type { Session } from "../../../engine/duckdb/session.js";
import type { InputFile } from "../../../places/paths.js";
import { typeText, type Fields } from "../../../schema/data-type.js";
import { reasonOf, type Tally } from "../../common/tally.js";
import { linesOf } from "../data-rows.js";
import { layoutOf } from "../layout.js";
import type { CsvOptions } from "../options.js";
import { misfitError, misfitSql, placesOf } from "./columns.js";
import { conventionsOf } from "./conventions.js";
import { openTable, queryTable, readCall } from "./table.js";

export async function csvDrift(file: InputFile, fields: Fields, options: CsvOptions, tally: Tally, session: Session) {
  const layout = await layoutOf(file, fields, options, session.signal);
  const places = placesOf(fields, layout);
  tally.columns(fields, layout.names, places);
  const table = await openTable(layout, session);
  const placed = fields
    .map((field, index) => ({ ...field, position: places[index] ?? -1, used: true }))
    .filter(({ position }) => position >= 0);
  const conventionOf = await conventionsOf(table, placed, options, session);
  const columns = placed.map((column) => ({ ...column, convention: conventionOf(column) }));
  const counts = columns.map((column, index) => `, count_if(${misfitSql(column, options, session)}) AS n${index}`);
  const [totals = {}] = await queryTable(
    table,
    `SELECT count(*) AS n${counts.join("")} FROM ${readCall(table)}`,
    session,
  );
  tally.rows = Number(totals.n);
  for (const [index, column] of columns.entries()) {
    const count = Number(totals[`n${index}`]);
    if (count === 0) continue;
    const cell = `t${column.position}`;
    const numbered = `SELECT row_number() OVER () - 1 AS nth, ${cell} FROM ${readCall(table)}`;
    const sql = `SELECT * FROM (${numbered}) WHERE ${misfitSql(column, options, session)} LIMIT ${tally.mostSamples}`;
    const rows = await queryTable(table, sql, session);
    const lines = await linesOf(
      layout,
      rows.map(({ nth }) => Number(nth)),
      session.signal,
    );
    const samples = rows.map(({ nth, [cell]: value }) => {
      const line = lines.get(Number(nth));
      return { line, reason: reasonOf(misfitError(file.name, line, column, typeof value === "string" ? value : null)) };
    });
    tally.add(column.name, typeText(column.type), count, samples);
  }
}
