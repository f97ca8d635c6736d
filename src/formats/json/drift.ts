import { setImmediate } from "node:timers/promises";
import { OpenFile, type PlainFile } from "../../places/plain-file.js";
import { namesOf, type Fields } from "../../schema/data-type.js";
import { nearestNames } from "../../schema/nearest.js";
import { limits } from "../common/limits.js";
import type { Tally } from "../common/tally.js";
import { jsonBatches } from "./batches.js";
import type { Misfit } from "./misfits.js";
import { tokensOf } from "./open.js";
import type { JsonOptions } from "./options.js";
import { eachRecord } from "./records.js";
import { closeBrace } from "./tokens.js";

export async function jsonDrift(
  file: PlainFile,
  fields: Fields,
  options: JsonOptions,
  tally: Tally,
  signal: AbortSignal,
) {
  const { keys, rows } = keysOf(file, options);
  const declared = new Set(namesOf(fields));
  const others = keys.filter((key) => !declared.has(key));
  // A nullable key may be absent from a whole file. It counts as missing if it seems to have been renamed.
  const expected = fields.filter(
    ({ name, type }) => keys.includes(name) || (rows > 0 && (!type.nullable || nearestNames(name, others).length > 0)),
  );
  tally.rows = rows;
  tally.columns(
    expected,
    keys,
    namesOf(expected).map((name) => keys.indexOf(name)),
  );
  const report = ({ column, expected, line, reason }: Misfit) => tally.add(column, expected, 1, [{ line, reason }]);
  const present = fields.filter(({ name }) => keys.includes(name));
  for (const _ of jsonBatches(file, { fields: present, usage: "all", options, report })) {
    await setImmediate();
    signal.throwIfAborted();
  }
}

function keysOf(file: PlainFile, options: JsonOptions): { keys: string[]; rows: number } {
  const open = new OpenFile(file);
  try {
    const [tokens, keys] = [tokensOf(open), new Set<string>()];
    let rows = 0;
    for (const _ of eachRecord(tokens, options.records)) {
      rows++;
      for (let more = tokens.enter(closeBrace); more; more = tokens.next(closeBrace)) {
        if (keys.add(tokens.key()).size > limits.columns)
          throw tokens.error(`keys are past the limit of ${limits.columns}`);
        tokens.skip();
      }
    }
    return { keys: [...keys], rows };
  } finally {
    open.close();
  }
}
