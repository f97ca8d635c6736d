import type { Data, RecordBatch, Schema } from "apache-arrow";
import type { ArrowSource } from "../plan/source.js";
import { usedFields, type Usage } from "../plan/usage.js";
import type { Fields } from "../schema/data-type.js";
import { DataError } from "../schema/errors.js";
import type { Batch } from "./layout.js";
import { matchFields, readType, type FieldMatch, type Matching } from "./match.js";
import { MisfitError } from "./misfit.js";
import { inBatches } from "./offsets.js";
import { childOf, widen } from "./widen.js";

/** Record batches of one schema: a table, or one file. */
export interface ArrowPart {
  /** What errors call it. */
  readonly label: string;
  readonly schema: Schema;
  readonly batches: Iterable<RecordBatch>;
  /** It has exactly the declared fields, in the Arrow types of results. */
  readonly trusted?: boolean;
}

export const partOf = ({ label, table, trusted }: ArrowSource): ArrowPart => ({
  label,
  schema: table.schema,
  batches: table.batches,
  trusted,
});

/** The fields of a `conform`ed batch: those that are read. */
export const fieldsRead = (fields: Fields, usage: Usage): Fields =>
  usedFields(fields, usage).map(({ name, type, usage }) => ({ name, type: readType(type, usage) }));

interface ConformOptions {
  readonly by?: Matching["by"];
  /** The most rows in a batch. */
  readonly maxRows?: number;
  /** Rows beyond this many are not read. */
  readonly limit?: number;
}

/** The rows of `part` as checked batches of `fieldsRead`, none of them empty. What already fits is not copied. */
export function* conform(
  part: ArrowPart,
  fields: Fields,
  usage: Usage,
  { by = "name", maxRows = Infinity, limit = Infinity }: ConformOptions = {},
): Generator<Batch> {
  const source = part.label;
  const matches = matchFields(part.schema.fields, fields, usage, { source, by }).filter((match) => match !== undefined);
  let firstRow = 0;
  const column = (data: Data, match: FieldMatch, start: number, length: number): Data => {
    try {
      const slice = childOf(data, match, start, length);
      return part.trusted ? slice : widen(slice, match);
    } catch (error) {
      if (!(error instanceof MisfitError)) throw error;
      const { message, path, slot, value, expected } = error;
      throw new DataError(message, {
        source,
        column: match.name + path,
        row: firstRow + start + slot,
        value,
        expected,
      });
    }
  };
  for (const { data } of part.batches) {
    const rowCount = Math.min(data.length, limit - firstRow);
    yield* inBatches({ source, firstRow, rowCount }, maxRows, (start, length) => ({
      length,
      columns: matches.map((match) => column(data, match, start, length)),
    }));
    firstRow += rowCount;
  }
}
