import type { RecordBatch } from "apache-arrow";
import { valueColumns, type Int64Mode, type ValueColumns } from "../../arrow/value-columns.js";
import type { Frame } from "../../plan/frame.js";
import { EngineError, messageOf } from "../../schema/errors.js";
import { hasExtra, tooMany } from "../../schema/extra-arguments.js";
import { closedError, type Control, type Engine, type Target } from "../engine.js";
import type { Database } from "./database.js";
import { checkOptions, type DuckDBOptions } from "./options.js";
import type { Session } from "./session.js";

export type { DuckDBOptions };

/** An embedded engine with settings of its own. It starts with its first action, and never keeps the process alive. */
export function duckdb(options: DuckDBOptions = {}): Engine {
  if (hasExtra(duckdb, arguments, 1)) throw new TypeError(tooMany("duckdb", 1));
  checkOptions(options);
  return new Embedded({ ...options });
}

interface Started {
  readonly database: Database;
  readonly execute: typeof import("./execute.js");
}

const tableViews = () => import("./table-view.js");
const carriedText = () => import("./carried-text.js");

export class Embedded implements Engine {
  readonly name = "duckdb";
  private started: Promise<Started> | undefined;
  private closing: Promise<void> | undefined;

  constructor(private readonly options: DuckDBOptions) {}

  async *stream({ plan }: Frame, control: Control, whole = false): AsyncGenerator<RecordBatch> {
    const { viewOf, batchesOfView } = await tableViews();
    this.check(control);
    const view = viewOf(plan);
    if (!view) {
      const { database, execute } = await this.start();
      return yield* execute.streamPlan(database, plan, control, whole);
    }
    for (const batch of batchesOfView(view, whole)) {
      yield batch;
      this.check(control);
    }
    control.onProgress?.({ fraction: 1 });
  }

  async *values(frame: Frame, control: Control, int64: Int64Mode): AsyncGenerator<ValueColumns> {
    const { plan, withTexts } = (await carriedText()).carryingText(frame.plan);
    for await (const rows of valueColumns(this.stream({ ...frame, plan }, control, true), plan.fields, int64)) {
      yield { ...rows, columns: withTexts(rows.columns) };
    }
  }

  async knownCount({ plan }: Frame, control: Control): Promise<number | undefined> {
    const { viewOf } = await tableViews();
    this.check(control);
    return control.onProgress ? undefined : viewOf(plan)?.rowCount;
  }

  async write({ plan }: Frame, target: Target, control: Control): Promise<void> {
    this.check(control);
    const { database, execute } = await this.start();
    await execute.writePlan(database, plan, target, control);
  }

  /** For work that is no plan, such as inferring a schema. */
  async withSession<T>(control: Control, work: (session: Session) => Promise<T>): Promise<T> {
    this.check(control);
    const { database, execute } = await this.start();
    const session = await database.session(control);
    try {
      return await work(session);
    } catch (error) {
      throw session.signal.aborted ? session.signal.reason : execute.engineFailure(error);
    } finally {
      await session.close();
    }
  }

  close(): Promise<void> {
    this.closing ??= Promise.resolve(this.started).then(
      (started) => started?.database.close(),
      () => {},
    );
    return this.closing;
  }

  private check({ signal }: Control): void {
    signal?.throwIfAborted();
    if (this.closing) throw closedError(this.name);
  }

  private start(): Promise<Started> {
    this.started ??= startDuckDB(this.options).catch((cause: unknown) => {
      this.started = undefined;
      if (cause instanceof EngineError) throw cause;
      throw new EngineError(`DuckDB did not start: ${messageOf(cause)}`, { cause });
    });
    return this.started;
  }
}

async function startDuckDB(options: DuckDBOptions): Promise<Started> {
  const [{ Database }, execute] = await Promise.all([import("./database.js"), import("./execute.js")]);
  return { database: await Database.open(options), execute };
}

/** Runs every action that names no engine. */
export const defaultEngine = new Embedded({});
