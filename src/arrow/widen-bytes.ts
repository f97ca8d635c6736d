import { Type, type Data } from "apache-arrow";
import type { DataType } from "../schema/data-type.js";
import { isSet, type Mask } from "./bitmap.js";
import { copyBytes, viewOf } from "./copy-bytes.js";
import { wordsOf, type Buffers } from "./layout.js";
import { damaged, misfitAt } from "./misfit.js";
import { BatchTooLarge, maxOffset, sizeOf, startOf } from "./offsets.js";
import { isAscii, isContinuation, isUtf8 } from "./utf8.js";

interface Bytes extends Buffers {
  readonly offsets: Int32Array;
  readonly values: Uint8Array;
}

/** Any layout of text or binary as plain `Utf8` or `Binary`. Text is valid UTF-8 afterwards, in null slots too. */
export function widenBytes(data: Data, type: DataType, valid: Mask): Buffers {
  const bytes = plainBytes(data, type, valid);
  return type.kind === "binary" || isText(bytes, data.length) ? bytes : validTextOnly(bytes, type, valid, data.length);
}

/**
 * The offsets of a list, text or binary column, checked against its `size` items or bytes, and moved to start at 0:
 * [3, 5, 9] gives the offsets [0, 2, 6], and 3 as `first`.
 */
export function rangesOf(data: Data, type: DataType, size: number): { offsets: Int32Array; first: number } {
  const { length, stride } = data;
  const given: Int32Array | BigInt64Array | undefined = data.valueOffsets;
  if (given && given.length <= length) throw damaged(0, type);
  const first = Number(given?.[0] ?? 0);
  const count = given ? Number(given[length]) - first : length * stride;
  if (first < 0 || first + count > size) throw damaged(0, type);
  if (count > maxOffset) throw new BatchTooLarge();
  const usable = given instanceof Int32Array && first === 0;
  const offsets = usable ? given.subarray(0, length + 1) : new Int32Array(length + 1);
  if (given instanceof Int32Array) for (let i = 0; !usable && i <= length; i++) offsets[i] = given[i]! - first;
  else for (let i = 0; i <= length; i++) offsets[i] = given ? Number(given[i]) - first : i * stride;
  for (let i = 0; i < length; i++) if (sizeOf(offsets, i) < 0) throw damaged(i, type);
  return { offsets, first };
}

function plainBytes(data: Data, type: DataType, valid: Mask): Bytes {
  if (data.typeId === Type.Utf8View || data.typeId === Type.BinaryView) return viewedBytes(data, type, valid);
  const values: Uint8Array = data.values;
  const { offsets, first } = rangesOf(data, type, values.length);
  return { offsets, values: values.subarray(first, first + startOf(offsets, data.length)) };
}

/** A view has four words: the length, then up to 12 bytes, or a prefix, a buffer's index and an offset in it. */
function viewedBytes(data: Data, type: DataType, valid: Mask): Bytes {
  const views: Uint8Array = data.values;
  if (views.length < data.length * 16) throw damaged(0, type);
  const words = wordsOf(views);
  const offsets = new Int32Array(data.length + 1);
  for (let i = 0, end = 0; i < data.length; i++) {
    const size = isSet(valid, i) ? words[4 * i]! : 0;
    const start = words[4 * i + 3]!;
    const outside = size > 12 && (start < 0 || start + size > (data.variadicBuffers[words[4 * i + 2]!]?.length ?? 0));
    if (size < 0 || outside) throw damaged(i, type);
    if ((end += size) > maxOffset) throw new BatchTooLarge();
    offsets[i + 1] = end;
  }
  const values = new Uint8Array(startOf(offsets, data.length));
  const [inline, target, buffers] = [viewOf(views), viewOf(values), data.variadicBuffers.map(viewOf)];
  for (let i = 0; i < data.length; i++) {
    const size = sizeOf(offsets, i);
    if (size <= 12) copyBytes(inline, 16 * i + 4, target, startOf(offsets, i), size);
    else copyBytes(buffers[words[4 * i + 2]!]!, words[4 * i + 3]!, target, startOf(offsets, i), size);
  }
  return { offsets, values };
}

/** Whether all bytes are UTF-8, and no value starts inside a character. */
function isText({ offsets, values }: Bytes, length: number): boolean {
  if (isAscii(values)) return true;
  for (let i = 0; i < length; i++) if (isContinuation(values[startOf(offsets, i)] ?? 0)) return false;
  return isUtf8(values);
}

/** Throws for a value that is not UTF-8, and drops the bytes of null slots, which may be anything. */
function validTextOnly({ offsets, values }: Bytes, type: DataType, valid: Mask, length: number): Bytes {
  const kept = { offsets: new Int32Array(length + 1), values: new Uint8Array(values.length) };
  for (let i = 0; i < length; i++) {
    const text = values.subarray(offsets[i], isSet(valid, i) ? offsets[i + 1] : offsets[i]);
    if (!isUtf8(text)) throw misfitAt(i, type, new Uint8Array(text), "bytes that are not UTF-8");
    kept.values.set(text, kept.offsets[i]);
    kept.offsets[i + 1] = startOf(kept.offsets, i) + text.length;
  }
  return kept;
}
