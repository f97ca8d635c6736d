// Schemas
export { decimal, list, map, nullable } from "./schema/declare.js";
export type { Declared, RowOf, Schema, SchemaOf } from "./schema/schema.js";
export { schema } from "./schema/schema.js";
export type { Decimal, List, MapOf, OtherColumns, Unknown } from "./schema/static.js";

// Models
export { Json, Raw, Relation } from "./model/basic.js";
export { violations, type Conforms, type Violations } from "./model/conform.js";
export { defineModel, type CustomModel } from "./model/custom.js";
export { Graph } from "./model/graph.js";
export type { Model, ModelOf } from "./model/model.js";

// Datasets
export type { Dataset } from "./dataset.js";
export { inferSchema, readArrow, readCsv, readJson, readParquet } from "./from-files.js";
export { fromArrow, fromColumns, fromRows, fromTuples } from "./from-memory.js";
export type { Grouped } from "./grouped.js";
export { operator } from "./operator.js";
export { across } from "./ops/across.js";
export { named, ofType, type Selector } from "./schema/selector.js";
export type { Operator } from "./ops/operator/operator.js";
export type { CsvOptions } from "./formats/csv/options.js";
export type { JsonOptions } from "./formats/json/options.js";

// Columns
export type { Column, Columns } from "./expr/column-types.js";
export { and, or } from "./expr/functions/connectives.js";
export { count } from "./expr/functions/count.js";
export { col } from "./expr/functions/col.js";
export { lit } from "./expr/functions/literal.js";
export { udf } from "./expr/functions/udf.js";
export { coalesce, greatest, least } from "./expr/functions/choices.js";
export { array, struct } from "./expr/functions/collections/making.js";
export { cumeDist, denseRank, ntile, percentRank, rank, rowNumber } from "./expr/functions/ranks.js";
export { sql } from "./expr/functions/sql.js";
export { concat } from "./expr/functions/strings/making.js";
export { fromEpoch, makeDate } from "./expr/functions/times/making.js";
export { when } from "./expr/functions/when.js";
export type { DateUnit, TimeUnit } from "./expr/functions/times/arithmetic.js";

// These can show in an inferred type, so users' declaration files must be able to name them.
export type {
  AnyColumn,
  BinaryColumn,
  BooleanColumn,
  DateColumn,
  DecimalColumn,
  ListColumn,
  MapColumn,
  NumberColumn,
  StringColumn,
  StructColumn,
  StructMethods,
  TimestampColumn,
} from "./expr/column-types.js";
export type { ColumnName } from "./expr/functions/col.js";
export type { Expression } from "./expr/expression.js";
export type { SqlTag } from "./expr/functions/sql.js";
export type { Branches } from "./expr/functions/when.js";
export type { SortOrder } from "./expr/sort-order.js";

// Engines and errors
export { duckdb } from "./engine/duckdb/engine.js";
export type { ActionOptions, Engine } from "./engine/engine.js";
export { DataError, EngineError, SchemaError, type Problem } from "./schema/errors.js";
