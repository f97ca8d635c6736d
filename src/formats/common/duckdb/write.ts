import { createReadStream, createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type { RecordBatch } from "apache-arrow";
import { replaceFile } from "../../../places/atomic-write.js";
import { scratchPath } from "../../../places/bytes.js";
import { checkOptions, checkTarget } from "../options.js";
import { isJsonLines } from "../../../places/paths.js";
import type { WriteTarget } from "../write-target.js";
import type { Session } from "../../../engine/duckdb/session.js";
import type { Result } from "./copy.js";

type FileTarget = Exclude<WriteTarget, { format: "table" }>;

interface Rows extends Result {
  readonly batches: () => AsyncIterable<RecordBatch>;
  /** Throws if the rows that were written must not be kept. */
  readonly verify: () => void;
}

const verbs = { parquet: "writeParquet", csv: "writeCsv", json: "writeJson", arrow: "writeArrow" } as const;

/** Streams the rows into a draft, which then takes the target's place. */
export async function writeFile(rows: Rows, target: FileTarget, session: Session): Promise<void> {
  checkTarget(verbs[target.format], target.path);
  if (target.format === "csv") checkOptions("writeCsv", target.options);
  const name = target.path.replace(/\.gz$/i, "");
  // Parquet packs its own pages.
  const gzip = name !== target.path && target.format !== "parquet";
  const write = async (draft: string) => {
    const plain = gzip ? await scratchPath(session) : draft;
    await writePlain(rows, { ...target, path: name }, plain, session);
    rows.verify();
    if (gzip)
      await pipeline(createReadStream(plain), createGzip(), createWriteStream(draft), { signal: session.signal });
  };
  await replaceFile(target.path, write, session.signal);
}

async function writePlain(rows: Rows, target: FileTarget, draft: string, session: Session): Promise<void> {
  const { path } = target;
  switch (target.format) {
    case "parquet":
      return (await import("../../parquet/duckdb/write.js")).writeParquet(rows, draft, session);
    case "csv": {
      const { delimiter = /\.(?:tsv|tab)$/i.test(path) ? "\t" : ",", spreadsheetSafe = false } = target.options;
      return (await import("../../csv/duckdb/write.js")).writeCsv(rows, draft, { delimiter, spreadsheetSafe }, session);
    }
    case "json":
      return (await import("../../json/duckdb/write.js")).writeJson(rows, draft, isJsonLines(path), session);
    case "arrow": {
      const { arrowBytes } = await import("../../arrow/write.js");
      const kind = /\.(?:arrows|stream)$/i.test(path) ? "stream" : "file";
      return pipeline(arrowBytes(rows.fields, rows.batches(), kind), createWriteStream(draft));
    }
  }
}
