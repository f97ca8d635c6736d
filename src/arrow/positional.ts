import type { Data, DataType as ArrowType, RecordBatch } from "apache-arrow";
import type { ArrowSource } from "../plan/source.js";
import { usedFields, type Usage } from "../plan/usage.js";
import { primitive, type DataType, type Fields } from "../schema/data-type.js";
import { EngineError } from "../schema/errors.js";
import { conform, partOf } from "./conform.js";
import { blankColumn, emptyBatch, recordBatchOf } from "./layout.js";
import { readType } from "./match.js";
import { arrowSchema, arrowType } from "./schema.js";

// Inside an engine, columns are called c0, c1 and so on, and the fields of a struct f0, f1.

/** What a plan reads of a table, checked, under the names that an engine knows. There is at least one column. */
export function positionalRead(
  source: ArrowSource,
  usage: ReadonlyMap<string, Usage>,
  maxRows = Infinity,
): { fields: Fields; batches: Iterable<RecordBatch> } {
  const read = usedFields(source.fields, usage).map(({ type, index, usage }) => ({
    name: `c${index}`,
    type: positionalType(readType(type, usage)),
  }));
  const fields = read.length > 0 ? read : [{ name: "c0", type: primitive("boolean") }];
  const schema = arrowSchema(fields);
  function* batches(): Generator<RecordBatch> {
    // Even a trusted table is widened, to make the offsets of a slice start at 0 and to blank what is not read.
    const part = { ...partOf(source), trusted: false };
    for (const { length, columns } of conform(part, source.fields, usage, { maxRows })) {
      const renamed = fields.map(({ type }, index) => {
        const column = columns[index];
        return column ? retyped(column, arrowType(type)) : blankColumn(type, length);
      });
      yield recordBatchOf(schema, { length, columns: renamed });
    }
  }
  return { fields, batches: { [Symbol.iterator]: batches } };
}

/** An engine's batch under the names, types and nullability of `fields`. */
export function adoptBatch(batch: RecordBatch, fields: Fields, label: string): RecordBatch {
  const part = { label, schema: batch.schema, batches: [batch] };
  const [whole, more] = conform(part, fields, "all", { by: "position" });
  if (more) throw new EngineError(`${label} sent a batch with more than 2 GiB in one column`);
  return recordBatchOf(arrowSchema(fields), whole ?? emptyBatch(fields));
}

function positionalType(type: DataType): DataType {
  if (type.kind === "list") return { ...type, item: positionalType(type.item) };
  if (type.kind === "map") return { ...type, value: positionalType(type.value) };
  if (type.kind !== "struct") return type;
  return { ...type, fields: type.fields.map((field, i) => ({ name: `f${i}`, type: positionalType(field.type) })) };
}

function retyped(data: Data, type: ArrowType): Data {
  const children = data.children.map((child, index) => retyped(child, type.children[index]!.type));
  return data.clone(type, data.offset, data.length, data.nullCount, data.buffers, children);
}
