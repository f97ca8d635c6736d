import { isArrowTable, type Table, type TypeMap } from "apache-arrow";
import { tableFromColumns, tableFromRows, tableFromTuples } from "./arrow/from-values.js";
import { fieldsFromArrow } from "./arrow/schema.js";
import type { SchemaFromArrow } from "./arrow/static.js";
import type { ValueTable } from "./arrow/value-table.js";
import { sourceDataset, type Dataset } from "./dataset.js";
import type { Raw } from "./model/basic.js";
import type { Fields } from "./schema/data-type.js";
import { fieldsFromSpec } from "./schema/declare.js";
import { DataError } from "./schema/errors.js";
import { refuseExtra } from "./schema/extra-arguments.js";
import type { Schema } from "./schema/schema.js";
import type { Final, Unknown } from "./schema/static.js";
import { valueText, type Input } from "./schema/value.js";

type ColumnsInput<S> = S extends Unknown
  ? Readonly<Record<string, Iterable<unknown>>>
  : { readonly [K in keyof S]: Iterable<Input<S[K]>> & object };

/** A static schema has no order, so a cell of a tuple may be a value of any column. */
type Cell<S> = S extends Unknown ? unknown : Input<S[keyof S]>;

/** A dataset of row objects. They are checked and copied at once; properties outside the schema are left out. */
export function fromRows<S>(rows: Iterable<NoInfer<Input<S>>>, schema: Schema<S>): Dataset<Raw, S> {
  refuseExtra("fromRows", fromRows, arguments);
  return fromValues("fromRows", rows, schema, tableFromRows);
}

/** A dataset of one array, or typed array, for each column. They are checked and copied at once. */
export function fromColumns<S>(columns: NoInfer<ColumnsInput<S>>, schema: Schema<S>): Dataset<Raw, S> {
  refuseExtra("fromColumns", fromColumns, arguments);
  return fromValues("fromColumns", columns, schema, tableFromColumns);
}

/** A dataset of arrays that hold one value for each column, in the schema's order. They are checked and copied at once. */
export function fromTuples<S>(tuples: Iterable<readonly NoInfer<Cell<S>>[]>, schema: Schema<S>): Dataset<Raw, S> {
  refuseExtra("fromTuples", fromTuples, arguments);
  return fromValues("fromTuples", tuples, schema, tableFromTuples);
}

/**
 * A dataset over an Arrow table, which is not copied. An action checks the columns that it reads. Without a schema
 * the dataset has all of the table's columns, nullable.
 */
export function fromArrow<Columns extends TypeMap, S = SchemaFromArrow<Columns>>(
  table: Table<Columns>,
  schema?: Schema<S>,
): Dataset<Raw, Final<S>> {
  refuseExtra("fromArrow", fromArrow, arguments);
  const label = "fromArrow";
  if (!isArrowTable(table)) {
    const expected = "a Table of apache-arrow";
    throw new DataError(`expected ${expected}, found ${valueText(table)}`, { source: label, value: table, expected });
  }
  const fields = schema === undefined ? fieldsFromArrow(label, table.schema) : fieldsFromSpec(label, schema);
  return sourceDataset(label, { kind: "arrow", fields, table, label, trusted: false });
}

function fromValues<S>(
  label: string,
  values: unknown,
  schema: Schema<S>,
  build: (label: string, values: unknown, fields: Fields) => ValueTable,
): Dataset<Raw, S> {
  return sourceDataset<S>(label, build(label, values, fieldsFromSpec(label, schema)).source(label));
}
