import type { Data } from "apache-arrow";
import { typeText, type DataType, type Fields } from "../schema/data-type.js";
import { DataError, type DataErrorDetails } from "../schema/errors.js";
import { attempt } from "../schema/utilities.js";
import { fieldValue, findMisfit, isRecord, valueText, type Misfit } from "../schema/value.js";
import { buildColumn, UnlocatedMisfitError } from "./build.js";
import { inBatches } from "./offsets.js";
import { fieldsOfRecords, isRowObject, type FieldValues } from "./records.js";
import { copyTexts } from "./text.js";
import { ValueTable } from "./value-table.js";

export function tableFromRows(source: string, rows: unknown, fields: Fields): ValueTable {
  const all = arrayOf(rows, "an array of rows", { source });
  return buildTable(source, fields, all.length, (start, end) => {
    for (let row = start; row < end; row++)
      if (!isRowObject(all[row])) throw unexpected(all[row], "an object", { source, row });
    return fieldsOfRecords(all.slice(start, end), fields);
  });
}

export function tableFromTuples(source: string, tuples: unknown, fields: Fields): ValueTable {
  const all = arrayOf(tuples, "an array of tuples", { source });
  const expected = `an array of ${fields.length} values`;
  return buildTable(source, fields, all.length, (start, end) => {
    const part = Array.from(all.slice(start, end), (tuple, index): unknown[] => {
      if (Array.isArray(tuple) && tuple.length === fields.length) return tuple;
      const found = Array.isArray(tuple) ? `one of ${tuple.length}` : undefined;
      throw unexpected(tuple, expected, { source, row: start + index }, found);
    });
    return fields.map((field, index) => ({ field, values: part.map((tuple) => tuple[index]) }));
  });
}

export function tableFromColumns(source: string, columns: unknown, fields: Fields): ValueTable {
  if (!isRecord(columns)) throw unexpected(columns, "an object of arrays", { source });
  const all = fields.map((field) => ({
    field,
    values: arrayOf(fieldValue(columns, field.name), "an array", { source, column: field.name }),
  }));
  const [first] = all;
  const length = first?.values.length ?? 0;
  const other = all.find(({ values }) => values.length !== length);
  if (first && other) {
    const reason = `has ${other.values.length} values, but '${first.field.name}' has ${length}`;
    throw new DataError(reason, { source, column: other.field.name });
  }
  return buildTable(source, fields, length, (start, end) =>
    all.map(({ field, values }) => ({ field, values: values.slice(start, end) })),
  );
}

/** `buildColumn`, with an error that says which value does not fit. */
export function checkedColumn(
  values: readonly unknown[],
  type: DataType,
  errorOf: (misfit: Misfit, index: number) => Error,
): Data {
  try {
    return buildColumn(values, type);
  } catch (error) {
    if (!(error instanceof UnlocatedMisfitError)) throw error;
    for (const [index, value] of values.entries()) {
      const misfit = findMisfit(value, type);
      if (misfit) throw errorOf(misfit, index);
    }
    // Every value has its type, so some map has two keys that are one in a column, such as two equal `Date`s.
    const index = values.findIndex((value) => !attempt(() => buildColumn([value], type)));
    throw errorOf({ path: "", value: values[index], expected: `${typeText(type)} with distinct keys` }, index);
  }
}

/** Few enough that the objects of a batch stay in the cache from one column to the next. */
const rowsPerBatch = 8192;

function buildTable(
  source: string,
  fields: Fields,
  rowCount: number,
  valuesIn: (start: number, end: number) => FieldValues[],
): ValueTable {
  const textFields = fields.filter(({ type }) => type.kind === "string");
  const texts = new Map(textFields.map(({ name }) => [name, Array<string | null>(rowCount)]));
  const batches = inBatches({ source, firstRow: 0, rowCount }, rowsPerBatch, (start, length) => {
    const columns = valuesIn(start, start + length).map(({ field: { name, type }, values }) => {
      const copy = texts.get(name);
      if (copy && copyTexts(values, type.nullable, copy, start)) return undefined;
      return checkedColumn(values, type, ({ path, value, expected }, row) =>
        unexpected(value, expected, { source, column: name + path, row: start + row }),
      );
    });
    return { start, length, columns };
  });
  return new ValueTable(fields, [...batches], texts);
}

function arrayOf(items: unknown, expected: string, place: DataErrorDetails): readonly unknown[] {
  if (Array.isArray(items)) return items;
  // A typed array is not copied: it has every method of an array that is used here.
  if (ArrayBuffer.isView(items) && Symbol.iterator in items) return items as unknown as readonly unknown[];
  if (isIterable(items)) return Array.from(items);
  throw unexpected(items, expected, place);
}

const isIterable = (items: unknown): items is Iterable<unknown> =>
  typeof items === "object" && items !== null && Symbol.iterator in items;

const unexpected = (value: unknown, expected: string, place: DataErrorDetails, found = valueText(value)) =>
  new DataError(`expected ${expected}, found ${found}`, { ...place, value, expected });
