import { BufferType, Data, RecordBatch, Struct, Table, type Schema } from "apache-arrow";
import { entryOf, type DataType, type Field, type Fields, type ListType, type MapType } from "../schema/data-type.js";
import { firstClear, newBitmap, type Mask } from "./bitmap.js";
import { arrowSchema, arrowType } from "./schema.js";

/** Columns of one length, in the Arrow types of results. It is much cheaper to make than a `RecordBatch`. */
export interface Batch {
  readonly length: number;
  readonly columns: readonly Data[];
}

/** Large enough to hide the cost of a batch, small enough to keep its temporary arrays in the cache. */
export const batchRows = 65_536;

export interface Buffers {
  readonly values?: ArrayBufferView | undefined;
  readonly offsets?: Int32Array | undefined;
  readonly children?: Data[] | undefined;
}

/** A column in the Arrow type of results. A non-null one has no bitmap, even below a null struct. */
export function columnOf(type: DataType, length: number, valid: Mask, { values, offsets, children }: Buffers): Data {
  const bitmap = type.nullable && firstClear(valid, undefined, length) >= 0 ? valid : undefined;
  const buffers = { [BufferType.OFFSET]: offsets, [BufferType.DATA]: values, [BufferType.VALIDITY]: bitmap ?? noBytes };
  return new Data(arrowType(type), 0, length, bitmap ? -1 : 0, buffers, children);
}

const noBytes = new Uint8Array(0);

/** A column in which no slot holds a value. */
export function blankColumn(type: DataType, length: number): Data {
  const blank = (buffers: Buffers) => columnOf(type, length, newBitmap(length), buffers);
  switch (type.kind) {
    case "boolean":
      return blank({ values: newBitmap(length) });
    case "string":
    case "binary":
      return blank({ offsets: new Int32Array(length + 1), values: noBytes });
    case "list":
    case "map":
      return blank({ offsets: new Int32Array(length + 1), children: [blankColumn(itemOf(type), 0)] });
    case "struct":
      return blank({ children: type.fields.map((field) => blankColumn(field.type, length)) });
    default:
      return blank({ values: fixedValues(type, new ArrayBuffer(length * byteWidth(type))) });
  }
}

export const emptyBatch = (fields: Fields): Batch => ({
  length: 0,
  columns: fields.map(({ type }) => blankColumn(type, 0)),
});

export const itemOf = (type: ListType | MapType): DataType => (type.kind === "list" ? type.item : entryOf(type));

/** The items of a list column, or the entries of a map column. */
export const itemColumn = ({ children }: Data): Data => children[0]!;

/** The fields of a struct column or of a batch, each with its column. */
export const fieldColumns = ({ children }: Data, fields: Fields): (Field & { readonly data: Data })[] =>
  fields.map(({ name, type }, index) => ({ name, type, data: children[index]! }));

/** The size of one value of a number, a decimal, a date or a timestamp. */
export const byteWidth = (type: DataType): number =>
  type.kind === "decimal" ? 16 : arrowType(type).ArrayType.BYTES_PER_ELEMENT;

/** `buffer` as the typed array that Arrow keeps for a type of fixed width. */
export const fixedValues = (type: DataType, buffer: ArrayBufferLike): ArrayBufferView =>
  new (arrowType(type).ArrayType)(buffer);

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** Wide integers as 32-bit words, the lowest first: loops over these are many times faster than over bigints. */
export function wordsOf(view: ArrayBufferView): Int32Array {
  if (view.byteOffset % 4 !== 0) return wordsOf(bytesOf(view).slice());
  return new Int32Array(view.buffer, view.byteOffset, Math.floor(view.byteLength / 4));
}

/** Exact up to 2^53, and the nearest double beyond. */
export const int64At = (words: Int32Array, index: number): number =>
  words[2 * index + 1]! * 2 ** 32 + (words[2 * index]! >>> 0);

export function setInt64(words: Int32Array, index: number, safeInteger: number): void {
  words[2 * index] = safeInteger;
  words[2 * index + 1] = Math.floor(safeInteger / 2 ** 32);
}

export function recordBatchOf(schema: Schema, { length, columns }: Batch): RecordBatch {
  return new RecordBatch(schema, new Data(new Struct(schema.fields), 0, length, 0, undefined, [...columns]));
}

export function tableOf(fields: Fields, batches: RecordBatch[]): Table {
  const schema = arrowSchema(fields);
  // Arrow's writers and getters expect at least one batch.
  return new Table(schema, batches.length > 0 ? batches : [recordBatchOf(schema, emptyBatch(fields))]);
}
