import { closeSync, openSync, readSync } from "node:fs";
import { stat } from "node:fs/promises";
import { scratchFile, type Task } from "./bytes.js";
import { fileError, type InputFile } from "./paths.js";

/** A file that is read without waiting, as DuckDB's callbacks must: the user's own, or an unpacked copy of it. */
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

/** An open file. Whoever makes one closes it. */
export class OpenFile {
  readonly #descriptor: number;

  /** `onRead` gets the number of bytes that each read gave. */
  constructor(
    readonly file: PlainFile,
    private readonly onRead?: (bytes: number) => void,
  ) {
    this.#descriptor = this.#attempt(() => openSync(file.path, "r"));
  }

  /** Fewer than `length` bytes at the end of the file. */
  read(position: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, this.file.size - position)));
    let filled = 0;
    for (let count = -1; count !== 0 && filled < buffer.length; filled += count) {
      const most = Math.min(buffer.length - filled, 2 ** 30);
      count = this.#attempt(() => readSync(this.#descriptor, buffer, filled, most, position + filled));
    }
    this.onRead?.(filled);
    return buffer.subarray(0, filled);
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #attempt(call: () => number): number {
    try {
      return call();
    } catch (error) {
      throw fileError(this.file.name, error);
    }
  }
}

/** The share of `files` that has been read, for an action's progress. */
export function byteMeter(files: readonly PlainFile[]) {
  const total = files.reduce((sum, { size }) => sum + size, 0) || 1;
  let read = 0;
  return { onRead: (bytes: number) => void (read += bytes), progress: () => Math.min(1, read / total) };
}
