import { setImmediate } from "node:timers/promises";
import type { InputFile } from "../../places/paths.js";
import { whileOpen, type PlainFile } from "../../places/plain-file.js";
import { limits } from "../../schema/limits.js";
import { nearestNames } from "../../schema/nearest.js";
import type { Misfit } from "../../text/json/misfits.js";
import { closeBrace } from "../../text/json/tokens.js";
import type { DriftRequest } from "../common/duckdb/adapter.js";
import { findColumns, namesNotIn } from "../common/match-columns.js";
import { jsonBatches } from "./batches.js";
import { openJson, recordsIn } from "./open.js";
import type { JsonOptions } from "./options.js";

export async function jsonDrift(input: InputFile, { fields, tally, session }: DriftRequest, options: JsonOptions) {
  const file = await openJson(input, fields, options, session);
  const { keys, rows } = keysOf(file, options);
  const columns = keys.map((name) => ({ name }));
  const others = namesNotIn(columns, fields);
  // A nullable key may be absent from a whole file. It counts as missing if it seems to have been renamed.
  const expected = fields.filter(
    ({ name, type }) => keys.includes(name) || (rows > 0 && (!type.nullable || nearestNames(name, others).length > 0)),
  );
  const present = findColumns(fields, columns, { source: file.name });
  tally.rows = rows;
  tally.columns(expected, keys, present);
  const report = ({ column, expected, line, reason }: Misfit) => tally.add(column, expected, 1, [{ line, reason }]);
  for (const _ of whileOpen(file, (open) => jsonBatches(open, { fields: present, usage: "all", options, report }))) {
    await setImmediate();
    session.signal.throwIfAborted();
  }
}

function keysOf(file: PlainFile, options: JsonOptions): { keys: string[]; rows: number } {
  const keys = new Set<string>();
  let rows = 0;
  for (const tokens of recordsIn(file, options)) {
    rows++;
    for (let more = tokens.enter(closeBrace); more; more = tokens.next(closeBrace)) {
      keys.add(tokens.key());
      if (keys.size > limits.columns) throw tokens.error(`keys are past the limit of ${limits.columns}`);
      tokens.skip();
    }
  }
  return { keys: [...keys], rows };
}
