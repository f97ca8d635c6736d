import type { RecordBatch } from "apache-arrow";
import { partOf } from "../../arrow/conform.js";
import { matchFields } from "../../arrow/match.js";
import type { InputFile } from "../../places/paths.js";
import { changeIn, requireUnchanged } from "../../places/versions.js";
import { sourceName } from "../../plan/explain.js";
import { inputsFirst, inputsOf, type Plan } from "../../plan/node.js";
import { rawSqlIn, sourcesRead, udfsIn, type Read } from "../../plan/usage.js";
import { DataError, EngineError, isError, SchemaError } from "../../schema/errors.js";
import { printable } from "../../schema/printable.js";
import { compile } from "../../sql/compile.js";
import { dataErrorFrom } from "../../sql/data-errors.js";
import { duckdbDialect } from "../../sql/duckdb/dialect.js";
import { checkClaim, probeSql } from "../../sql/probe.js";
import type { Control } from "../engine.js";
import type { DuckdbSource, DuckdbTarget, Scan, ScanRequest } from "./adapter.js";
import type { Database } from "./database.js";
import { dialectParsingJson } from "./parse-json.js";
import type { Session } from "./session.js";

/** A loop over batches may be dropped without being ended; its session is closed when it is collected. */
const dropped = new FinalizationRegistry<Session>((session) => void session.close().catch(() => {}));

/** With `fullCheck`, every source is checked whole, even if the plan may want only its first rows. */
export async function* streamPlan(
  database: Database,
  plan: Plan,
  control: Control,
  whole: boolean,
  fullCheck = false,
): AsyncGenerator<RecordBatch> {
  const query = new Query(await database.session(control), plan, control);
  if (!whole) dropped.register(query, query.session, query);
  try {
    const batches = query.session.batches(await query.compile(!whole, fullCheck), plan.fields, whole);
    yield* verified(batches, query.files, whole);
    return query.finish();
  } catch (error) {
    // A stream may have given rows already, so it cannot start again.
    if (!whole || !query.needsFullCheck(error)) throw await query.explain(error);
  } finally {
    dropped.unregister(query);
    await query.session.close();
  }
  yield* streamPlan(database, plan, control, whole, true);
}

export async function writePlan(
  database: Database,
  plan: Plan,
  target: DuckdbTarget,
  control: Control,
  fullCheck = false,
): Promise<void> {
  if (!target.duckdb) throw noCatalog(target.place);
  const session = await database.session(control);
  const query = new Query(session, plan, control);
  try {
    const [sql, { fields }] = [await query.compile(false, fullCheck), plan];
    const verify = () => requireUnchanged(query.files);
    await target.duckdb({ sql, fields, batches: () => session.batches(sql, fields), verify }, session);
    return query.finish();
  } catch (error) {
    if (!query.needsFullCheck(error)) throw await query.explain(error);
  } finally {
    await session.close();
  }
  await writePlan(database, plan, target, control, true);
}

/** Gives a batch only when the files that it was read from are seen to be unchanged. */
async function* verified(batches: AsyncIterable<RecordBatch>, files: readonly InputFile[], whole: boolean) {
  // Checking thousands of files takes longer than computing a batch, so then several batches share one check.
  const maxHeld = Math.min(16, files.length / 200);
  const held: RecordBatch[] = [];
  let first = true;
  for await (const batch of batches) {
    // A whole result was computed before its first batch.
    if (whole && !first) yield batch;
    else if (held.push(batch) >= maxHeld || first) {
      requireUnchanged(files);
      yield* held.splice(0);
    }
    first = false;
  }
  if (!whole || first) requireUnchanged(files);
  yield* held;
}

const progressInterval = 100;

/** One plan on its way through a session. */
class Query {
  private readonly scans = new Map<Read["source"], Scan>();

  constructor(
    readonly session: Session,
    private readonly plan: Plan,
    private readonly control: Control,
  ) {}

  async compile(streamed: boolean, fullCheck: boolean): Promise<string> {
    const { session, plan, scans } = this;
    for (const node of rawSqlIn(plan)) {
      const [types] = await session.rows(probeSql(node, duckdbDialect));
      const nameOf = (type: unknown) => (typeof type === "string" ? type : "");
      checkClaim(node, nameOf(types?.["found"]), nameOf(types?.["claimed"]));
    }
    const endEarly = mayEndEarly(plan, streamed);
    for (const read of sourcesRead(plan)) {
      const request = { ...read, plan, session, mayEndEarly: endEarly.has(read.source) && !fullCheck };
      scans.set(read.source, await scanOf(request));
    }
    const udfs = new Map(udfsIn(plan).map((udf) => [udf, session.addUdf(udf)]));
    if (this.control.onProgress) await reportProgress(session, this.control.onProgress);
    return compile(plan, dialectParsingJson(session), {
      scan: ({ source }) => scans.get(source)!.sql,
      udf: (udf) => udfs.get(udf) ?? session.addUdf(udf),
    });
  }

