import native, { type Vector } from "@duckdb/node-bindings";
import type { Data } from "apache-arrow";
import { bothSet, copyBits, firstClear, isSet, newBitmap, setBit, sliceBits, type Mask } from "../../arrow/bitmap.js";
import { copyBytes, viewOf } from "../../arrow/copy-bytes.js";
import { byteWidth, columnOf, fixedValues, itemOf, type Buffers } from "../../arrow/layout.js";
import { BatchTooLarge, maxOffset } from "../../arrow/offsets.js";
import { firstBeyondDate } from "../../arrow/wide-values.js";
import { beyondDate } from "../../arrow/widen-numbers.js";
import { isTime, typeText, type DataType, type DecimalType } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { stringsOfWords } from "./strings.js";
import { decimalBytes } from "./types.js";

/** Some slots of a flat vector: `count` of them up to `end`, or those in `picks`, which all lie before `end`. */
export interface VectorSlice {
  readonly vector: Vector;
  readonly count: number;
  readonly end: number;
  readonly picks?: Int32Array | undefined;
}

/** The slices, one after the other, as a column in the Arrow type of results. `column` is its name in errors. */
export function readVectors(slices: readonly VectorSlice[], type: DataType, column: string, parentValid?: Mask): Data {
  const length = slices.reduce((sum, slice) => sum + slice.count, 0);
  const own = readValidity(slices, length);
  if (!type.nullable && firstClear(own, parentValid, length) >= 0) {
    const expected = typeText(type);
    throw new DataError(`expected ${expected}, found null`, { column, value: null, expected });
  }
  const valid = bothSet(own, parentValid, length);
  return columnOf(type, length, valid, readBuffers({ slices, length, valid }, type, column));
}

/** All slots of some slices, with their number and validity. */
interface Slots {
  readonly slices: readonly VectorSlice[];
  readonly length: number;
  readonly valid: Mask;
}

function readBuffers(slots: Slots, type: DataType, column: string): Buffers {
  const { slices, length, valid } = slots;
  switch (type.kind) {
    case "boolean": {
      const bytes = new Uint8Array(readData(slots, 1));
      const values = newBitmap(length);
      for (let i = 0; i < length; i++) if (bytes[i] !== 0) setBit(values, i);
      return { values };
    }
    case "string":
    case "binary":
      return stringsOfWords(new Int32Array(readData(slots, 16)), valid);
    case "decimal":
      return { values: fixedValues(type, readDecimals(slots, type)) };
    case "list":
    case "map":
      return readLists(slots, itemOf(type), column);
    case "struct":
      return {
        children: type.fields.map((field, index) => {
          const parts = slices.map((slice) => ({
            ...slice,
            vector: native.struct_vector_get_child(slice.vector, index),
          }));
          return readVectors(parts, field.type, `${column}.${field.name}`, valid);
        }),
      };
    default: {
      const values = fixedValues(type, readData(slots, byteWidth(type)));
      if (isTime(type) && firstBeyondDate(values, type, valid, length) >= 0) {
        throw new DataError(`expected ${type.kind}, found ${beyondDate}`, { column, expected: type.kind });
      }
      return { values };
    }
  }
}

function readValidity(slices: readonly VectorSlice[], length: number): Mask {
  const masks = slices.map(({ vector, count, end, picks }): Mask => {
    const bits: Uint8Array | null = count > 0 ? native.vector_get_validity(vector, Math.ceil(end / 64) * 8) : null;
    if (!bits) return undefined;
    if (!picks) return sliceBits(bits, end - count, count);
    const picked = newBitmap(count);
    for (let i = 0; i < count; i++) if (isSet(bits, picks[i]!)) setBit(picked, i);
    return picked;
  });
  if (masks.every((mask) => mask === undefined)) return undefined;
  const valid = newBitmap(length);
  let at = 0;
  slices.forEach(({ count }, index) => {
    copyBits(masks[index], count, valid, at);
    at += count;
  });
  return valid;
}

/** `width` bytes for each slot. Null slots are zeroed: DuckDB leaves in them whatever was in memory. */
function readData({ slices, length, valid }: Slots, width: number): ArrayBuffer {
  const bytes = new Uint8Array(length * width);
  let at = 0;
  for (const { vector, count, end, picks } of slices) {
    if (count === 0) continue;
    const source = native.vector_get_data(vector, end * width);
    if (picks) {
      const [from, to] = [viewOf(source), viewOf(bytes)];
      for (let i = 0; i < count; i++) copyBytes(from, picks[i]! * width, to, at + i * width, width);
    } else bytes.set(count === end ? source : source.subarray((end - count) * width), at);
    at += count * width;
  }
  for (let i = 0; valid && i < length; i++) {
    if (!isSet(valid, i)) for (let byte = i * width; byte < (i + 1) * width; byte++) bytes[byte] = 0;
  }
  return bytes.buffer;
}

function readDecimals(slots: Slots, type: DecimalType): ArrayBuffer {
  const width = decimalBytes(type);
  const stored = readData(slots, width);
  if (width === 16) return stored;
  const narrow = width === 2 ? new Int32Array(new Int16Array(stored)) : new Int32Array(stored);
  const words = new Int32Array(4 * slots.length);
  for (let i = 0; i < slots.length; i++) {
    const low = narrow[width === 8 ? 2 * i : i]!;
    const high = width === 8 ? narrow[2 * i + 1]! : low >> 31;
    words[4 * i] = low;
    words[4 * i + 1] = high;
    words[4 * i + 2] = words[4 * i + 3] = high >> 31;
  }
  return words.buffer;
}

/** An entry is an offset and a length. Entries may skip, share or reorder items, which Arrow's offsets cannot. */
function readLists(slots: Slots, item: DataType, column: string): Buffers {
  const entries = new Uint32Array(readData(slots, 16));
  const firstItem = (list: number) => entries[4 * list]!;
  const itemCount = (list: number) => entries[4 * list + 2]!;
  const offsets = new Int32Array(slots.length + 1);
  let [first, total] = [0, 0];
  const items = slots.slices.map(({ vector, count: lists }): VectorSlice => {
    const last = first + lists;
    let [count, end, adjacent] = [0, 0, true];
    for (let i = first; i < last; i++) {
      const size = itemCount(i);
      if ((total += size) > maxOffset) throw new BatchTooLarge();
      offsets[i + 1] = total;
      if (size === 0) continue;
      adjacent &&= count === 0 || firstItem(i) === end;
      end = Math.max(end, firstItem(i) + size);
      count += size;
    }
    const picks = adjacent ? undefined : new Int32Array(count);
    for (let i = first, at = 0; picks && i < last; i++) {
      for (let nth = 0; nth < itemCount(i); nth++) picks[at++] = firstItem(i) + nth;
    }
    first = last;
    return { vector: native.list_vector_get_child(vector), count, end, picks };
  });
  return { offsets, children: [readVectors(items, item, `${column}[]`)] };
}
