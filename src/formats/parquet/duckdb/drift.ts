import type { InputFile } from "../../../places/paths.js";
import { DataError } from "../../../schema/errors.js";
import type { DriftRequest } from "../../common/duckdb/adapter.js";
import { queryFile } from "../../common/duckdb/sql.js";
import { findColumns } from "../../common/match-columns.js";
import { columnsOf, conformColumn } from "./conform.js";
import { openParquet, readCall } from "./footer.js";

export async function parquetDrift(input: InputFile, { fields, tally, session }: DriftRequest): Promise<void> {
  const file = await openParquet(input, session);
  const columns = columnsOf(file);
  const present = findColumns(fields, columns, { source: file.name });
  const names = columns.map(({ name }) => name);
  tally.columns(fields, names, present);
  const count = async (what: string) =>
    Number((await queryFile(file, `SELECT count(${what}) AS n FROM ${readCall(file)}`, session))[0]?.n);
  const rows = (tally.rows = await count("*"));
  const checks = present.flatMap((field) => {
    try {
      return conformColumn(file, field).checks;
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      tally.wrongType(field, rows, error);
      return [];
    }
  });
  for (const { column, expected, found } of checks) {
    const misfits = await count(found);
    if (misfits === 0) continue;
    const numbered = `SELECT row_number() OVER () - 1 AS nth, ${found} AS found FROM ${readCall(file)}`;
    const sql = `SELECT * FROM (${numbered}) WHERE found IS NOT NULL LIMIT ${tally.maxSamples}`;
    const samples = (await queryFile(file, sql, session)).map(({ nth, found }) => ({
      row: Number(nth),
      reason: `expected ${expected}, found ${typeof found === "string" ? found : "null"}`,
    }));
    tally.add(column, expected, misfits, samples);
  }
}
