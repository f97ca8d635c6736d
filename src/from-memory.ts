import { isArrowTable, type Table, type TypeMap } from "apache-arrow";
import { tableFromColumns, tableFromNamedTuples, tableFromRows, tableFromTuples } from "./arrow/from-values.js";
import { fieldsFromArrow } from "./arrow/schema.js";
import type { SchemaFromArrow } from "./arrow/static.js";
import type {
  CheckedInferred,
  ColumnsFor,
  InferredSchema,
  InferTuples,
  NamesProblem,
  RowsFor,
  TuplesFor,
} from "./arrow/value-arguments.js";
import type { ValueTable } from "./arrow/value-table.js";
import { sourceDataset, type Dataset } from "./dataset.js";
import type { Raw } from "./model/basic.js";
import { fieldsFromSpec } from "./schema/declare.js";
import { DataError } from "./schema/errors.js";
import { refuseExtra } from "./schema/extra-arguments.js";
import type { InferColumns, InferRows } from "./schema/infer.js";
import type { Schema } from "./schema/schema.js";
import type { Checked, Final, IsAny } from "./schema/static.js";
import { valueText } from "./schema/value.js";

// These tests see whether there is a schema without looking at `S`, so that a call with a generic `S` has its type.

/** `Rest` has the arguments after the values. */
type IfSchema<Rest extends unknown[], Then, Else> = Rest["length"] extends 0 ? Else : Then;

/** `Fields` is inferred from a schema only. */
type IfNames<Fields, Names, Then, Else> = [keyof Fields] extends [never]
  ? [Names] extends [never]
    ? Else
    : IsAny<Names> extends true
      ? Else
      : Then
  : Else;

/**
 * A dataset of row objects. They are checked and copied at once. With a schema, properties outside it are left out, and
 * a nullable one may be missing. Without one, the values tell the types, all nullable: a number is float64, a bigint
 * int64 and a Date a timestamp.
 *
 * @example
 * fromRows([{ id: 1, day: "2024-03-01" }], schema({ id: "int64", day: "date", note: nullable("string") }));
 * fromRows([{ town: "Dijon", people: 159_000 }]);
 */
export function fromRows<S, const Given = never, Rest extends unknown[] = [unknown]>(
  rows: IfSchema<Rest, NoInfer<RowsFor<S, Given>>, CheckedInferred<Given, InferRows<Given>>>,
  ...[schema]: IfSchema<Rest, [schema: Schema<S>], Rest>
): Dataset<Raw, IfSchema<Rest, S, InferredSchema<InferRows<Given>>>> {
  refuseExtra("fromRows", fromRows, arguments, { most: 2 });
  return datasetOf("fromRows", tableFromRows("fromRows", rows, declared("fromRows", schema)));
}

/**
 * A dataset of one array, or typed array, for each column. They are checked and copied at once. Without a schema the
 * types are those of `fromRows`, and a typed array keeps its own.
 *
 * @example
 * fromColumns({ town: ["Dijon", "Albi"], people: Int32Array.of(159_000, 50_000) });
 */
export function fromColumns<S, const Given = never, Rest extends unknown[] = [unknown]>(
  columns: IfSchema<Rest, NoInfer<ColumnsFor<S, Given>>, CheckedInferred<Given, InferColumns<Given>>>,
  ...[schema]: IfSchema<Rest, [schema: Schema<S>], Rest>
): Dataset<Raw, IfSchema<Rest, S, InferredSchema<InferColumns<Given>>>> {
  refuseExtra("fromColumns", fromColumns, arguments, { most: 2 });
  return datasetOf("fromColumns", tableFromColumns("fromColumns", columns, declared("fromColumns", schema)));
}

/**
 * A dataset of arrays that hold one value for each column, in the schema's order. They are checked and copied at once.
 * With names in place of a schema, the types are those of `fromRows`.
 *
 * @example
 * fromTuples([["Dijon", 159_000]], ["town", "people"]);
 */
export function fromTuples<S, const Given = never, Fields = unknown, const Names extends readonly string[] = never>(
  tuples: IfNames<Fields, Names, CheckedInferred<Given, InferTuples<Given, Names>>, NoInfer<TuplesFor<S, Given>>>,
  schema: IfNames<Fields, Names, Checked<Names, NamesProblem<Names>>, Schema<S> & { readonly fields: Fields }>,
): Dataset<Raw, IfNames<Fields, Names, InferredSchema<InferTuples<Given, Names>>, S>> {
  refuseExtra("fromTuples", fromTuples, arguments);
  const label = "fromTuples";
  const isNamed = Array.isArray(schema) || schema === undefined;
  const table = isNamed
    ? tableFromNamedTuples(label, tuples, schema ?? [])
    : tableFromTuples(label, tuples, fieldsFromSpec(label, schema));
  return datasetOf(label, table);
}

/**
 * A dataset over an Arrow table, which is not copied. An action checks the columns that it reads. Without a schema the
 * dataset has all of the table's columns, nullable.
 *
 * @example
 * fromArrow(table, schema({ site: "string" }));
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
  const fields = declared(label, schema) ?? fieldsFromArrow(label, table.schema);
  return sourceDataset(label, { kind: "arrow", fields, table, label, trusted: false });
}

const datasetOf = <S>(label: string, table: ValueTable): Dataset<Raw, S> => sourceDataset(label, table.source(label));

const declared = (label: string, schema: unknown) => (schema === undefined ? undefined : fieldsFromSpec(label, schema));
