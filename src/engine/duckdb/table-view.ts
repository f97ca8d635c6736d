import * as buffer from "node:buffer";
import type { RecordBatch } from "apache-arrow";
import { conform, fieldsRead, partOf } from "../../arrow/conform.js";
import { batchRows, recordBatchOf } from "../../arrow/layout.js";
import { arrowSchema } from "../../arrow/schema.js";
import { useUtf8Checks } from "../../arrow/utf8.js";
import type { Plan } from "../../plan/node.js";
import type { ArrowSource } from "../../plan/source.js";
import { namesOf, sameType, type Fields } from "../../schema/data-type.js";

useUtf8Checks(buffer);

/** A plan that only selects, renames and limits a table in memory. It needs no engine. */
export interface TableView {
  readonly source: ArrowSource;
  readonly fields: Fields;
  /** The source's column for each field. */
  readonly names: readonly string[];
  readonly rowCount: number;
}

export function viewOf(plan: Plan): TableView | undefined {
  let names = namesOf(plan.fields);
  let limit = Infinity;
  let node = plan;
  for (; node.kind === "project" || node.kind === "limit"; node = node.input) {
    if (node.kind === "limit") {
      if (node.offset) return undefined;
      limit = Math.min(limit, node.count);
      continue;
    }
    const { exprs } = node;
    const exprOf = new Map(node.fields.map(({ name }, index) => [name, exprs[index]]));
    names = names.flatMap((name) => {
      const expr = exprOf.get(name);
      return expr?.kind === "column" ? [expr.name] : [];
    });
    if (names.length < plan.fields.length) return undefined;
  }
  if (node.kind !== "arrow") return undefined;
  const types = new Map(node.fields.map(({ name, type }) => [name, type]));
  const keepsTypes = names.every((name, index) => {
    const [before, after] = [types.get(name), plan.fields[index]?.type];
    return before && after && sameType(before, after);
  });
  if (!keepsTypes) return undefined;
  return { source: node, fields: plan.fields, names, rowCount: Math.min(limit, node.table.numRows) };
}

/** Widening a column copies it, so batches are small unless the caller keeps the `whole` result anyway. */
export function* batchesOfView({ source, fields, names, rowCount }: TableView, whole: boolean): Generator<RecordBatch> {
  const usage = new Map(names.map((name) => [name, "all" as const]));
  const read = namesOf(fieldsRead(source.fields, usage));
  const schema = arrowSchema(fields);
  const options = { limit: rowCount, maxRows: whole ? Infinity : batchRows };
  for (const { length, columns } of conform(partOf(source), source.fields, usage, options)) {
    const byName = new Map(columns.map((column, index) => [read[index], column]));
    const picked = names.flatMap((name) => byName.get(name) ?? []);
    if (picked.length < names.length) throw new TypeError("A view names a column that its table does not have");
    yield recordBatchOf(schema, { length, columns: picked });
  }
}
