import type { Batch } from "../../arrow/layout.js";
import type { OpenFile } from "../../places/plain-file.js";
import type { Usage } from "../../plan/usage.js";
import { structOf, type Fields } from "../../schema/data-type.js";
import { StructColumn, type Context } from "../../text/json/columns.js";
import { tokensOf } from "./open.js";
import type { JsonOptions } from "./options.js";
import { eachRecord } from "./records.js";

interface JsonRequest extends Pick<Context, "report"> {
  readonly options: JsonOptions;
  readonly fields: Fields;
  readonly usage: Usage;
}

/** Small, since the main thread does nothing else while it makes a batch. */
const batchLimit = { rows: 4096, characters: 2 ** 21 };

export function* jsonBatches(file: OpenFile, { fields, usage, options, report }: JsonRequest): Generator<Batch> {
  const tokens = tokensOf(file);
  const records = new StructColumn({ tokens, options, report }, structOf(fields), undefined, usage);
  const take = () => ({ length: records.length, columns: records.take().children });
  let start = 0;
  for (const _ of eachRecord(tokens, options.records)) {
    records.read();
    if (records.length < batchLimit.rows && tokens.position - start < batchLimit.characters) continue;
    start = tokens.position;
    yield take();
  }
  if (records.length > 0) yield take();
}
