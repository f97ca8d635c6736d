import { CompressionType } from "apache-arrow";
import { viewOf } from "../../arrow/copy-bytes.js";
import { decompressLz4 } from "./lz4.js";
import { damage } from "./refusal.js";
import { decompressZstd } from "./zstd.js";

// Arrow's registry of codecs is not used: the user's program shares it, and may have put any decoder there.

export interface Codec {
  /** No valid data decompresses to more than this many times its size. */
  readonly maxRatio: number;
  readonly decompress: (compressed: Uint8Array, capacity: number) => Uint8Array;
}

export const codecs: Readonly<Record<number, Codec>> = {
  [CompressionType.LZ4_FRAME]: { maxRatio: 255, decompress: decompressLz4 },
  [CompressionType.ZSTD]: { maxRatio: 2 ** 15, decompress: decompressZstd },
};

/** A writer may keep more of a buffer than the rows need, as when they are a slice of it. */
const maxUnused = 2 ** 26;

/**
 * A buffer of a compressed batch starts with its decompressed length, or with -1 if it was left as it is. `needed` is
 * the number of bytes that the rows take up, if that is known.
 */
export function decompressBuffer(buffer: Uint8Array, codec: Codec, needed: number | undefined): Uint8Array {
  if (buffer.length === 0) return buffer;
  if (buffer.length < 8) throw damage("a compressed buffer is cut short");
  const length = Number(viewOf(buffer).getBigInt64(0, true));
  const data = buffer.subarray(8);
  if (length === -1) return data;
  if (length === 0) return new Uint8Array(0);
  const limit = Math.min(data.length * codec.maxRatio, (needed ?? Infinity) + maxUnused);
  if (length < 0 || length > limit)
    throw damage(`a compressed buffer of ${data.length} bytes claims to hold ${length}`);
  // The writer of apache-arrow for JavaScript states the compressed length by mistake.
  if (length === data.length) return codec.decompress(data, needed === undefined ? Math.min(limit, 2 ** 30) : limit);
  const content = codec.decompress(data, length);
  if (content.length < length) throw damage(`a compressed buffer holds ${content.length} bytes, but states ${length}`);
  return content;
}
