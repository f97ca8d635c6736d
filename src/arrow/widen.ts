import { DataType as Arrow, type Data, type Vector } from "apache-arrow";
import { entryOf, orNull, typeText, type DataType, type ListType, type MapType } from "../schema/data-type.js";
import { cached } from "../schema/utilities.js";
import { bothSet, firstClear, isSet, newBitmap, setBit, sliceBits, validityOf, type Mask } from "./bitmap.js";
import { blankColumn, columnOf, itemColumn, type Buffers } from "./layout.js";
import { firstRepeatedKey } from "./map-keys.js";
import type { ChildMatch, Match } from "./match.js";
import { damaged, locatingMisfit, MisfitError, misfitAt } from "./misfit.js";
import { maxOffset, sizeOf, startOf } from "./offsets.js";
import { take, type Picks } from "./take.js";
import { rangesOf, widenBytes } from "./widen-bytes.js";
import { widenNumbers } from "./widen-numbers.js";

/**
 * A column in the Arrow type of results; throws `MisfitError`. Only slots that are set in `parentValid` count:
 * the others lie below a null, where Arrow allows anything.
 */
export function widen(data: Data, match: Match, parentValid?: Mask): Data {
  const { type } = match;
  const { length } = data;
  if (length === 0) return blankColumn(type, 0);
  const own = Arrow.isNull(data.type) ? newBitmap(length) : validityOf(data);
  if (own && own.length * 8 < length) throw damaged(0, type);
  const valid = bothSet(own, parentValid, length);
  if (Arrow.isDictionary(data.type)) return decodeDictionary(data, match, valid, parentValid);
  requireValues(type, own, parentValid, length);
  if (Arrow.isNull(data.type)) return blankColumn(type, length);
  return columnOf(type, length, valid, buffersOf(data, match, valid));
}

function requireValues(type: DataType, valid: Mask, parentValid: Mask, length: number): void {
  const slot = type.nullable ? -1 : firstClear(valid, parentValid, length);
  if (slot >= 0) throw new MisfitError(slot, typeText(type), null);
}

function buffersOf(data: Data, match: Match, valid: Mask): Buffers {
  const { type } = match;
  switch (type.kind) {
    case "boolean":
      if (data.values.length * 8 < data.offset + data.length) throw damaged(0, type);
      return { values: sliceBits(data.values, data.offset, data.length) };
    case "string":
    case "binary":
      return widenBytes(data, type, valid);
    case "list":
    case "map":
      return collections(data, type, match, valid);
    case "struct":
      return {
        children: type.fields.map((field, index) => {
          const child = match.children[index];
          if (!child) return blankColumn(field.type, data.length);
          return locatingMisfit(
            () => widen(childOf(data, child, 0, data.length), child, valid),
            (misfit) => (misfit.path = `.${field.name}${misfit.path}`),
          );
        }),
      };
    default:
      return { values: widenNumbers(data, type, valid) };
  }
}

export function childOf(parent: Data, { index, type }: ChildMatch, start: number, length: number): Data {
  const child = parent.children[index];
  if (!child || child.length < start + length) throw damaged(0, type);
  return child.length === length ? child : child.slice(start, length);
}

function collections(data: Data, type: ListType | MapType, match: Match, valid: Mask): Buffers {
  const { offsets, first } = rangesOf(data, type, data.children[0]?.length ?? 0);
  const count = startOf(offsets, data.length);
  const parentValid = valid && itemsOfValid(valid, offsets);
  const parent = type.kind === "map" ? itemColumn(data) : data;
  const children = locatingMisfit(
    () =>
      match.children.flatMap((child) =>
        child ? [widen(childOf(parent, child, first, count), child, parentValid)] : [],
      ),
    (misfit) => {
      const row = Math.max(offsets.findIndex((offset) => offset > misfit.slot) - 1, 0);
      misfit.path = `[${type.kind === "map" ? "entry " : ""}${misfit.slot - startOf(offsets, row)}]${misfit.path}`;
      misfit.slot = row;
    },
  );
  if (type.kind === "list") return { offsets, children };
  const repeated = firstRepeatedKey(children[0]!, type.key, offsets, valid);
  if (repeated >= 0) throw misfitAt(repeated, type, undefined, "a map that has a key twice");
  return { offsets, children: [columnOf(entryOf(type), count, undefined, { children })] };
}

