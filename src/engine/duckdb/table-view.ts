import type { RecordBatch } from "apache-arrow";
import { conform, fieldsRead, partOf } from "../../arrow/conform.js";
import { batchRows, recordBatchOf } from "../../arrow/layout.js";
import { arrowSchema } from "../../arrow/schema.js";
import type { Plan } from "../../plan/node.js";
import type { ArrowSource } from "../../plan/source.js";
import { namesOf, sameType, type Fields } from "../../schema/data-type.js";

/** A plan that only picks, renames and cuts the columns of a table in memory. It needs no engine. */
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
  if (!plan.fields.every(({ type }, index) => sameType(type, types.get(names[index]!)!))) return undefined;
  return { source: node, fields: plan.fields, names, rowCount: Math.min(limit, node.table.numRows) };
}

/** Unless the caller keeps the `whole`, batches are cut short, since a column that has to be widened is copied. */
export function* batchesOfView({ source, fields, names, rowCount }: TableView, whole: boolean): Generator<RecordBatch> {
  const usage = new Map(names.map((name) => [name, "all" as const]));
  const positions = new Map(fieldsRead(source.fields, usage).map(({ name }, index) => [name, index]));
  const schema = arrowSchema(fields);
  const options = { limit: rowCount, maxRows: whole ? Infinity : batchRows };
  for (const { length, columns } of conform(partOf(source), source.fields, usage, options)) {
    yield recordBatchOf(schema, { length, columns: names.map((name) => columns[positions.get(name)!]!) });
  }
}
