import * as duck from "@duckdb/node-api";
import type { DataType, DecimalType, Primitive } from "../../schema/data-type.js";

const primitiveTypes: Readonly<Record<Primitive, duck.DuckDBType>> = {
  boolean: duck.BOOLEAN,
  string: duck.VARCHAR,
  binary: duck.BLOB,
  int8: duck.TINYINT,
  int16: duck.SMALLINT,
  int32: duck.INTEGER,
  int64: duck.BIGINT,
  float32: duck.FLOAT,
  float64: duck.DOUBLE,
  date: duck.DATE,
  timestamp: duck.TIMESTAMP,
};

export function duckType(type: DataType): duck.DuckDBType {
  switch (type.kind) {
    case "decimal":
      return duck.DECIMAL(type.precision, type.scale);
    case "list":
      return duck.LIST(duckType(type.item));
    case "map":
      return duck.MAP(duckType(type.key), duckType(type.value));
    case "struct":
      return duck.STRUCT(Object.fromEntries(type.fields.map((field, index) => [`f${index}`, duckType(field.type)])));
    default:
      return primitiveTypes[type.kind];
  }
}

/** DuckDB keeps a decimal in the narrowest integer that holds its digits. */
export const decimalBytes = ({ precision }: DecimalType): number =>
  precision <= 4 ? 2 : precision <= 9 ? 4 : precision <= 18 ? 8 : 16;
