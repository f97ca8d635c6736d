import type { RecordBatch, Table } from "apache-arrow";
import type { ArrowColumns } from "./arrow/static.js";
import type { Int64Mode } from "./arrow/value-columns.js";
import * as run from "./engine/actions.js";
import type { ActionOptions } from "./engine/engine.js";
import type { FileFormat } from "./formats/common/file-format.js";
import type { WriteCsvOptions } from "./formats/csv/options.js";
import { refuseNestedInResult, type NestedInResult } from "./formats/csv/schema.js";
import { fileTarget } from "./formats/files.js";
import { formats } from "./formats/registry.js";
import { tableTarget, type WriteTableOptions } from "./formats/table/format.js";
import { selectPath } from "./ops/select.js";
import { describe, explain } from "./plan/explain.js";
import { frameKey, type Frame } from "./plan/frame.js";
import { namesOf } from "./schema/data-type.js";
import type { IsWideString } from "./schema/dynamic.js";
import { refuseExtraInMethods } from "./schema/extra-arguments.js";
import { ownFields } from "./schema/others.js";
import type { PathHint, PathProblem, TypeAt } from "./schema/path.js";
import type { Checked, Unknown } from "./schema/static.js";
import { isOptions, valueText, type Value } from "./schema/value.js";
import { toSql } from "./sql/to-sql.js";

type ValueAt<S, P, Int64> = S extends Unknown
  ? unknown
  : IsWideString<P> extends true
    ? unknown
    : Value<TypeAt<S, P>, Int64>;

/**
 * The options of an action that gives values. `Mode` is inferred from their `int64`, and `Given` from the arguments,
 * which may be undefined. Where nothing is inferred, as in `ReturnType<typeof dataset.toRows>`, there is no such option.
 */
type RowArguments<Mode, Given extends unknown[]> = [Given] extends [never]
  ? Given
  : unknown[] extends Given
    ? [options?: ActionOptions]
    : [Mode] extends [Int64Mode | undefined]
      ? [options?: run.RowOptions<[Mode] extends [never] ? Int64Mode : Mode>]
      : [options?: run.RowOptions];

type Int64Value<Mode, Given extends unknown[]> = "number" extends Mode
  ? unknown extends Given[0]
    ? bigint
    : "bigint" extends Mode
      ? bigint | number
      : Given extends [{ readonly int64: "number" }]
        ? number
        : bigint | number
  : bigint;

/** The half of a dataset that gives results. This is where rows and tables take on their static types. */
export abstract class Actions<in out S> {
  /** @internal */
  readonly [frameKey]: Frame;

  /** @internal */
  constructor(frame: Frame) {
    this[frameKey] = frame;
  }

  /** The names of the top-level columns, in order. */
  get columns(): string[] {
    return namesOf(ownFields(this[frameKey].plan.fields));
  }

  /**
   * The name, the model and the schema as text. It touches no data.
   *
   * @example
   * console.log(orders.describe("orders"));
   */
  describe(name?: string): string {
    return describe(this[frameKey], name);
  }

  /**
   * The steps of the plan, with the columns that are read of each source. It touches no data.
   *
   * @example
   * console.log(orders.select("id").limit(3).explain());
   */
  explain(): string {
    return explain(this[frameKey].plan);
  }

  /**
   * The SQL of the plan, for reading. It touches no data.
   *
   * @example
   * console.log(orders.select("id").toSql("spark"));
   */
  toSql(dialect?: "duckdb" | "spark"): string {
    return toSql(this[frameKey].plan, dialect);
  }

  /**
   * Runs the plan and gives an apache-arrow table.
   *
   * @example
   * const { numRows } = await orders.toArrow();
   */
  toArrow(options?: ActionOptions): Promise<Table<ArrowColumns<S>>> {
    return run.toArrow(this[frameKey], options);
  }

  /**
   * Runs the plan and gives an object for each row. An int64 is a `bigint`, or with `{ int64: "number" }` a `number`.
   *
   * @example
   * const body = JSON.stringify(await orders.toRows({ int64: "number" }));
   */
  toRows<const Mode = never, const Given extends unknown[] = unknown[]>(
    ...[options]: RowArguments<Mode, Given>
  ): Promise<Value<S, Int64Value<Mode, Given>>[]> {
    return run.toRows(this[frameKey], options as run.RowOptions) as Promise<Value<S, Int64Value<Mode, Given>>[]>;
  }

