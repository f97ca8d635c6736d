import type { Data } from "apache-arrow";
import type { DataType } from "../schema/data-type.js";
import { isSet, newBitmap, setBit, sliceBits, validityOf, type Mask } from "./bitmap.js";
import { copyBytes, viewOf } from "./copy-bytes.js";
import { byteWidth, columnOf, fixedValues, itemOf, type Buffers } from "./layout.js";
import { BatchTooLarge, maxOffset, sizeOf, startOf } from "./offsets.js";

/** Slot `i` of the result is slot `slots[i]` of chunk `chunks[i]`, or null where that slot is -1. */
export interface Picks {
  readonly chunks: Int32Array;
  readonly slots: Int32Array;
}

/** Picks slots from columns in the Arrow type of results. */
export function take(from: readonly Data[], type: DataType, picks: Picks): Data {
  return columnOf(type, picks.slots.length, takeValidity(from, picks), takeBuffers(from, type, picks));
}

function takeValidity(from: readonly Data[], picks: Picks): Mask {
  const masks = from.map(validityOf);
  return masks.every((mask) => mask === undefined) && !picks.slots.includes(-1) ? undefined : takeBits(masks, picks);
}

function takeBits(masks: readonly Mask[], { chunks, slots }: Picks): Uint8Array {
  const bits = newBitmap(slots.length);
  for (let i = 0; i < slots.length; i++) if (slots[i]! >= 0 && isSet(masks[chunks[i]!], slots[i]!)) setBit(bits, i);
  return bits;
}

function takeBuffers(from: readonly Data[], type: DataType, picks: Picks): Buffers {
  const { chunks, slots } = picks;
  const childrenAt = (index: number) => from.map((data) => data.children[index]!);
  switch (type.kind) {
    case "boolean": {
      const bits = from.map((data) => sliceBits(data.values, data.offset, data.length));
      return { values: takeBits(bits, picks) };
    }
    case "string":
    case "binary":
      return takeBytes(from, picks);
    case "list":
    case "map": {
      const { starts, offsets, total } = takeRanges(from, picks);
      const items = { chunks: new Int32Array(total), slots: new Int32Array(total) };
      for (let i = 0, item = 0; i < slots.length; i++) {
        items.chunks.fill(chunks[i]!, offsets[i], offsets[i + 1]);
        for (let nth = 0; nth < sizeOf(offsets, i); nth++) items.slots[item++] = startOf(starts, i) + nth;
      }
      return { offsets, children: [take(childrenAt(0), itemOf(type), items)] };
    }
    case "struct":
      return { children: type.fields.map((field, index) => take(childrenAt(index), field.type, picks)) };
    default: {
      const width = byteWidth(type);
      const sources = from.map((data) => viewOf(data.values));
      const bytes = new DataView(new ArrayBuffer(slots.length * width));
      for (let i = 0; i < slots.length; i++) {
        if (slots[i]! >= 0) copyBytes(sources[chunks[i]!]!, slots[i]! * width, bytes, i * width, width);
      }
      return { values: fixedValues(type, bytes.buffer) };
    }
  }
}

function takeBytes(from: readonly Data[], picks: Picks): Buffers {
  const { chunks } = picks;
  const { starts, offsets, total } = takeRanges(from, picks);
  const sources = from.map((data) => viewOf(data.values));
  const values = new Uint8Array(total);
  const target = viewOf(values);
  for (let i = 0; i < starts.length; i++) {
    copyBytes(sources[chunks[i]!]!, startOf(starts, i), target, startOf(offsets, i), sizeOf(offsets, i));
  }
  return { offsets, values };
}

/** Where the bytes or items of each picked slot start in its chunk, and their offsets in the result. */
function takeRanges(from: readonly Data[], { chunks, slots }: Picks) {
  const sources = from.map((data): Int32Array => data.valueOffsets);
  const starts = new Int32Array(slots.length);
  const offsets = new Int32Array(slots.length + 1);
  for (let i = 0, end = 0; i < slots.length; i++) {
    const slot = slots[i]!;
    if (slot >= 0) {
      const source = sources[chunks[i]!]!;
      starts[i] = startOf(source, slot);
      end += sizeOf(source, slot);
      if (end > maxOffset) throw new BatchTooLarge();
    }
    offsets[i + 1] = end;
  }
  return { starts, offsets, total: startOf(offsets, slots.length) };
}
