import type { InputFile } from "../../../places/paths.js";
import { typeText } from "../../../schema/data-type.js";
import type { DriftRequest } from "../../common/duckdb/adapter.js";
import { findColumns } from "../../common/match-columns.js";
import { reasonOf } from "../../common/tally.js";
import { layoutOf } from "../layout.js";
import type { CsvOptions } from "../options.js";
import { locate, misfitSql, misfitsWhere } from "./columns.js";
import { withNotations } from "./notation.js";
import { openTable, queryTable, readCall } from "./table.js";

export async function csvDrift(file: InputFile, { fields, tally, session }: DriftRequest, options: CsvOptions) {
  const layout = await layoutOf(file, { fields, options }, session.signal);
  const present = locate(fields, layout, findColumns);
  tally.columns(fields, layout.names, present);
  const table = await openTable(layout, session);
  const columns = await withNotations(table, present, present);
  const counts = columns.map((column, index) => `, count_if(${misfitSql(table, column)}) AS n${index}`);
  const [totals = {}] = await queryTable(table, `SELECT count(*) AS n${counts.join("")} FROM ${readCall(table)}`);
  tally.rows = Number(totals.n);
  for (const [index, column] of columns.entries()) {
    const count = Number(totals[`n${index}`]);
    if (count === 0) continue;
    const errors = await misfitsWhere(table, column, misfitSql(table, column), tally.maxSamples);
    const samples = errors.map((error) => ({ line: error.line, reason: reasonOf(error) }));
    tally.add(column.name, typeText(column.type), count, samples);
  }
}
