import * as Arrow from "apache-arrow";
import {
  decimalOf,
  entryOf,
  isScalar,
  listOf,
  primitive,
  structOf,
  withNullable,
  type DataType,
  type Field,
  type Fields,
  type Primitive,
  type StructType,
} from "../schema/data-type.js";
import { maxPrecision } from "../schema/declare.js";
import { SchemaError, type Problem } from "../schema/errors.js";

export const primitiveTypes = {
  boolean: new Arrow.Bool(),
  string: new Arrow.Utf8(),
  binary: new Arrow.Binary(),
  int8: new Arrow.Int8(),
  int16: new Arrow.Int16(),
  int32: new Arrow.Int32(),
  int64: new Arrow.Int64(),
  float32: new Arrow.Float32(),
  float64: new Arrow.Float64(),
  date: new Arrow.DateDay(),
  timestamp: new Arrow.TimestampMicrosecond("UTC"),
} as const satisfies Record<Primitive, Arrow.DataType>;

/** The one Arrow type in which results hold `type`. */
export function arrowType(type: DataType): Arrow.DataType {
  switch (type.kind) {
    case "decimal":
      return new Arrow.Decimal(type.scale, type.precision, 128);
    case "list":
      return new Arrow.List(arrowField({ name: "item", type: type.item }));
    case "map":
      return new Arrow.Map_(new Arrow.Field("entries", arrowStruct(entryOf(type)), false));
    case "struct":
      return arrowStruct(type);
    default:
      return primitiveTypes[type.kind];
  }
}

export const arrowSchema = (fields: Fields): Arrow.Schema => new Arrow.Schema(fields.map(arrowField));

const arrowStruct = ({ fields }: StructType): Arrow.Struct => new Arrow.Struct(fields.map(arrowField));

const arrowField = ({ name, type }: Field): Arrow.Field => new Arrow.Field(name, arrowType(type), type.nullable);

/** The narrowest type that holds an Arrow type, nullable at every depth, or undefined if no column type does. */
export function typeFromArrow(type: Arrow.DataType): DataType | undefined {
  const { DataType: Is } = Arrow;
  if (Is.isDictionary(type)) return typeFromArrow(type.dictionary);
  if (Is.isDecimal(type)) {
    const { precision, scale } = type;
    const fits = precision <= maxPrecision && scale >= 0 && scale <= precision;
    return fits ? decimalOf(precision, scale, true) : undefined;
  }
  if (isArrowList(type)) {
    const [item] = childTypes(type).map(typeFromArrow);
    return item && listOf(item, true);
  }
  if (Is.isMap(type)) {
    const [key, value] = childTypes(type).flatMap(childTypes).map(typeFromArrow);
    if (!key || !value || !isScalar(key)) return undefined;
    return { kind: "map", key: withNullable(key, false), value, nullable: true };
  }
  if (Is.isStruct(type)) {
    const { fields, problems } = readFields(type.children);
    return problems.length === 0 && fields.length > 0 ? structOf(fields, true) : undefined;
  }
  const kind = primitiveKind(type);
  return kind && primitive(kind, true);
}

/** Every column of an Arrow schema, nullable at every depth. */
export function fieldsFromArrow(step: string, schema: Arrow.Schema): Fields {
  const { fields, problems } = readFields(schema.fields);
  if (problems.length > 0) throw new SchemaError(step, problems);
  return fields;
}

export const isArrowList = ({ typeId }: Arrow.DataType): boolean =>
  typeId === Arrow.Type.List || typeId === Arrow.Type.LargeList || typeId === Arrow.Type.FixedSizeList;

export const childTypes = (type: Arrow.DataType): Arrow.DataType[] => type.children.map((child) => child.type);

/** Every Arrow type has a `toString`, though its base class declares none. */
export const arrowTypeText = (type: { toString(): string }): string => type.toString();

function readFields(arrowFields: readonly Arrow.Field[]): { fields: Field[]; problems: Problem[] } {
  const fields: Field[] = [];
  const problems: Problem[] = [];
  const seen = new Set<string>();
  for (const { name, type: found } of arrowFields) {
    const type = typeFromArrow(found);
    if (type && !seen.has(name)) fields.push({ name, type });
    else {
      const reason = type ? "occurs twice" : `has the Arrow type ${arrowTypeText(found)}, which no column can hold`;
      problems.push({ message: `'${name}' ${reason}: pass a schema that leaves it out`, column: name });
    }
    seen.add(name);
  }
  return { fields, problems };
}

function primitiveKind(type: Arrow.DataType): Primitive | undefined {
  if (Arrow.DataType.isInt(type)) {
    const bits = type.isSigned ? type.bitWidth : type.bitWidth * 2;
    return bits === 8 ? "int8" : bits === 16 ? "int16" : bits === 32 ? "int32" : "int64";
  }
  if (Arrow.DataType.isFloat(type)) return type.precision === Arrow.Precision.DOUBLE ? "float64" : "float32";
  return kindsByTypeId[type.typeId];
}

const kindsByTypeId: Partial<Record<Arrow.Type, Primitive>> = {
  // A column of nothing but nulls fits any nullable type; without a schema it has to be given one.
  [Arrow.Type.Null]: "string",
  [Arrow.Type.Bool]: "boolean",
  [Arrow.Type.Utf8]: "string",
  [Arrow.Type.LargeUtf8]: "string",
  [Arrow.Type.Utf8View]: "string",
  [Arrow.Type.Binary]: "binary",
  [Arrow.Type.LargeBinary]: "binary",
  [Arrow.Type.BinaryView]: "binary",
  [Arrow.Type.FixedSizeBinary]: "binary",
  [Arrow.Type.Date]: "date",
  [Arrow.Type.Timestamp]: "timestamp",
};
