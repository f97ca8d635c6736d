import type { Table as ArrowTable } from "apache-arrow";
import { DataError, type ActionOptions } from "../../../src/index.js";
import type { DataType, Fields } from "../../../src/schema/data-type.js";
import { specText } from "../generate/print.js";
import type { Outcome, Row } from "../reference/table.js";
import * as types from "../reference/types.js";
import { failed, holds, type Value } from "../reference/values.js";
import { fieldOfArrow, valueInArrow } from "./arrow.js";
import { errorText, type Fault } from "./fault.js";
import { objectsAgree, rowsAgree, rowsText } from "./rows.js";

/** A dataset of any schema. */
export interface Runnable {
  readonly schema: { readonly fields: Fields };
  readonly model: { readonly name: string; readonly ids?: object };
  toArrow(options: ActionOptions): Promise<ArrowTable>;
  toRows(options: ActionOptions & { int64?: "number" }): Promise<Record<string, Value>[]>;
  count(options: ActionOptions): Promise<number>;
}

function typeOf(type: DataType): types.Type {
  const bare = (): types.Type => {
    if (type.kind === "decimal") return types.decimal(type.precision, type.scale);
    if (type.kind === "list") return types.list(typeOf(type.item));
    if (type.kind === "map") return types.map(typeOf(type.key), typeOf(type.value));
    return type.kind === "struct" ? rowTypeOf(type) : types.plain(type.kind);
  };
  return types.withNull(bare(), type.nullable);
}

/** A run-time schema in the reference's terms. */
export const rowTypeOf = ({ fields }: Runnable["schema"]): types.Type =>
  types.struct(fields.map(({ name, type }) => ({ name, type: typeOf(type) })));

export function rowsIn(table: ArrowTable, row: types.Type): Value[] {
  for (const { schema } of [table, ...table.batches]) {
    const found = specText(types.struct(schema.fields.map(fieldOfArrow)));
    if (found !== specText(row)) throw new Error(`The Arrow schema is ${found}`);
  }
  return table.batches.flatMap(({ data }) =>
    Array.from({ length: data.length }, (_, at) => valueInArrow(data, at, row)),
  );
}

function bigintsIn(value: unknown): bigint[] {
  if (typeof value === "bigint") return [value];
  if (typeof value !== "object" || value === null) return [];
  return (value instanceof Map ? [...value] : Object.values(value)).flatMap(bigintsIn);
}

/** Whether `{ int64: "number" }` gives the rows without a bigint, or fails if `objects` have one that is too large. */
async function numbersAgree(dataset: Runnable, rows: readonly Row[], objects: unknown, options: ActionOptions) {
  const integers = bigintsIn(objects);
  if (integers.length === 0) return true;
  const isSafe = integers.every((integer) => -(2n ** 53n) < integer && integer < 2n ** 53n);
  const numbers = dataset.toRows({ ...options, int64: "number" });
  if (!isSafe)
    return numbers.then(
      () => false,
      (error) => error instanceof DataError,
    );
  return bigintsIn(await numbers).length === 0 && objectsAgree(rows, await numbers, rowTypeOf(dataset.schema));
}

/** How far a result was checked. Where the rules leave the rows open, only their types are. */
export type Checked = "rows" | "DataError" | "types" | "written";

export async function checkActions(
  at: string,
  dataset: Runnable,
  { rows, mayFail, mustFail }: Outcome,
  options: ActionOptions,
  actions: "toArrow" | "all" = options.engine ? "toArrow" : "all",
): Promise<Checked | Fault> {
  let [table, found]: [ArrowTable?, Value[]?] = [];
  try {
    table = await dataset.toArrow(options);
    found = rowsIn(table, rowTypeOf(dataset.schema));
    if (mustFail) return { kind: "an action should have failed", at, detail: "a row breaks a rule" };
    if (!rows) return "types";
    const texts = (actual = found ?? []) =>
      `expected:${rowsText(rows.map(({ place, cells }) => [place, cells]))}\n  found:${rowsText(actual)}`;
    if (rows.some(({ cells }) => holds(cells, (leaf) => leaf === failed))) {
      return { kind: "an action should have failed", at, detail: texts() };
    }
    if (!rowsAgree(rows, found)) return { kind: "the rows differ", at, detail: texts() };
    if (actions === "toArrow") return "rows";
    // Text that only passes from rows to rows is carried by number, in a plan of its own.
    const objects = await dataset.toRows(options);
    if (!objectsAgree(rows, objects, rowTypeOf(dataset.schema))) {
      return { kind: "the rows differ", at, detail: `in toRows(), ${texts(objects)}` };
    }
    if (!(await numbersAgree(dataset, rows, objects, options))) {
      return { kind: "the rows differ", at, detail: `in toRows({ int64: "number" }), ${texts(objects)}` };
    }
    // Counting prunes every column, and so takes other ways through the compiler.
    const count = await dataset.count(options);
    return count === rows.length
      ? "rows"
      : { kind: "the rows differ", at, detail: `count() gives ${count}, ${texts()}` };
  } catch (error) {
    // The engine's reader checks for nulls too. Only the user's own SQL may make a claim on them that is false.
    const hasStrayNull =
      error instanceof DataError && error.expected !== undefined && error.message.endsWith(", found null");
    if (error instanceof DataError && mayFail && !hasStrayNull) return "DataError";
    const kind = hasStrayNull || (table && !found) ? "the Arrow result breaks its schema" : "an action fails";
    return { kind, at, detail: errorText(error) };
  }
}
