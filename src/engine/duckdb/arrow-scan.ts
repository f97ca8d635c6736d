import { INTEGER, BOOLEAN, DuckDBTableFunction, type DuckDBConnection } from "@duckdb/node-api";
import native, { type DataChunk } from "@duckdb/node-bindings";
import { conform, fieldsRead, type ArrowPart } from "../../arrow/conform.js";
import { batchRows, type Batch } from "../../arrow/layout.js";
import { usedFields, type Usage } from "../../plan/usage.js";
import type { Fields } from "../../schema/data-type.js";
import { duckType } from "./types.js";
import { writeVector } from "./write-vector.js";

/** Arrow data for DuckDB to read. */
export interface ArrowInput {
  readonly fields: Fields;
  readonly usage: ReadonlyMap<string, Usage>;
  /** For the optimizer and for progress. */
  readonly rowCount?: number | undefined;
  /** From 0 to 1, for a source that does not know its rows. */
  readonly progress?: (() => number) | undefined;
  /** Called each time the query reads the source, and pulled from on the main thread. */
  readonly parts: () => Iterable<ArrowPart>;
}

/** Runs the work of a callback from DuckDB. What it throws becomes the error of the action that it serves. */
export type Guard = (work: () => void) => void;

/** One source of one action. */
export class ArrowScan {
  readonly fields: Fields;
  /** DuckDB may read a source several times. This is the count of the cursor that has got furthest. */
  rowsRead = 0;
  private readonly cursors = new Set<Cursor>();

  constructor(
    readonly input: ArrowInput,
    readonly guard: Guard,
  ) {
    this.fields = fieldsRead(input.fields, input.usage);
  }

  /** The share that has been read, if it is known. */
  get progress(): number | undefined {
    const { rowCount, progress } = this.input;
    return rowCount ? this.rowsRead / rowCount : progress?.();
  }

  open(columns: readonly number[]): Cursor {
    const cursor = new Cursor(this, columns);
    this.cursors.add(cursor);
    return cursor;
  }

  /** Closes files that were read only in part. */
  close(): void {
    for (const cursor of this.cursors) cursor.close();
    this.cursors.clear();
  }
}

const vectorSize = native.vector_size();

class Cursor {
  private readonly batches: Generator<Batch, void>;
  private batch: Batch | undefined;
  private start = 0;
  private rowsRead = 0;

  /** `columns` are those of the scan's fields that DuckDB asks for. */
  constructor(
    readonly scan: ArrowScan,
    private readonly columns: readonly number[],
  ) {
    this.batches = checkedBatches(scan.input);
  }

  fill(output: DataChunk): void {
    if (!this.batch || this.start === this.batch.length) {
      this.batch = this.batches.next().value ?? undefined;
      this.start = 0;
    }
    const { batch, start, scan } = this;
    const count = batch ? Math.min(vectorSize, batch.length - start) : 0;
    this.columns.forEach((column, index) => {
      const [field, data] = [scan.fields[column], batch?.columns[column]];
      if (!field || !data) return;
      const usage = scan.input.usage.get(field.name) ?? "all";
      writeVector(native.data_chunk_get_vector(output, index), data, field.type, { start, count }, usage);
    });
    native.data_chunk_set_size(output, count);
    this.start += count;
    this.rowsRead += count;
    scan.rowsRead = Math.max(scan.rowsRead, this.rowsRead);
  }

  close(): void {
    this.batches.return();
    this.batch = undefined;
  }
}

function* checkedBatches({ parts, fields, usage }: ArrowInput): Generator<Batch, void> {
  for (const part of parts()) yield* conform(part, fields, usage, { maxRows: batchRows });
}

/** DuckDB cannot drop a function, so one table function serves every scan, which it finds by number. */
export class ArrowScans {
  private readonly scans = new Map<number, ArrowScan>();
  private nextId = 0;

  constructor(connection: DuckDBConnection, threads: number) {
    const scanOf = (data: object | undefined) => this.scans.get((data as { id: number }).id)!;
    const tableFunction = DuckDBTableFunction.create({
      name: "pavise_arrow",
      parameterTypes: [INTEGER],
      supportsProjectionPushdown: true,
      bindFunction: (info) => {
        const data = { id: Number(info.getParameter(0)) };
        const { fields, input } = scanOf(data);
        fields.forEach(({ type }, index) => info.addResultColumn(`a${index}`, duckType(type)));
        if (fields.length === 0) info.addResultColumn("a0", BOOLEAN);
        if (input.rowCount !== undefined) info.setCardinality(input.rowCount, true);
        info.setBindData(data);
      },
      initFunction: (info) => {
        const scan = scanOf(info.getBindData());
        info.setInitData(scan.open(Array.from({ length: info.columnCount }, (_, i) => info.getColumnIndex(i))));
        // Where order matters DuckDB reads with one thread whatever this says.
        info.setMaxThreads((scan.input.rowCount ?? Infinity) > batchRows ? threads : 1);
      },
      mainFunction: (info, output) => {
        const cursor = info.getInitData() as Cursor;
        cursor.scan.guard(() => cursor.fill(output.chunk));
      },
    });
    connection.registerTableFunction(tableFunction);
    tableFunction.destroySync();
  }

  /** The SELECT that reads `scan`, until it is released. */
  add(scan: ArrowScan): { sql: string; release: () => void } {
    const id = (this.nextId = (this.nextId + 1) % 2 ** 31);
    this.scans.set(id, scan);
    const { fields, usage } = scan.input;
    const columns = usedFields(fields, usage).map(({ index }, place) => `a${place} AS c${index}`);
    const release = () => {
      this.scans.delete(id);
      scan.close();
    };
    return { sql: `SELECT ${columns.join(", ") || "true AS unused"} FROM pavise_arrow(${id})`, release };
  }
}
