import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { tableFromIPC, type RecordBatch } from "apache-arrow";
import { EngineError } from "../../schema/errors.js";
import { interruptByOperation, type ExecuteResponse, type SparkPlan, type Stage } from "./messages.js";
import { Retry } from "./retry.js";
import { RpcError } from "./rpc-error.js";
import type { Session } from "./session.js";

interface Options {
  readonly signal: AbortSignal;
  readonly onFraction?: ((fraction: number) => void) | undefined;
  /** Gets the first metric of each of the plan's `observe` steps. */
  readonly onObserved?: ((name: string | undefined, metric: number | undefined) => void) | undefined;
}

type State = "sent" | "running" | "ended";

/** Runs a plan and gives its rows. However it ends, the operation is released. */
export async function* execute(session: Session, plan: SparkPlan, options: Options): AsyncGenerator<RecordBatch> {
  const { signal, onFraction, onObserved } = options;
  signal.throwIfAborted();
  const operationId = randomUUID();
  let rows = 0;
  let state: State = "sent";
  let released: Promise<void> | undefined;
  const releaseOnce = () => (released ??= release(session, operationId, state));
  // The caller may be holding a batch and never ask for the next.
  const onAbort = () => void releaseOnce();
  signal.addEventListener("abort", onAbort);
  try {
    for await (const { batch, progress, observed = [], complete } of responses(session, plan, operationId, signal)) {
      state = complete ? "ended" : "running";
      if (progress) onFraction?.(fractionOf(progress.stages));
      for (const { name, values } of observed) onObserved?.(name, values[0]?.long);
      if (!batch?.rows) continue;
      if ((batch.firstRow ?? rows) !== rows) {
        throw new EngineError(`Spark sent the rows from ${batch.firstRow} on when those from ${rows} on were due`);
      }
      rows += batch.rows;
      yield* batchesIn(batch.data, batch.rows);
    }
  } catch (error) {
    if (!(error instanceof RpcError)) throw error;
    state = "ended";
    throw await session.withDetails(error);
  } finally {
    signal.removeEventListener("abort", onAbort);
    await releaseOnce();
  }
}

/** Arrow's reader takes some damaged streams for empty ones, so the rows are counted. */
function batchesIn(stream: Uint8Array, rows: number): RecordBatch[] {
  let cause: unknown;
  try {
    const table = tableFromIPC(stream);
    if (table.numRows === rows) return table.batches;
  } catch (error) {
    cause = error;
  }
  throw new EngineError("Spark sent a damaged batch of rows", { cause });
}

/** Every response once and in order, across as many streams as it takes. */
async function* responses(session: Session, plan: SparkPlan, operationId: string, signal: AbortSignal) {
  const { channel, header } = session;
  const retry = new Retry(channel.timeout);
  const options = [{ reattach: { reattachable: true } }];
  let lastResponseId: string | undefined;
  let sent = false;
  let silence = 2 * channel.timeout;

  for (;;) {
    const stream: AsyncGenerator<ExecuteResponse, boolean> = sent
      ? channel.stream("ReattachExecute", { ...header, operationId, lastResponseId }, silence, signal)
      : channel.stream("ExecutePlan", { ...header, operationId, plan, options }, silence, signal);
    sent = true;
    const started = Date.now();
    try {
      let next = await stream.next();
      for (; !next.done; next = await stream.next()) {
        retry.reset();
        lastResponseId = next.value.responseId;
        yield next.value;
        if (next.value.complete) return;
      }
      // The server ends a stream every two minutes. After a timeout, wait longer: a message may just be slow.
      if (next.value) silence *= 2;
      retry.reset();
    } catch (error) {
      if (!(error instanceof RpcError)) throw error;
      if (lastResponseId === undefined && error.errorClass === "INVALID_HANDLE.OPERATION_NOT_FOUND") {
        // The plan never arrived. It keeps its id, so it cannot run twice.
        sent = false;
      } else if (error.errorClass !== "INVALID_HANDLE.OPERATION_ALREADY_EXISTS") {
        // A stream that lasted longer than connecting can take did connect, even if no response came.
        if (Date.now() - started > 1.5 * channel.timeout) retry.reset();
        await retry.after(error, signal);
      }
    } finally {
      await stream.return(false);
    }
  }
}

async function release(session: Session, operationId: string, state: State): Promise<void> {
  if (state !== "ended") await interrupt(session, operationId, state === "sent" ? 5 : 1);
  await session.bestEffort("ReleaseExecute", { operationId, all: {} });
}

/** An interrupt can overtake the plan that it is meant for, so it may take some tries. */
async function interrupt(session: Session, operationId: string, tries: number): Promise<void> {
  for (let left = tries - 1; ; left--) {
    const answer = await session.bestEffort("Interrupt", { by: interruptByOperation, operationId });
    if (left === 0 || answer?.interrupted.length !== 0) return;
    await sleep(50);
  }
}

function fractionOf(stages: readonly Stage[]): number {
  let all = 0;
  let completed = 0;
  for (const { tasks = 0, completedTasks = 0, done } of stages) {
    all += tasks;
    completed += done ? tasks : Math.min(completedTasks, tasks);
  }
  return all === 0 ? 0 : completed / all;
}
