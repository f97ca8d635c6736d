import type { RecordBatch, Table } from "apache-arrow";
import { tableOf } from "../arrow/layout.js";
import { recordsOfFields, type RowObject } from "../arrow/records.js";
import { valueColumns, type Int64Mode } from "../arrow/value-columns.js";
import { rowCount } from "../expr/build.js";
import { describe } from "../plan/explain.js";
import { stepOf, type Frame } from "../plan/frame.js";
import type { Plan } from "../plan/node.js";
import { checkCount, engineOf } from "./action-options.js";
import type { ActionOptions, Target } from "./engine.js";
import type { OptionRules } from "./options.js";

export interface RowOptions<Mode = Int64Mode> extends ActionOptions {
  /** With `"number"`, an int64 is a `number`, as JSON needs, and one beyond 2^53 - 1 is a `DataError`. */
  readonly int64?: Mode | undefined;
}

const rowRules: OptionRules = { int64: ['"bigint" or "number"', (value) => value === "bigint" || value === "number"] };

export interface ShowOptions extends ActionOptions {
  /** How many rows to print, 20 by default. */
  readonly rows?: number | undefined;
  /** Prints the model and the schema first, under a name if this is one. */
  readonly describe?: boolean | string | undefined;
  /** Longer cells are cut; 40 terminal columns by default. */
  readonly cellWidth?: number | undefined;
}

export async function toArrow(frame: Frame, options: ActionOptions = {}): Promise<Table> {
  const all: RecordBatch[] = [];
  for await (const batch of engineOf(options).stream(frame, options, true)) all.push(batch);
  return tableOf(frame.plan.fields, all);
}

export function toRows(frame: Frame, options: RowOptions = {}): Promise<RowObject[]> {
  return gather(frame, options, (columns, length) => recordsOfFields(columns, frame.plan.fields, length));
}

/** The values of a frame that has one column. */
export function toValues(frame: Frame, options: RowOptions = {}): Promise<unknown[]> {
  return gather(frame, options, (columns) => columns[0]!);
}

export async function count(frame: Frame, options: ActionOptions = {}): Promise<number> {
  const known = await engineOf(options).knownCount?.(frame, options);
  if (known !== undefined) return known;
  const counted = rowCount();
  const fields = [{ name: "count", type: counted.type }];
  const plan: Plan = { kind: "group", fields, input: frame.plan, keys: [], aggregates: [counted] };
  const [rows] = await toValues({ ...frame, plan }, options);
  return Number(rows);
}

export async function* batches(frame: Frame, options: ActionOptions = {}): AsyncGenerator<RecordBatch, void> {
  for await (const batch of engineOf(options).stream(frame, options, false)) if (batch.numRows > 0) yield batch;
}

export async function collect(frame: Frame, options: ActionOptions = {}): Promise<Frame> {
  const step = stepOf("collect", [frame]);
  const { fields } = frame.plan;
  const table = await toArrow(frame, options);
  return { model: frame.model, plan: { kind: "arrow", fields, table, label: "collect", trusted: true }, step };
}

export async function show(frame: Frame, options: ShowOptions = {}): Promise<void> {
  engineOf(options, ["rows", "cellWidth", "describe"]);
  const { rows = 20, cellWidth = 40, describe: title = false, ...control } = options;
  checkCount("rows", rows, 0);
  checkCount("cellWidth", cellWidth, 2);
  const { fields } = frame.plan;
  // One row more tells whether any were left out.
  const plan: Plan = rows === Infinity ? frame.plan : { kind: "limit", fields, input: frame.plan, count: rows + 1 };
  const table = await toArrow({ ...frame, plan }, control);
  const { tableText } = await import("./table-text.js");
  const heading = title === false ? "" : `${describe(frame, title === true ? undefined : title)}\n\n`;
  console.log("%s", heading + tableText(table, fields, rows, cellWidth));
}

export async function write(frame: Frame, target: Target, options: ActionOptions = {}): Promise<void> {
  await engineOf(options).write(frame, target, options);
}

async function gather<T>(
  frame: Frame,
  options: RowOptions,
  itemsOf: (columns: readonly ArrayLike<unknown>[], length: number) => ArrayLike<T>,
): Promise<T[]> {
  const engine = engineOf(options, [], rowRules);
  const { int64 = "bigint" } = options;
  const values =
    engine.values?.(frame, options, int64) ??
    valueColumns(engine.stream(frame, options, true), frame.plan.fields, int64);
  const parts: ArrayLike<T>[] = [];
  for await (const { columns, length } of values) parts.push(itemsOf(columns, length));
  // Not `concat`: apache-arrow defines `Symbol.isConcatSpreadable`, after which V8's `concat` is always slow.
  const items = Array<T>(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) at = copyInto(items, at, part);
  return items;
}

function copyInto<T>(target: T[], start: number, items: ArrayLike<T>): number {
  for (let i = 0; i < items.length; i++) target[start + i] = items[i]!;
  return start + items.length;
}
