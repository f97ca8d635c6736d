import { createReadStream, createWriteStream } from "node:fs";
import { mkdtemp, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline as connect } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { fileError, type InputFile } from "./paths.js";

/** What reading needs of the action that it is part of. */
export interface Task {
  readonly signal?: AbortSignal | undefined;
  /** Runs when the action ends, however it ends. */
  defer(cleanUp: () => Promise<void>): void;
}

const chunkSize = 2 ** 20;

export async function bytesAt(file: InputFile, position: number, length: number): Promise<Buffer> {
  const handle = await open(file.path).catch((error: unknown) => {
    throw fileError(file.name, error);
  });
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, position);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

export const isGzip = async (file: InputFile): Promise<boolean> =>
  (await bytesAt(file, 0, 2)).toString("hex") === "1f8b";

/** The file's content, decompressed if it is gzip, whatever its name. */
export async function* chunksOf(file: InputFile, signal?: AbortSignal): AsyncGenerator<Buffer> {
  const gzip = await isGzip(file);
  const raw = createReadStream(file.path, { highWaterMark: Math.min(chunkSize, file.size + 1) });
  const stream: AsyncIterable<Buffer> = gzip ? connect(raw, createGunzip({ chunkSize }), () => {}) : raw;
  try {
    for await (const chunk of stream) {
      signal?.throwIfAborted();
      yield chunk;
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw fileError(file.name, error);
  }
}

/** At least `length` bytes, unless there are fewer in all. */
export async function headOf(chunks: AsyncIterable<Buffer>, length: number): Promise<Buffer> {
  const parts: Buffer[] = [];
  let total = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    total += chunk.length;
    if (total >= length) break;
  }
  return Buffer.concat(parts);
}

const scratchFolders = new WeakMap<Task, Promise<string>>();
let scratchFiles = 0;

/** A new path in a private folder that is removed when the task ends. */
export async function scratchPath(task: Task): Promise<string> {
  let folder = scratchFolders.get(task);
  if (!folder) {
    const made = (folder = mkdtemp(join(tmpdir(), "pavise-")));
    scratchFolders.set(task, made);
    task.defer(async () => rm(await made, { recursive: true, force: true }));
  }
  return join(await folder, String(scratchFiles++));
}

export async function scratchFile(content: AsyncIterable<Buffer | string>, task: Task): Promise<string> {
  const path = await scratchPath(task);
  await pipeline(content, createWriteStream(path));
  return path;
}
