import { join } from "node:path";
import { DataError, readArrow, readCsv, readJson, readParquet } from "../../../src/index.js";
import { write, type AnyDataset } from "../files/store.js";
import { isFlat } from "../generate/layouts.js";
import type { Outcome } from "../reference/table.js";
import { named } from "../reference/types.js";
import { rowsIn, rowTypeOf } from "./actions.js";
import { errorText, type Fault } from "./fault.js";
import { rowsAgree, rowsText } from "./rows.js";

const readers = { parquet: readParquet, arrow: readArrow, json: readJson, jsonl: readJson, csv: readCsv };

/** Writes the result into `folder` in each format that can hold it, and expects its rows back. */
export async function checkWriters(
  at: string,
  data: AnyDataset,
  { rows = [], mayFail }: Outcome,
  folder: string,
): Promise<Fault | undefined> {
  const row = rowTypeOf(data.schema);
  for (const [extension, read] of Object.entries(readers)) {
    if (extension === "csv" && !isFlat(row)) continue;
    // A limit that docs/files.md states.
    if (extension === "parquet" && named(row.fields, `c${row.fields.findIndex(({ name }) => name === "")}`)) continue;
    const [path, kind] = [join(folder, `result.${extension}`), "a written result differs" as const];
    let isWritten = false;
    try {
      await write(data, path);
      isWritten = true;
      const found = rowsIn(await read(path, data.schema).toArrow(), row);
      if (rowsAgree(rows, found)) continue;
      const expected = rowsText(rows.map(({ cells }) => cells));
      return { kind, at, detail: `in ${extension}, expected:${expected}\n  found:${rowsText(found)}` };
    } catch (error) {
      if (error instanceof DataError && mayFail && !isWritten) continue;
      return { kind, at, detail: `in ${extension}, ${errorText(error)}` };
    }
  }
  return undefined;
}