  get files(): InputFile[] {
    return [...this.scans.values()].flatMap(({ files = [] }) => files);
  }

  finish(): void {
    this.session.guard(() => this.control.onProgress?.({ fraction: 1 }));
  }

  needsFullCheck(error: unknown): boolean {
    return !this.session.signal.aborted && [...this.scans.values()].some((scan) => scan.needsFullCheck?.(error));
  }

  /** The error that the caller gets for `error`. */
  async explain(error: unknown): Promise<unknown> {
    const cause = await this.causeOf(error);
    // A file that changed can cause any error, but a cancellation stays one.
    return this.control.signal?.aborted ? cause : (changeIn(this.files) ?? cause);
  }

  private async causeOf(error: unknown): Promise<unknown> {
    const { signal } = this.session;
    for (const scan of this.scans.values()) {
      if (signal.aborted) break;
      const exact = await scan
        .explain?.(error)
        .catch((other: unknown) => (other instanceof DataError ? other : undefined));
      if (exact && !signal.aborted) return exact;
    }
    return signal.aborted ? signal.reason : engineFailure(error, this.plan);
  }
}

async function scanOf(request: ScanRequest): Promise<Scan> {
  const { source, usage, session } = request;
  if (source.kind !== "arrow") {
    const { duckdb }: DuckdbSource = source.format;
    if (duckdb) return duckdb(request);
    throw noCatalog(sourceName(source));
  }
  const { fields, table, label } = source;
  // DuckDB may never start the scan, but a column of the wrong type is an error all the same.
  if (!source.trusted) matchFields(table.schema.fields, fields, usage, { source: label, by: "name" });
  return { sql: session.scanArrow({ fields, usage, rowCount: table.numRows, parts: () => [partOf(source)] }) };
}

async function reportProgress(session: Session, onProgress: NonNullable<Control["onProgress"]>): Promise<void> {
  await session.run("SET enable_progress_bar = true; SET enable_progress_bar_print = false");
  let reported = 0;
  const timer = setInterval(() => {
    if (session.signal.aborted) return;
    reported = Math.max(reported, Math.min(session.progress, 0.99));
    try {
      onProgress({ fraction: reported });
    } catch (error) {
      session.fail(error);
    }
  }, progressInterval).unref();
  session.defer(() => clearInterval(timer));
}

const noCatalog = (name: string): EngineError =>
  new EngineError(
    `The embedded engine has no catalog, so no table '${printable(name)}': pass a Spark connection as { engine }`,
  );

export function engineFailure(error: unknown, plan?: Plan): unknown {
  if (!isError(error) || [DataError, EngineError, SchemaError].some((kind) => error instanceof kind)) return error;
  // By name: under Jest, an error from Node or DuckDB is no instance of the classes that this code sees.
  if (error.name === "TypeError" || error.name === "RangeError") return error;
  const reason = printable(error.message.split("\n", 1)[0] ?? "");
  const [, detail] = /^(?:Conversion|Out of Range) Error: (.*)/.exec(reason) ?? [];
  const advice = reason.startsWith("Out of Memory") ? ". Raise memoryLimit or lower threads, in duckdb({ … })" : "";
  return (
    dataErrorFrom(error, plan) ??
    (detail === undefined
      ? new EngineError(reason + advice, { cause: error })
      : new DataError(detail, { cause: error }))
  );
}

/** The steps of `plan` that may be asked for their first rows only. With `streamed`, the caller may stop at any row. */
function mayEndEarly(plan: Plan, streamed: boolean): ReadonlySet<Plan> {
  const needed = new Set<Plan>(streamed ? [] : [plan]);
  const steps = inputsFirst(plan).toReversed();
  for (const step of steps) {
    const needsAll = ["sort", "group", "ensure"].includes(step.kind) || (needed.has(step) && step.kind !== "limit");
    if (needsAll) for (const input of inputsOf(step)) needed.add(input);
  }
  return new Set(steps.filter((step) => !needed.has(step)));
}
