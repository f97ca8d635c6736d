import { closeSync, openSync, readSync } from "node:fs";
import { stat } from "node:fs/promises";
import { scratchFile, type Task } from "./bytes.js";
import { fileError, type InputFile } from "./paths.js";

/** A file that is read synchronously, as DuckDB's callbacks must: the user's own, or a decompressed copy of it. */
export interface PlainFile {
  /** The user's file, for messages. */
  readonly name: string;
  readonly path: string;
  readonly size: number;
}

export async function plainCopy({ name }: InputFile, content: AsyncIterable<Buffer>, task: Task): Promise<PlainFile> {
  const path = await scratchFile(content, task);
  return { name, path, size: (await stat(path)).size };
}

export interface OpenFile extends PlainFile {
  /** Gives fewer than `length` bytes at the end of the file. */
  read(position: number, length: number): Buffer;
}

/** Gets the number of bytes that each read gave. */
export type OnRead = (bytes: number) => void;

/** The result of `use`, for which the file is open. */
export function withOpen<T>(file: PlainFile, use: (open: OpenFile) => T): T {
  const open = openFile(file);
  try {
    return use(open);
  } finally {
    open.close();
  }
}

/** The items of `use`. The file is opened for the first one, and closed however the iteration ends. */
export function* whileOpen<T>(file: PlainFile, use: (open: OpenFile) => Iterable<T>, onRead?: OnRead): Generator<T> {
  const open = openFile(file, onRead);
  try {
    yield* use(open);
  } finally {
    open.close();
  }
}

function openFile(file: PlainFile, onRead?: OnRead) {
  const descriptor = withFileError(file, () => openSync(file.path, "r"));
  const read = (position: number, length: number) => {
    const buffer = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, file.size - position)));
    let filled = 0;
    for (let count = -1; count !== 0 && filled < buffer.length; filled += count) {
      const wanted = Math.min(buffer.length - filled, 2 ** 30);
      count = withFileError(file, () => readSync(descriptor, buffer, filled, wanted, position + filled));
    }
    onRead?.(filled);
    return buffer.subarray(0, filled);
  };
  return { ...file, read, close: () => closeSync(descriptor) };
}

function withFileError(file: PlainFile, call: () => number): number {
  try {
    return call();
  } catch (error) {
    throw fileError(file.name, error);
  }
}

/** The share of `files` that has been read, for an action's progress. */
export function byteMeter(files: readonly PlainFile[]) {
  const total = files.reduce((sum, { size }) => sum + size, 0) || 1;
  let read = 0;
  return { onRead: (bytes: number) => void (read += bytes), progress: () => Math.min(1, read / total) };
}
