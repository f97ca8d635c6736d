import { ZSTDDecoder } from "zstddec";
import { damage, Refusal } from "./refusal.js";

// The reference decoder, as WebAssembly. Those in JavaScript skip checksums, and can loop on damaged data.
const decoder = new ZSTDDecoder();

/** Packed and unpacked bytes share the decoder's 2 GiB, and it does not notice when they do not fit. */
const memory = 2 ** 31 - 2 ** 24;

/** A process without WebAssembly can still read other files, so a failure waits until the decoder is used. */
export async function loadZstd(): Promise<void> {
  // Given `fetch`, the decoder loads its own code through it, which is slow and fails where a program has mocked it.
  const fetch = Object.getOwnPropertyDescriptor(globalThis, "fetch");
  Reflect.deleteProperty(globalThis, "fetch");
  const loading = (async () => decoder.init())();
  if (fetch) Object.defineProperty(globalThis, "fetch", fetch);
  await loading.catch(() => {});
}

/** The content of all frames, which must be from 1 to `capacity` bytes. */
export function decompressZstd(packed: Uint8Array, capacity: number): Uint8Array {
  if (packed.length + capacity > memory) {
    throw new Refusal("a Zstandard buffer is past the limit of 2 GiB: write the file in smaller batches");
  }
  const content = decoder.decode(packed, capacity);
  if (content.length === 0) throw damage("a Zstandard frame is invalid, or longer than its buffer states");
  return content;
}
