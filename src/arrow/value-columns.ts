import type { Data, RecordBatch } from "apache-arrow";
import type { DataType, Field, Fields } from "../schema/data-type.js";
import { DataError } from "../schema/errors.js";
import { isRecord, valueText } from "../schema/value.js";
import { fieldColumns, int64At, wordsOf } from "./layout.js";
import { columnValues, readableValues, type ScalarReader } from "./to-values.js";

/** What an int64 is in rows. */
export type Int64Mode = "bigint" | "number";

/** Some rows of a result, with an array of values for each column. */
export interface ValueColumns {
  readonly columns: readonly ArrayLike<unknown>[];
  readonly length: number;
}

export async function* valueColumns(
  batches: AsyncIterable<RecordBatch>,
  fields: Fields,
  int64: Int64Mode,
): AsyncGenerator<ValueColumns> {
  let firstRow = 0;
  for await (const { data } of batches) {
    const columns = fieldColumns(data, fields).map((field) =>
      int64 === "number" && hasInt64(field.type)
        ? withNumbers(field.data, field, firstRow)
        : readableValues(field.data, field.type, field.name),
    );
    firstRow += data.length;
    yield { columns, length: data.length };
  }
}

function hasInt64(type: DataType): boolean {
  if (type.kind === "list") return hasInt64(type.item);
  if (type.kind === "map") return hasInt64(type.key) || hasInt64(type.value);
  return type.kind === "struct" ? type.fields.some((field) => hasInt64(field.type)) : type.kind === "int64";
}

/** The values of a column, with a number for each int64. */
function withNumbers(data: Data, { name, type }: Field, firstRow: number): unknown[] {
  let hasUnsafe = false;
  const read: ScalarReader = ({ values: integers, length }, { kind }) => {
    if (kind !== "int64") return undefined;
    const words = wordsOf(integers);
    const numbers: unknown[] = Array(length);
    for (let i = 0; i < length; i++) {
      const number = int64At(words, i);
      if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) numbers[i] = number;
      else [numbers[i], hasUnsafe] = [integers[i], true];
    }
    return numbers;
  };
  const values = columnValues(data, type, name, read);
  // A slot below a null holds anything, so only a bigint that reached a row counts.
  if (hasUnsafe) values.forEach((value, index) => refuseBigint(value, name, firstRow + index));
  return values;
}

function refuseBigint(value: unknown, column: string, row: number): void {
  if (typeof value === "bigint") {
    const reason = `no number holds ${value} exactly: leave out { int64: "number" }, or cast the column`;
    throw new DataError(reason, { column, row, value, expected: "a safe integer" });
  }
  if (Array.isArray(value)) value.forEach((item, index) => refuseBigint(item, `${column}[${index}]`, row));
  else if (isRecord(value)) for (const name of Object.keys(value)) refuseBigint(value[name], `${column}.${name}`, row);
  else if (value instanceof Map) {
    for (const entry of value) for (const part of entry) refuseBigint(part, `${column}[${valueText(entry[0])}]`, row);
  }
}