  /**
   * Runs the plan and gives the values at one path, as `toRows` does.
   *
   * @example
   * const cities = await orders.toColumn("address.city");
   */
  toColumn<const P extends PathHint<S>, const Mode = never, const Given extends unknown[] = unknown[]>(
    path: Checked<P, PathProblem<S, P>>,
    ...[options]: RowArguments<Mode, Given>
  ): Promise<ValueAt<S, P, Int64Value<Mode, Given>>[]> {
    const values = run.toValues(selectPath(this[frameKey], path), options as run.RowOptions);
    return values as Promise<ValueAt<S, P, Int64Value<Mode, Given>>[]>;
  }

  /**
   * Runs the plan and counts the rows.
   *
   * @example
   * const paid = await orders.filter((c) => c.status.eq("paid")).count();
   */
  count(options?: ActionOptions): Promise<number> {
    return run.count(this[frameKey], options);
  }

  /**
   * Runs the plan and streams the result in Arrow record batches, in bounded memory.
   *
   * @example
   * for await (const batch of orders.batches()) console.log(batch.numRows);
   */
  batches(options?: ActionOptions): AsyncGenerator<RecordBatch<ArrowColumns<S>>, void, undefined> {
    return run.batches(this[frameKey], options);
  }

  /**
   * Prints the first rows as an aligned table.
   *
   * @example
   * await orders.show({ rows: 5 });
   */
  show(options?: run.ShowOptions): Promise<void> {
    return run.show(this[frameKey], options);
  }

  /**
   * Writes a Parquet file, which replaces any at `path` only once it is whole. On Spark, `path` is a folder.
   *
   * @example
   * await orders.writeParquet("orders.parquet");
   */
  writeParquet(path: string, options?: ActionOptions): Promise<void> {
    return writeFile(this[frameKey], formats.parquet, path, options);
  }

  /**
   * Writes an Arrow IPC file, which replaces any at `path` only once it is whole.
   *
   * @example
   * await orders.writeArrow("orders.arrow");
   */
  writeArrow(path: string, options?: ActionOptions): Promise<void> {
    return writeFile(this[frameKey], formats.arrow, path, options);
  }

  /**
   * Writes a JSON file, which replaces any at `path` only once it is whole.
   *
   * @example
   * await orders.writeJson("orders.jsonl");
   */
  writeJson(path: string, options?: ActionOptions): Promise<void> {
    return writeFile(this[frameKey], formats.json, path, options);
  }

  /**
   * Writes a CSV file, which replaces any at `path` only once it is whole. All columns must be scalars.
   *
   * @example
   * await orders.flatten("address").drop("tags").writeCsv("orders.csv");
   */
  writeCsv(path: Checked<string, NestedInResult<S>>, options: WriteCsvOptions & ActionOptions = {}): Promise<void> {
    refuseNestedInResult(this[frameKey]);
    if (!isOptions(options as unknown)) return refuseOptions("writeCsv", options);
    const { engine, signal, onProgress, ...format } = options;
    return writeFile(this[frameKey], formats.csv, path as string, { engine, signal, onProgress }, format);
  }

  /**
   * Writes a table in the catalog of a Spark `engine`.
   *
   * @example
   * const engine = await connectSpark("sc://127.0.0.1:15002");
   * await orders.writeTable("sales.orders", { engine, ifExists: "replace" });
   */
  writeTable(name: string, options: WriteTableOptions & ActionOptions = {}): Promise<void> {
    if (!isOptions(options as unknown)) return refuseOptions("writeTable", options);
    const { ifExists, ...control } = options;
    return run.write(this[frameKey], tableTarget(name, { ifExists }), control);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.describe();
  }
}

refuseExtraInMethods(
  Actions.prototype,
  { toRows: { most: 1 }, toColumn: { most: 2 }, writeCsv: { most: 2 }, writeTable: { most: 2 } },
  refuseAction,
);

const writeFile = async (frame: Frame, format: FileFormat, path: string, control?: ActionOptions, options = {}) =>
  run.write(frame, fileTarget(format, path, options), control);

const refuseOptions = (name: string, given: unknown) =>
  refuseAction(name, `${name} takes an object of options, not ${valueText(given)}`);

/** @internal An action that gives a promise rejects it, as it does for a wrong option. */
export function refuseAction(name: string, message: string): Promise<never> {
  if (["describe", "explain", "toSql", "batches"].includes(name)) throw new TypeError(message);
  return Promise.reject(new TypeError(message));
}