/** Marks the items that belong to a list that is not null. */
function itemsOfValid(lists: Uint8Array, offsets: Int32Array): Mask {
  const length = offsets.length - 1;
  const nullsHaveItems = offsets.some((_, i) => i < length && sizeOf(offsets, i) > 0 && !isSet(lists, i));
  if (!nullsHaveItems) return undefined;
  const items = newBitmap(startOf(offsets, length));
  for (let i = 0; i < length; i++) {
    if (isSet(lists, i))
      for (let item = startOf(offsets, i); item < startOf(offsets, i + 1); item++) setBit(items, item);
  }
  return items;
}

function decodeDictionary(data: Data, match: Match, valid: Mask, parentValid: Mask): Data {
  const { length, dictionary } = data;
  if (!dictionary || data.values.length < length) throw damaged(0, match.type);
  const picks = picksOf(data.values.subarray(0, length), dictionary, match.type, valid);
  const entries = { ...match, type: orNull(match.type) };
  const chunks = wholeDictionary(dictionary, match, entries) ?? usedEntries(dictionary, entries, picks);
  const decoded = take(chunks, entries.type, picks);
  requireValues(match.type, validityOf(decoded), parentValid, length);
  const { values, valueOffsets: offsets, children } = decoded;
  return columnOf(match.type, length, validityOf(decoded), { values, offsets, children });
}

function picksOf(keys: Int32Array | BigInt64Array, dictionary: Vector, type: DataType, valid: Mask): Picks {
  // A key beyond 32 bits becomes negative, like any other that is damaged.
  const slots =
    keys.BYTES_PER_ELEMENT < 8
      ? new Int32Array(keys as Int32Array)
      : Int32Array.from(keys as BigInt64Array, (key) => (key > maxOffset || key < 0 ? -1 : Number(key)));
  const chunks = new Int32Array(slots.length);
  const size = dictionary.length;
  for (let i = 0; i < slots.length; i++) {
    if (!isSet(valid, i)) slots[i] = -1;
    else if (slots[i]! < 0 || slots[i]! >= size) throw damaged(i, type);
  }
  const starts = [0];
  for (const chunk of dictionary.data) starts.push(starts.at(-1)! + chunk.length);
  for (let i = 0; starts.length > 2 && i < slots.length; i++) {
    chunks[i] = lastNotAbove(starts, slots[i]!);
    slots[i]! -= starts[chunks[i]!]!;
  }
  return { chunks, slots };
}

function lastNotAbove(ascending: readonly number[], value: number): number {
  let [low, high] = [0, ascending.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (ascending[middle]! <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Batches share the chunks of their dictionary, even if it grows. With this cache a scan widens each chunk once. */
const widenedChunks = new WeakMap<Match, WeakMap<Data, Data>>();

/** Undefined if some entry does not fit. */
function wholeDictionary(dictionary: Vector, match: Match, entries: Match): Data[] | undefined {
  const known = cached(widenedChunks, match, () => new WeakMap());
  try {
    return dictionary.data.map((chunk) => cached(known, chunk, () => widen(chunk, entries)));
  } catch (error) {
    if (error instanceof MisfitError) return undefined;
    throw error;
  }
}

/** An entry that does not fit matters only if a row uses it. */
function usedEntries(dictionary: Vector, entries: Match, { chunks, slots }: Picks): Data[] {
  return dictionary.data.map((chunk, index) => {
    const used = newBitmap(chunk.length);
    slots.forEach((slot, i) => slot >= 0 && chunks[i] === index && setBit(used, slot));
    return locatingMisfit(
      () => widen(chunk, entries, used),
      (misfit) => (misfit.slot = slots.findIndex((slot, i) => slot === misfit.slot && chunks[i] === index)),
    );
  });
}
