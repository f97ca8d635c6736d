import { setImmediate } from "node:timers/promises";
import type { RecordBatch } from "apache-arrow";
import { conform, type ArrowPart } from "../../arrow/conform.js";
import type { InputFile } from "../../places/paths.js";
import { typeText, type Field } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import type { DriftRequest } from "../common/duckdb/adapter.js";
import { findColumns } from "../common/match-columns.js";
import { reasonOf, type Tally } from "../common/tally.js";
import { arrowPart, plainArrow } from "./read.js";

export async function arrowDrift(file: InputFile, { fields, tally, session }: DriftRequest): Promise<void> {
  const part = arrowPart(await plainArrow(file, session));
  const present = findColumns(fields, part.schema.fields, { source: file.name });
  tally.columns(fields, part.schema.names.map(String), present);
  // Without batches, only the types are checked.
  const checked = present.map((field) => ({ field, typeError: errorIn({ ...part, batches: [] }, field) }));
  let rows = 0;
  for (const batch of part.batches) {
    for (const { field, typeError } of checked) if (!typeError) checkRows(part, batch, field, rows, tally);
    rows += batch.numRows;
    await setImmediate();
    session.signal.throwIfAborted();
  }
  tally.rows = rows;
  for (const { field, typeError } of checked) if (typeError) tally.wrongType(field, rows, typeError);
}

/** `conform` stops at the first row that does not fit, so the batch is bisected to find each of them. */
function checkRows(part: ArrowPart, batch: RecordBatch, field: Field, first: number, tally: Tally): void {
  const error = errorIn({ ...part, batches: [batch] }, field);
  if (!error) return;
  if (batch.numRows > 1) {
    const half = batch.numRows >>> 1;
    checkRows(part, batch.slice(0, half), field, first, tally);
    return checkRows(part, batch.slice(half, batch.numRows), field, first + half, tally);
  }
  const column = (error.column ?? field.name).replace(/\[(?:entry )?\d+\]/g, "[]");
  tally.add(column, error.expected ?? typeText(field.type), 1, [{ row: first, reason: reasonOf(error) }]);
}

function errorIn(part: ArrowPart, field: Field): DataError | undefined {
  try {
    Array.from(conform(part, [field], "all"));
    return undefined;
  } catch (error) {
    if (error instanceof DataError) return error;
    throw error;
  }
}
