import {
  ResultReturnType,
  type DuckDBConnection,
  type DuckDBMaterializedResult,
  type DuckDBResult,
  type JS,
} from "@duckdb/node-api";
import type { RecordBatch } from "apache-arrow";
import { recordBatchOf } from "../../arrow/layout.js";
import { arrowSchema } from "../../arrow/schema.js";
import type { Udf } from "../../expr/node.js";
import type { Fields } from "../../schema/data-type.js";
import { EngineError } from "../../schema/errors.js";
import type { Control } from "../engine.js";
import { onAbort } from "../on-abort.js";
import { ArrowScan, type ArrowInput, type Guard } from "./arrow-scan.js";
import type { Database } from "./database.js";
import { allowingExit } from "./process-exit.js";
import { batchesOfStream, batchesOfWhole } from "./results.js";
import { onPoolThread } from "./thread-pool.js";
import { vectorFunctionOf, type VectorFunction } from "./udf.js";

type CleanUp = () => void | Promise<void>;

/** What one action holds: a connection of its own, and all that must be released when the action ends. */
export class Session {
  private readonly failure = new AbortController();
  private readonly cleanUps: CleanUp[] = [];
  private readonly scans: ArrowScan[] = [];
  /** Calls on one connection run one after the other. */
  private lastCall: Promise<unknown> = Promise.resolve();
  private running = false;
  private callsBack = false;
  private interrupter: NodeJS.Timeout | undefined;
  /** A stream that has not ended. Held, because DuckDB would stop it on the main thread if it were collected. */
  private stream: DuckDBResult | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly database: Database,
    private readonly connection: DuckDBConnection,
    { signal }: Control,
  ) {
    this.defer(onAbort(signal, () => this.fail(signal?.reason)));
  }

  /** Aborted, with the action's error as the reason, when it is cancelled, a callback throws or the engine closes. */
  get signal(): AbortSignal {
    return this.failure.signal;
  }

  fail(reason: unknown): void {
    this.failure.abort(reason);
    if (!this.running || this.interrupter) return;
    // DuckDB forgets an interrupt that comes just before its query starts.
    this.connection.interrupt();
    this.interrupter = setInterval(() => this.connection.interrupt(), 10);
  }

  /** DuckDB would keep only the message of what a callback throws, so the error itself is kept here. */
  readonly guard: Guard = (work) => {
    try {
      if (!this.signal.aborted) return work();
    } catch (error) {
      this.fail(error);
    }
    throw new Error("The action has failed");
  };

  /** Runs `cleanUp` when the action ends, the last one first. */
  defer(cleanUp: CleanUp): void {
    if (this.closing) void this.closing.finally(cleanUp).catch(() => {});
    else this.cleanUps.push(cleanUp);
  }

  /** Rejects with DuckDB's own error, or with the reason of `signal`. */
  run(sql: string): Promise<DuckDBMaterializedResult> {
    return this.call(() => this.connection.run(sql));
  }

  async rows(sql: string): Promise<Record<string, JS>[]> {
    const result = await this.run(sql);
    return this.call(() => result.getRowObjectsJS());
  }

  /** The result of a compiled query. With `whole` DuckDB computes all of it first, which is faster. */
  async *batches(sql: string, fields: Fields, whole = false): AsyncGenerator<RecordBatch> {
    const schema = arrowSchema(fields);
    const batches = whole ? batchesOfWhole(await this.run(sql), fields, this.signal) : await this.streamed(sql, fields);
    for await (const batch of batches) yield recordBatchOf(schema, batch);
  }

  /** The SELECT of a scan. */
  scanArrow(input: ArrowInput): string {
    const scan = new ArrowScan(input, this.guard);
    const { sql, release } = this.database.scans.add(scan);
    this.scans.push(scan);
    this.callsBack = true;
    this.defer(release);
    return sql;
  }

  /** The function's name in SQL. */
  addUdf(udf: Udf): string {
    return this.addFunction(vectorFunctionOf(udf));
  }

  addFunction(udf: VectorFunction): string {
    this.signal.throwIfAborted();
    const { name, release } = this.database.udfs.add(udf, this.guard);
    this.callsBack = true;
    this.defer(release);
    return name;
  }

  /** From 0 to 1. DuckDB has no figure for a query that reads Arrow, so then it is the share that has been read. */
  get progress(): number {
    const { percentage } = this.connection.progress;
    // A small table that is joined to a large one is read at once, and says little.
    const shares = this.scans.flatMap((scan) => scan.progress ?? []);
    return percentage > 0 || shares.length === 0 ? Math.max(percentage, 0) / 100 : Math.min(...shares);
  }

  close(): Promise<void> {
    return (this.closing ??= this.release());
  }

  private async release(): Promise<void> {
    this.fail(ended);
    await this.lastCall;
    if (this.stream) {
      // Starting a query stops the last one, and waits off the main thread for tasks that may be calling into it.
      this.connection.interrupt();
      await this.native(() => this.connection.run("SELECT 1")).catch(ignore);
      this.stream = undefined;
    }
    const errors: unknown[] = [];
    for (const cleanUp of this.cleanUps.splice(0).reverse()) {
      try {
        await cleanUp();
      } catch (error) {
        errors.push(error);
      }
    }
    this.scans.length = 0;
    this.connection.closeSync();
    if (errors.length > 0) throw errors[0];
  }

  private async streamed(sql: string, fields: Fields) {
    // DuckDB computes ahead of the loop until this much is waiting.
    await this.run("SET max_streaming_buffer_size = '1MB'");
    const result = await this.call(async () => (this.stream = await this.connection.stream(sql)));
    return batchesOfStream(result, fields, async () => {
      const chunk = await this.call(() => result.fetchChunk());
      if (chunk && chunk.rowCount > 0) return chunk.chunk;
      if (result.returnType !== ResultReturnType.INVALID) return (this.stream = undefined);
      // The binding does not say why a stream failed. So the query runs again, keeping no rows, to get the error.
      await this.run(`SELECT max(hash(COLUMNS(*))) FROM (${sql})`);
      throw new EngineError("DuckDB ended the result early, and the query did not fail when it ran again");
    });
  }

  private call<T>(work: () => Promise<T>): Promise<T> {
    const { signal } = this;
    const call = this.lastCall
      .then(() => onPoolThread(() => this.native(work), signal))
      .finally(() => signal.throwIfAborted());
    this.lastCall = call.then(ignore, ignore);
    return call;
  }

  private native<T>(work: () => Promise<T>): Promise<T> {
    return allowingExit({ callsBack: this.callsBack, stop: (reason) => this.fail(reason) }, () => {
      this.running = true;
      return work().finally(() => {
        this.running = false;
        clearInterval(this.interrupter);
        this.interrupter = undefined;
      });
    });
  }
}

const ignore = () => {};
const ended = new EngineError("The action has ended");
