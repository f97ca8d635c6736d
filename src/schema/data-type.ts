export const integers = ["int8", "int16", "int32", "int64"] as const;
export const floats = ["float32", "float64"] as const;
export const primitives = ["boolean", "string", "binary", ...integers, ...floats, "date", "timestamp"] as const;

export type Integer = (typeof integers)[number];
export type Float = (typeof floats)[number];
export type Primitive = (typeof primitives)[number];

/** The run-time form of a column's type. */
export type DataType = PrimitiveType | DecimalType | ListType | MapType | StructType;
export type Kind = DataType["kind"];

export interface PrimitiveType {
  readonly kind: Primitive;
  readonly nullable: boolean;
}

export interface DecimalType {
  readonly kind: "decimal";
  readonly precision: number;
  readonly scale: number;
  readonly nullable: boolean;
}

export interface ListType {
  readonly kind: "list";
  readonly item: DataType;
  readonly nullable: boolean;
}

export interface MapType {
  readonly kind: "map";
  /** A scalar, never nullable. */
  readonly key: DataType;
  readonly value: DataType;
  readonly nullable: boolean;
}

export interface StructType {
  readonly kind: "struct";
  readonly fields: Fields;
  readonly nullable: boolean;
}

export interface Field {
  readonly name: string;
  readonly type: DataType;
}

/** A list, because objects reorder keys such as "2024". */
export type Fields = readonly Field[];

export const primitive = (kind: Primitive, nullable = false): PrimitiveType => ({ kind, nullable });
export const structOf = (fields: Fields, nullable = false): StructType => ({ kind: "struct", fields, nullable });
export const listOf = (item: DataType, nullable = false): ListType => ({ kind: "list", item, nullable });

export const decimalOf = (precision: number, scale: number, nullable = false): DecimalType => ({
  kind: "decimal",
  precision,
  scale,
  nullable,
});

/** Arrow and DuckDB both store a map as a list of these. */
export const entryOf = ({ key, value }: Pick<MapType, "key" | "value">): StructType =>
  structOf([
    { name: "key", type: key },
    { name: "value", type: value },
  ]);

export const withNullable = <T extends DataType>(type: T, nullable: boolean): T =>
  type.nullable === nullable ? type : { ...type, nullable };

export const orNull = <T extends DataType>(type: T, nullable = true): T => (nullable ? withNullable(type, true) : type);

export const isPrimitiveName = (name: unknown): name is Primitive => primitives.some((known) => known === name);
export const isInteger = ({ kind }: DataType): boolean => integers.some((known) => known === kind);
export const isFloat = ({ kind }: DataType): boolean => kind === "float32" || kind === "float64";
export const isNumeric = (type: DataType): boolean => isInteger(type) || isFloat(type) || type.kind === "decimal";
export const isTime = ({ kind }: DataType): boolean => kind === "date" || kind === "timestamp";
export const isScalar = ({ kind }: DataType): boolean => kind !== "list" && kind !== "map" && kind !== "struct";

export const fieldNamed = (fields: Fields, name: string): Field | undefined =>
  fields.find((field) => field.name === name);

/** The field or the attribute of a name that an earlier check has found. */
export function existing<T extends { readonly name: string }>(items: readonly T[], name: string): T {
  const found = items.find((item) => item.name === name);
  if (!found) throw new TypeError(`No field '${name}'`);
  return found;
}

export const namesOf = (fields: Fields): string[] => fields.map((field) => field.name);

/** Equal as the compiler sees it: nullability counts at every depth, the order of a struct's fields does not. */
export function sameType(a: DataType, b: DataType): boolean {
  if (a.nullable !== b.nullable) return false;
  if (a.kind === "decimal" && b.kind === "decimal") return a.precision === b.precision && a.scale === b.scale;
  if (a.kind === "list" && b.kind === "list") return sameType(a.item, b.item);
  if (a.kind === "map" && b.kind === "map") return sameType(a.key, b.key) && sameType(a.value, b.value);
  if (a.kind !== "struct" || b.kind !== "struct") return a.kind === b.kind;
  const isInB = ({ name, type }: Field) => b.fields.some((other) => other.name === name && sameType(type, other.type));
  return a.fields.length === b.fields.length && a.fields.every(isInB);
}

/** The type on one line: `list<int32 | null>`, `{ a: string } | null`. */
export const typeText = (type: DataType): string =>
  formatType(type, ({ fields }) => `{ ${fields.map((field) => `${field.name}: ${typeText(field.type)}`).join(", ")} }`);

/** The twin of `TypeName`, for sentences that the compiler gives too: a struct is just "struct". */
export const typeName = (type: DataType): string => formatType(type, () => "struct");

export const nonNullName = (type: DataType): string => typeName(withNullable(type, false));

function formatType(type: DataType, formatStruct: (type: StructType) => string): string {
  if (type.nullable) return `${formatType(withNullable(type, false), formatStruct)} | null`;
  switch (type.kind) {
    case "decimal":
      return `decimal(${type.precision}, ${type.scale})`;
    case "list":
      return `list<${formatType(type.item, formatStruct)}>`;
    case "map":
      return `map<${formatType(type.key, formatStruct)}, ${formatType(type.value, formatStruct)}>`;
    case "struct":
      return formatStruct(type);
    default:
      return type.kind;
  }
}
