import type { Data } from "apache-arrow";
import { twice } from "../ops/repeated.js";
import { namesOf, typeText, type DataType, type Fields } from "../schema/data-type.js";
import { DataError, type DataErrorDetails } from "../schema/errors.js";
import { refuseStep } from "../schema/extra-arguments.js";
import { inferColumns, inferRows, isPlainObject } from "../schema/infer.js";
import { attempt } from "../schema/utilities.js";
import { fieldValue, findMisfit, isRecord, isTypedArray, valueText, type Misfit } from "../schema/value.js";
import { buildColumn, UnlocatedMisfitError } from "./build.js";
import { inBatches } from "./offsets.js";
import { fieldsOfRecords, isRowObject, type FieldValues } from "./records.js";
import { copyTexts } from "./text.js";
import { noNames } from "./value-arguments.js";
import { ValueTable } from "./value-table.js";

// Without fields, these infer them. An iterable is read once.

export function tableFromRows(source: string, rows: unknown, declared?: Fields): ValueTable {
  const all = arrayOf(rows, "an array of rows", { source });
  const fields = declared ?? inferRows(source, all);
  return buildTable(source, fields, all.length, (start, end) => {
    for (let row = start; row < end; row++)
      if (!isRowObject(all[row])) throw unexpected(all[row], "an object", { source, row });
    return fieldsOfRecords(all.slice(start, end), fields);
  });
}

export function tableFromTuples(source: string, tuples: unknown, fields: Fields): ValueTable {
  const all = arrayOf(tuples, "an array of tuples", { source });
  return buildTable(source, fields, all.length, (start, end) => {
    const part = checkedTuples(source, all.slice(start, end), fields.length, start);
    return fields.map((field, index) => ({ field, values: part.map((tuple) => tuple[index]) }));
  });
}

export function tableFromNamedTuples(source: string, tuples: unknown, names: unknown): ValueTable {
  if (!isNames(names)) refuseStep(source, noNames);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) refuseStep(source, twice(repeated));
  const all = checkedTuples(source, arrayOf(tuples, "an array of tuples", { source }), names.length, 0);
  const columns = all.length > 0 ? names.map((name, index) => [name, all.map((tuple) => tuple[index])] as const) : [];
  return tableFromColumns(source, Object.fromEntries(columns), inferColumns(source, columns));
}

const isNames = (names: unknown): names is string[] =>
  Array.isArray(names) && names.length > 0 && Array.from(names).every((name) => typeof name === "string");

function checkedTuples(source: string, tuples: readonly unknown[], width: number, firstRow: number): unknown[][] {
  return Array.from(tuples, (tuple, index): unknown[] => {
    if (Array.isArray(tuple) && tuple.length === width) return tuple;
    const found = Array.isArray(tuple) ? `one of ${tuple.length}` : undefined;
    throw unexpected(tuple, `an array of ${width} values`, { source, row: firstRow + index }, found);
  });
}

export function tableFromColumns(source: string, columns: unknown, declared?: Fields): ValueTable {
  if (!isRecord(columns) || (!declared && !isPlainObject(columns))) {
    throw unexpected(columns, declared ? "an object of arrays" : "a plain object of arrays", { source });
  }
  const names = declared ? namesToRead(columns, declared) : Object.keys(columns);
  const given = names.map(
    (name) => [name, arrayOf(fieldValue(columns, name), "an array", { source, column: name })] as const,
  );
  const [firstName, { length } = []] = given[0] ?? [];
  for (const [column, values] of given) {
    if (values.length === length) continue;
    throw new DataError(`has ${values.length} values, but '${firstName}' has ${length}`, { source, column });
  }
  const fields = declared ?? inferColumns(source, given);
  const byName = new Map(given);
  return buildTable(source, fields, length, (start, end) =>
    fields.map((field) => ({
      field,
      values: byName.get(field.name)?.slice(start, end) ?? Array(end - start).fill(null),
    })),
  );
}

/** A nullable column may be left out, as long as another tells the number of rows. */
function namesToRead(columns: Readonly<Record<string, unknown>>, fields: Fields): string[] {
  const needed = fields.filter(({ name, type }) => !type.nullable || fieldValue(columns, name) !== undefined);
  return namesOf(needed.length > 0 ? needed : fields);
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
      return checkedColumn(values, type, ({ path, value, expected, sentence }, row) => {
        const place = { source, column: name + path, row: start + row };
        return sentence ? new DataError(sentence, { ...place, value, expected }) : unexpected(value, expected, place);
      });
    });
    return { start, length, columns };
  });
  return new ValueTable(fields, [...batches], texts);
}

function arrayOf(items: unknown, expected: string, place: DataErrorDetails): readonly unknown[] {
  if (Array.isArray(items) || isTypedArray(items)) return items;
  if (isIterable(items)) return Array.from(items, copied);
  throw unexpected(items, expected, place);
}

/** A generator may yield one object again and again, with other values in it. */
const copied = (item: unknown): unknown => (Array.isArray(item) ? [...item] : isPlainObject(item) ? { ...item } : item);

const isIterable = (items: unknown): items is Iterable<unknown> =>
  typeof items === "object" && items !== null && Symbol.iterator in items;

const unexpected = (value: unknown, expected: string, place: DataErrorDetails, found = valueText(value)) =>
  new DataError(`expected ${expected}, found ${found}`, { ...place, value, expected });
