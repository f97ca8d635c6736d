import { setImmediate } from "node:timers/promises";
import type { RecordBatch } from "apache-arrow";
import { conform, type ArrowPart } from "../../arrow/conform.js";
import { namesOf, typeText, type Field, type Fields } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { positionsOf } from "../common/match-columns.js";
import { reasonOf, type Tally } from "../common/tally.js";

export async function arrowDrift(part: ArrowPart, fields: Fields, tally: Tally, signal?: AbortSignal): Promise<void> {
  const names = part.schema.names.map(String);
  const positions = positionsOf(namesOf(fields), names, { source: part.label });
  tally.columns(fields, names, positions);
  const present = fields.filter((_, index) => positions[index] !== -1);
  const refusals = present.map((field) => errorIn({ ...part, batches: [] }, field));
  let rows = 0;
  for (const batch of part.batches) {
    present.forEach((field, index) => refusals[index] ?? checkRows(part, batch, field, rows, tally));
    rows += batch.numRows;
    await setImmediate();
    signal?.throwIfAborted();
  }
  tally.rows = rows;
  present.forEach(({ name, type }, index) => {
    const error = refusals[index];
    if (error) tally.add(error.column ?? name, error.expected ?? typeText(type), rows, [{ reason: reasonOf(error) }]);
  });
}

/** The check stops at a row that does not fit, so the batch is halved until such rows stand alone. */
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
