import type { Batch } from "../../arrow/layout.js";
import { OpenFile, type PlainFile } from "../../places/plain-file.js";
import type { Usage } from "../../plan/usage.js";
import { structOf, type Fields } from "../../schema/data-type.js";
import { Structs } from "./columns.js";
import type { Misfit } from "./misfits.js";
import { tokensOf } from "./open.js";
import type { JsonOptions } from "./options.js";
import { eachRecord } from "./records.js";

export interface JsonRequest {
  readonly fields: Fields;
  readonly usage: Usage;
  readonly options: JsonOptions;
  readonly report: (misfit: Misfit) => void;
  readonly onRead?: (bytes: number) => void;
}

/** Small, since the main thread does nothing else while it makes a batch. */
const most = { rows: 4096, characters: 2 ** 21 };

export function* jsonBatches(
  file: PlainFile,
  { fields, usage, options, report, onRead }: JsonRequest,
): Generator<Batch> {
  const open = new OpenFile(file, onRead);
  try {
    const tokens = tokensOf(open);
    const records = new Structs({ tokens, options, report }, structOf(fields), undefined, usage);
    const take = () => ({ length: records.length, columns: records.take().children });
    let start = 0;
    for (const _ of eachRecord(tokens, options.records)) {
      records.read();
      if (records.length < most.rows && tokens.position - start < most.characters) continue;
      start = tokens.position;
      yield take();
    }
    if (records.length > 0) yield take();
  } finally {
    open.close();
  }
}
