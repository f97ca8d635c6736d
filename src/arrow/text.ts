import { DataError } from "../schema/errors.js";
import type { Buffers } from "./layout.js";
import { BatchTooLarge, maxOffset, sizeOf, startOf } from "./offsets.js";
import { isAscii, isContinuation } from "./utf8.js";

// A native call costs as much as copying hundreds of bytes, so text is converted a whole column at a time.

const encoder = new TextEncoder();
// Without `ignoreBOM`, a value that starts with U+FEFF would lose that character.
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** V8 makes no string of more bytes than this, about 512 MiB. */
export const longestText = 2 ** 29 - 24;
const longestJoined = longestText >> 2;

export const textTooLong = (column: string | undefined): DataError =>
  new DataError(
    `a value is too long for a JavaScript string, which holds ${longestText} bytes: ` +
      "shorten it in the query, cast it to binary, or use toArrow or a writer",
    { column },
  );

/** Strings and nulls as UTF-8. Any other value, or a string with a lone surrogate, gives undefined. */
export function encodeText(values: readonly unknown[]): Buffers | undefined {
  const offsets = new Int32Array(values.length + 1);
  let units = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === "string") units += value.length;
    else if (value !== null && value !== undefined) return undefined;
    offsets[i + 1] = units;
  }
  // Text that is too long to join is encoded value by value, at the end.
  const joined = units <= longestJoined ? values.join("") : "";
  // This has room for all of the text only if it is ASCII, and then the offsets are right as they are.
  const head = new Uint8Array(joined.length);
  const { read, written } = encoder.encodeInto(joined, head);
  if (read === units) return { offsets, values: head };
  let end = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === "string") end += utf8Length(value);
    if (Number.isNaN(end)) return undefined;
    if (end > maxOffset) throw new BatchTooLarge();
    offsets[i + 1] = end;
  }
  const bytes = new Uint8Array(end);
  bytes.set(head.subarray(0, written));
  if (joined) encoder.encodeInto(joined.slice(read), bytes.subarray(written));
  else values.forEach((value, i) => typeof value === "string" && encoder.encodeInto(value, bytes.subarray(offsets[i])));
  return { offsets, values: bytes };
}

/** Node 20 and current browsers have this method of ES2024. */
type Text = string & { isWellFormed(): boolean };

/** Copies what `encodeText` would take, to `target` from `start` on. False if a value does not fit. */
export function copyTexts(
  values: readonly unknown[],
  nullable: boolean,
  target: (string | null)[],
  start: number,
): boolean {
  let units = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === "string") {
      target[start + i] = value;
      units += value.length;
    } else if (nullable && (value === null || value === undefined)) target[start + i] = null;
    else return false;
  }
  // This call is kept out of the loop above, so that there the processor can fetch many strings from memory at once.
  for (let i = start; i < start + values.length; i++)
    if ((target[i] as Text | null)?.isWellFormed() === false) return false;
  // A UTF-16 unit takes up to three bytes. One string, however long, stays below this limit.
  if (3 * units > maxOffset) throw new BatchTooLarge();
  return true;
}

/** NaN if the text has a lone surrogate. */
function utf8Length(text: string): number {
  let length = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80) continue;
    length += unit < 0x800 ? 1 : 2;
    if (unit >>> 11 !== 0x1b) continue;
    // A surrogate, from 0xd800 to 0xdfff. It has to be a high one, with a low one (0xdc00 and up) after it.
    if (unit >= 0xdc00 || text.charCodeAt(++i) >>> 10 !== 0x37) return NaN;
  }
  return length;
}

/** The text must be valid UTF-8, in null slots too. */
export function decodeText(values: Uint8Array, offsets: Int32Array, length: number, column?: string): unknown[] {
  const texts: unknown[] = Array(length);
  const first = startOf(offsets, 0);
  const bytes = values.subarray(first, offsets[length]);
  if (bytes.length <= longestJoined && isAscii(bytes)) {
    const joined = decoder.decode(bytes);
    for (let i = 0; i < length; i++)
      texts[i] = joined.slice(startOf(offsets, i) - first, startOf(offsets, i + 1) - first);
  } else if (bytes.length <= Math.min(longestJoined, longestCounted * length)) {
    const joined = decoder.decode(bytes);
    for (let i = 0, start = 0; i < length; i++) {
      texts[i] = joined.slice(start, (start += utf16Length(values, startOf(offsets, i), startOf(offsets, i + 1))));
    }
  } else {
    for (let i = 0; i < length; i++) {
      if (sizeOf(offsets, i) > longestText) throw textTooLong(column);
      texts[i] = decoder.decode(values.subarray(offsets[i], offsets[i + 1]));
    }
  }
  return texts;
}

/** Above this mean size, a call for each value is cheaper than counting its characters. */
const longestCounted = 32;

function utf16Length(bytes: Uint8Array, start: number, end: number): number {
  let units = 0;
  for (let at = start; at < end; at++) if (!isContinuation(bytes[at]!)) units += bytes[at]! >= 0xf0 ? 2 : 1;
  return units;
}
