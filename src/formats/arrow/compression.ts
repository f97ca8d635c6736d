import { CompressionType } from "apache-arrow";
import { viewOf } from "../../arrow/copy-bytes.js";
import { unpackLz4 } from "./lz4.js";
import { damage } from "./refusal.js";
import { unpackZstd } from "./zstd.js";

// Arrow's registry of codecs is not used: the user's program shares it, and may have put any decoder there.

export interface Codec {
  /** No valid data unpacks to more than this many times its size. */
  readonly maxRatio: number;
  readonly unpack: (packed: Uint8Array, capacity: number) => Uint8Array;
}

export const codecs: Readonly<Record<number, Codec>> = {
  [CompressionType.LZ4_FRAME]: { maxRatio: 255, unpack: unpackLz4 },
  [CompressionType.ZSTD]: { maxRatio: 2 ** 15, unpack: unpackZstd },
};

/** A writer may keep more of a buffer than the rows need, as when they are a slice of it. */
const maxUnused = 2 ** 26;

/**
 * A buffer of a compressed batch starts with its unpacked length, or with -1 if it was left as it is. `needed` is the
 * number of bytes that the rows take up, if that is known.
 */
export function unpackBuffer(buffer: Uint8Array, { maxRatio, unpack }: Codec, needed: number | undefined): Uint8Array {
  if (buffer.length === 0) return buffer;
  if (buffer.length < 8) throw damage("a compressed buffer is cut short");
  const length = Number(viewOf(buffer).getBigInt64(0, true));
  const packed = buffer.subarray(8);
  if (length === -1) return packed;
  if (length === 0) return new Uint8Array(0);
  const most = Math.min(packed.length * maxRatio, (needed ?? Infinity) + maxUnused);
  if (length < 0 || length > most)
    throw damage(`a compressed buffer of ${packed.length} bytes claims to hold ${length}`);
  // The writer of apache-arrow for JavaScript states the packed length by mistake.
  if (length === packed.length) return unpack(packed, needed === undefined ? Math.min(most, 2 ** 30) : most);
  const content = unpack(packed, length);
  if (content.length < length) throw damage(`a compressed buffer holds ${content.length} bytes, but states ${length}`);
  return content;
}
