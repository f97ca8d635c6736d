import type { Session } from "../../../engine/duckdb/session.js";
import type { InputFile } from "../../../places/paths.js";
import { namesOf, typeText, type Fields } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import { exactPath, queryFile, text } from "../../common/duckdb/sql.js";
import { positionsOf } from "../../common/match-columns.js";
import { reasonOf, type Tally } from "../../common/tally.js";
import { partitionsOf, partitionValue } from "../partitions.js";
import { conform } from "./conform.js";
import { readCall, storedColumns } from "./footer.js";

export async function parquetDrift(file: InputFile, fields: Fields, tally: Tally, session: Session): Promise<void> {
  const source = file.name;
  const stored = await storedColumns(file, session);
  const own = stored.map(({ name }) => name);
  const names = [...own, ...[...partitionsOf(file).keys()].filter((name) => !own.includes(name))];
  const positions = positionsOf(namesOf(fields), names, { source });
  tally.columns(fields, names, positions);
  const from = readCall(text(await exactPath(file.path, session)), stored.length);
  const count = async (what: string) =>
    Number((await queryFile(file, `SELECT count(${what}) AS n FROM ${from}`, session))[0]?.n);
  const rows = (tally.rows = await count("*"));
  const checks = fields.flatMap(({ name, type }, index) => {
    const found = stored[positions[index] ?? -1];
    try {
      if (!found && positions[index] !== -1) partitionValue(file, { name, type });
      return found ? conform(found.type, type, "all", { source, column: name, sql: found.sqlName }).checks : [];
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      tally.add(error.column ?? name, error.expected ?? typeText(type), rows, [{ reason: reasonOf(error) }]);
      return [];
    }
  });
  for (const { column, expected, found } of checks) {
    const misfits = await count(found);
    if (misfits === 0) continue;
    const numbered = `SELECT row_number() OVER () - 1 AS nth, ${found} AS found FROM ${from}`;
    const sql = `SELECT * FROM (${numbered}) WHERE found IS NOT NULL LIMIT ${tally.mostSamples}`;
    const samples = (await queryFile(file, sql, session)).map(({ nth, found }) => ({
      row: Number(nth),
      reason: `expected ${expected}, found ${typeof found === "string" ? found : "null"}`,
    }));
    tally.add(column, expected, misfits, samples);
  }
}
