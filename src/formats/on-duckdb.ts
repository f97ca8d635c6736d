import { createReadStream, createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type { Result, Scan, ScanRequest } from "../engine/duckdb/adapter.js";
import type { Session } from "../engine/duckdb/session.js";
import { replaceFile } from "../places/atomic-write.js";
import { scratchPath } from "../places/bytes.js";
import { findFiles } from "../places/paths.js";
import { whileUnchanged } from "../places/versions.js";
import type { FileFormat } from "./common/file-format.js";
import { refuseOtherFormat } from "./signatures.js";

// What the embedded engine does with files of any format.

export async function scanFiles(format: FileFormat, paths: readonly string[], options: object, request: ScanRequest) {
  const files = await findFiles(paths, format);
  return whileUnchanged(files, async (): Promise<Scan> => {
    for (const file of files) await refuseOtherFormat(file, format);
    const { adapter } = await format.duckdb();
    return { ...(await adapter.scan(files, request, options)), files };
  });
}

/** Streams the rows into a temporary file, which then replaces `path`. */
export async function writeFile(format: FileFormat, path: string, options: object, result: Result, session: Session) {
  const { adapter } = await format.duckdb();
  const { signal } = session;
  const name = path.replace(/\.gz$/i, "");
  const gzip = name !== path && !format.compressed;
  const write = async (draft: string) => {
    const plain = gzip ? await scratchPath(session) : draft;
    await adapter.write(result, { draft: plain, name, session }, options);
    result.verify();
    if (gzip) await pipeline(createReadStream(plain), createGzip(), createWriteStream(draft), { signal });
  };
  await replaceFile(path, write, signal);
}
