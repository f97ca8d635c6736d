import * as Arrow from "apache-arrow";
import { Type } from "apache-arrow/fb/type";
import { arrowTypeText } from "../../arrow/schema.js";
import { limits, nestedTooDeeply } from "../../schema/limits.js";
import type { Table } from "./flatbuffer.js";
import { damage, Refusal } from "./refusal.js";

/** A type that apache-arrow lacks. No column can hold it, but the other columns of its file can be read. */
export class UnsupportedType extends Arrow.DataType {
  constructor(
    private readonly name: string,
    readonly bufferCount: number,
    override readonly children: Arrow.Field[],
  ) {
    super(Arrow.Type.NONE);
  }

  override toString(): string {
    return this.name;
  }
}

/** The type of the values of each dictionary, by its id. */
type Dictionaries = Map<number, Arrow.DataType>;

export function decodeSchema(table: Table): Arrow.Schema {
  if (table.integer(0, 2) !== 0) {
    throw new Refusal(
      "big-endian Arrow data is not supported: read it with pyarrow and write it again, which converts it",
    );
  }
  checkCustomMetadata(table, 2);
  const dictionaries: Dictionaries = new Map();
  return new Arrow.Schema(table.tables(1).map((field) => decodeField(field, dictionaries, 0)));
}

const columnsText = ({ fields }: Arrow.Schema) =>
  JSON.stringify(fields.map(({ name, type }) => [name, arrowTypeText(type)]));

export const haveSameColumns = (a: Arrow.Schema, b: Arrow.Schema): boolean => columnsText(a) === columnsText(b);

/** Only checks that the keys and values lie within the buffer: nothing uses them. */
export function checkCustomMetadata(table: Table, slot: number): void {
  for (const pair of table.tables(slot)) for (const part of [0, 1]) pair.bytes(part);
}

function decodeField(table: Table, dictionaries: Dictionaries, depth: number, parentKind?: Type): Arrow.Field {
  if (depth > limits.nesting) throw new Refusal(nestedTooDeeply);
  checkCustomMetadata(table, 6);
  const kind: Type = table.integer(2, 1);
  // A map and the struct of its entries are one level.
  const childDepth = parentKind === Type.Map && kind === Type.Struct_ ? depth : depth + 1;
  const children = table.tables(5).map((child) => decodeField(child, dictionaries, childDepth, kind));
  const type = decodeType(kind, table.table(3), children);
  if ((type.children?.length ?? 0) !== children.length) throw invalidType();
  const encoding = table.table(4);
  return new Arrow.Field(table.text(0), encoding ? dictionaryOf(type, encoding, dictionaries) : type, table.flag(1));
}

function dictionaryOf(type: Arrow.DataType, encoding: Table, dictionaries: Dictionaries): Arrow.Dictionary {
  const id = encoding.integer(0, 8);
  const values = dictionaries.get(id) ?? type;
  if (arrowTypeText(values) !== arrowTypeText(type)) throw damage("two dictionaries have the same id");
  dictionaries.set(id, values);
  const keys = encoding.table(1);
  return new Arrow.Dictionary(values, keys ? (integerType(keys) as Arrow.Int32) : new Arrow.Int32(), id);
}

const invalidType = () => damage("its schema has an invalid type");

function oneOf<T extends number>(value: number, ...allowed: T[]): T {
  const found = allowed.find((other) => other === value);
  if (found === undefined) throw invalidType();
  return found;
}

function atLeast(least: number, value: number): number {
  if (value < least) throw invalidType();
  return value;
}

const integerType = (table: Table) => new Arrow.Int(table.flag(1), oneOf(table.integer(0, 4), 8, 16, 32, 64));

const plainTypes: Partial<Record<Type, new () => Arrow.DataType>> = {
  [Type.Null]: Arrow.Null,
  [Type.Bool]: Arrow.Bool,
  [Type.Binary]: Arrow.Binary,
  [Type.LargeBinary]: Arrow.LargeBinary,
  [Type.BinaryView]: Arrow.BinaryView,
  [Type.Utf8]: Arrow.Utf8,
  [Type.LargeUtf8]: Arrow.LargeUtf8,
  [Type.Utf8View]: Arrow.Utf8View,
};

function decodeType(kind: Type, table: Table | undefined, children: Arrow.Field[]): Arrow.DataType {
  const Plain = plainTypes[kind];
  if (Plain) return new Plain();
  if (kind === Type.Struct_) return new Arrow.Struct(children);
  const [child] = children;
  if (kind === Type.List && child) return new Arrow.List(child);
  if (kind === Type.LargeList && child) return new Arrow.LargeList(child);
  if (!table) throw invalidType();
  const unit = (fallback: number) => oneOf(table.integer(0, 2, fallback), 0, 1, 2, 3);
  switch (kind) {
    case Type.Int:
      return integerType(table);
    case Type.FloatingPoint:
      return new Arrow.Float(oneOf(table.integer(0, 2), 0, 1, 2));
    case Type.Decimal: {
      const bits = oneOf(table.integer(2, 4, 128), 32, 64, 128, 256);
      return new Arrow.Decimal(table.integer(1, 4), atLeast(1, table.integer(0, 4)), bits);
    }
    case Type.Date:
      return new Arrow.Date_(oneOf(table.integer(0, 2, 1), 0, 1));
    case Type.Time:
      return new Arrow.Time(unit(1), oneOf(table.integer(1, 4, 32), 32, 64));
    case Type.Timestamp:
      return new Arrow.Timestamp(unit(0), table.text(1) || null);
    case Type.Duration:
      return new Arrow.Duration(unit(1));
    case Type.Interval:
      return new Arrow.Interval(oneOf(table.integer(0, 2), 0, 1, 2));
    case Type.FixedSizeBinary:
      return new Arrow.FixedSizeBinary(atLeast(0, table.integer(0, 4)));
    case Type.FixedSizeList:
      if (!child) throw invalidType();
      return new Arrow.FixedSizeList(atLeast(0, table.integer(0, 4)), child);
    case Type.Map:
      if (!child || !Arrow.DataType.isStruct(child.type) || child.type.children.length !== 2) throw invalidType();
      return new Arrow.Map_(child);
    case Type.Union: {
      const ids = table.items(1, 4, (at) => table.buffer.signed(at, 4));
      return new Arrow.Union(oneOf(table.integer(0, 2), 0, 1), ids, children);
    }
    case Type.ListView:
    case Type.LargeListView:
      return new UnsupportedType(Type[kind], 3, children);
    case Type.RunEndEncoded:
      return new UnsupportedType(Type[kind], 0, children);
    default:
      throw invalidType();
  }
}
