import { Data, DataType, MetadataVersion, Type, Vector, type Dictionary } from "apache-arrow";
import { childTypes } from "../../arrow/schema.js";
import { decompressBuffer } from "./compression.js";
import type { BatchLayout } from "./message.js";
import { damage } from "./refusal.js";
import { UnsupportedType } from "./schema.js";

/**
 * The columns in the body of a batch. Each buffer is long enough for its rows. What the buffers hold, such as offsets,
 * dictionary indexes and UTF-8, is checked by `widen`, for the columns that are read.
 */
export function decodeColumns(
  types: readonly DataType[],
  batch: BatchLayout,
  body: Uint8Array,
  dictionaries: ReadonlyMap<number, Vector>,
): Data[] {
  const cursor = new BatchCursor(batch, body);
  const columns = types.map((type) => decodeColumn(type, cursor, dictionaries));
  cursor.finish();
  if (columns.some(({ length }) => length !== batch.length)) throw damage("a batch and its columns differ in length");
  return columns;
}

const mismatch = () => damage("a batch does not match the schema");

interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

/** Hands out the nodes and buffers of a batch in their order. */
class BatchCursor {
  readonly #taken = { nodes: 0, buffers: 0, variadicCounts: 0 };

  constructor(
    readonly batch: BatchLayout,
    private readonly body: Uint8Array,
  ) {}

  next<Key extends "nodes" | "buffers" | "variadicCounts">(key: Key): BatchLayout[Key][number] {
    const part = this.batch[key][this.#taken[key]++];
    if (part === undefined) throw mismatch();
    return part;
  }

  /** The next buffer, decompressed. `needed` is the number of bytes that the rows take up, if that is known. */
  bytes(needed?: number): Uint8Array {
    const { start, end } = this.next("buffers");
    const stored = start === end ? new Uint8Array(0) : this.body.subarray(start, end);
    return this.batch.codec ? decompressBuffer(stored, this.batch.codec, needed) : stored;
  }

  array<T>(Array: ArrayType<T>, length: number, bytes = this.bytes(length * Array.BYTES_PER_ELEMENT)): T {
    if (length < 0 || bytes.length < length * Array.BYTES_PER_ELEMENT)
      throw damage("a buffer is too short for its rows");
    return new Array(bytes.buffer, bytes.byteOffset, length);
  }

  finish(): void {
    const { nodes, buffers } = this.#taken;
    if (nodes < this.batch.nodes.length || buffers < this.batch.buffers.length) throw mismatch();
  }
}

function decodeColumn(type: DataType, cursor: BatchCursor, dictionaries: ReadonlyMap<number, Vector>): Data {
  const { length, nullCount } = cursor.next("nodes");
  if (type.typeId === Type.Null) return new Data(type, 0, length, length);
  const children = () => childTypes(type).map((child) => decodeColumn(child, cursor, dictionaries));
  const unreadable = unreadableBuffers(type, cursor.batch.version);
  if (unreadable !== undefined) {
    for (let i = 0; i < unreadable; i++) cursor.next("buffers");
    return new Data(type, 0, length, 0, undefined, children());
  }

  const bitmapBytes = Math.ceil(length / 8);
  const stored = cursor.bytes(bitmapBytes);
  const bitmap = cursor.array(Uint8Array, stored.length > 0 ? bitmapBytes : 0, stored);
  const data = new Data(type, 0, length, -1, [undefined, undefined, bitmap]);
  if (nullCount !== -1 && nullCount !== data.nullCount) throw damage("a column has more or fewer nulls than it states");
  // A column without rows may have no offsets at all.
  const offsets = () => cursor.array<Int32Array | BigInt64Array>(type.OffsetArrayType, length && length + 1);
  switch (type.typeId) {
    case Type.Struct:
    case Type.FixedSizeList:
      return Object.assign(data, { children: children() });
    case Type.List:
    case Type.LargeList:
    case Type.Map:
      return Object.assign(data, { valueOffsets: offsets(), children: children() });
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Binary:
    case Type.LargeBinary: {
      const valueOffsets = offsets();
      return Object.assign(data, { valueOffsets, values: cursor.array(Uint8Array, Number(valueOffsets[length] ?? 0)) });
    }
    case Type.Utf8View:
    case Type.BinaryView: {
      const values = cursor.array(Uint8Array, length * data.stride);
      const variadicBuffers: Uint8Array[] = [];
      for (let left = cursor.next("variadicCounts"); left > 0; left--) variadicBuffers.push(cursor.bytes());
      return Object.assign(data, { values, variadicBuffers });
    }
    case Type.Bool: {
      // Earlier releases of apache-arrow wrote no values for a column of nothing but nulls.
      const bits = cursor.bytes(bitmapBytes);
      const values = cursor.array(Uint8Array, bitmapBytes, nullCount === length ? bitmap : bits);
      return Object.assign(data, { values });
    }
    case Type.Dictionary: {
      const { id, indices, dictionary: entries } = type as Dictionary;
      // A column of nothing but nulls may come before its dictionary.
      const dictionary = dictionaries.get(id) ?? new Vector([new Data(entries, 0, 0, 0)]);
      return Object.assign(data, { values: cursor.array<unknown>(indices.ArrayType, length), dictionary });
    }
    default:
      return Object.assign(data, { values: cursor.array(type.ArrayType, length * data.stride) });
  }
}

/** The number of buffers to skip for a union or an `UnsupportedType`, which no column can hold. Else undefined. */
function unreadableBuffers(type: DataType, version: MetadataVersion): number | undefined {
  if (type instanceof UnsupportedType) return type.bufferCount;
  if (!DataType.isUnion(type)) return undefined;
  return (version < MetadataVersion.V5 ? 1 : 0) + (DataType.isDenseUnion(type) ? 2 : 1);
}
