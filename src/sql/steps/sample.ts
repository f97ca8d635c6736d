import type { Sample } from "../../plan/node.js";
import { isScalar, primitive } from "../../schema/data-type.js";
import { plain } from "../fragment.js";
import type { Query } from "../query.js";
import { asTable, columnIn, emit, keysSql, withKeys, type Relation } from "../relation.js";
import type { StepContext } from "./step.js";

// Each row draws a number, and the lowest draws are kept. The engines' own samples repeat only on one thread, or only
// for rows in one order.

export function sample({ query, showsOrder }: StepContext, input: Relation, node: Sample): Relation {
  const { size, draw } = node;
  const shuffles = "rows" in size || draw?.by === "values";
  const rows = asTable(query, shuffles && showsOrder ? withKeys(query, input) : input);
  const name = query.name();
  const drawn = emit(query, rows, [`${draw ? seeded(query, rows, node, draw) : "random()"} AS ${name}`]);
  const table = { ...drawn, inSourceOrder: drawn.inSourceOrder && !shuffles };
  const { dialect } = query;
  const kept =
    "rows" in size
      ? emit(query, table, [], ` ORDER BY ${name} LIMIT ${Math.min(size.rows, dialect.maxLimit)}`)
      : { ...table, where: [plain(`(${name} < ${dialect.literal(size.fraction, primitive("float64"))})`)] };
  return { ...kept, droppedRows: true };
}

/** A number from 0 up to 1 that depends only on the seed and the row. */
function seeded({ dialect }: Query, rows: Relation, node: Sample, { seed, by }: NonNullable<Sample["draw"]>): string {
  const position = rows.order.length > 0 ? `row_number() OVER (ORDER BY ${keysSql(rows.order)})` : dialect.rowId;
  const identity = by === "position" ? [position] : valuesAndCopy(dialect.hash, rows, node);
  // The second hash mixes the bits, or the samples of two seeds would be related.
  const bits = dialect.hash([dialect.hash([dialect.literal(seed, primitive("int64")), ...identity])]);
  return `abs(${bits} % ${2 ** 53}) / ${2 ** 53}e0`;
}

/** What tells a row from the others in any order: its values, and which of the rows with those values it is. */
function valuesAndCopy(hash: Query["dialect"]["hash"], rows: Relation, { fields }: Sample): string[] {
  const values = fields.flatMap(({ name, type }) => {
    const { sql } = columnIn(rows, name);
    // A hash may skip nulls, so that (null, 1) is (1, null), and may refuse maps.
    return [isScalar(type) ? sql : `CAST(${sql} AS STRING)`, ...(type.nullable ? [`${sql} IS NULL`] : [])];
  });
  const order = rows.order.length > 0 ? keysSql(rows.order) : "(1 + 0)";
  return [hash(values), `row_number() OVER (PARTITION BY ${hash(values)} ORDER BY ${order})`];
}
