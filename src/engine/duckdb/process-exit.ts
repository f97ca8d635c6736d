import { spawn } from "node:child_process";
import { isMainThread } from "node:worker_threads";

// On its way out Node waits for the threads of its pool. One that runs a query holds it up until the query ends, and
// one that waits for a callback, which nothing answers any more, holds it up for ever.

interface NativeCall {
  /** The query reads Arrow or runs a udf, so it needs the event loop to end. */
  readonly callsBack: boolean;
  stop(reason: unknown): void;
}

const running = new Set<NativeCall>();
/** An uncaught error, held back until the running calls have stopped. */
let fatal: { readonly error: unknown } | undefined;

/** Runs `work` in such a way that the process can end meanwhile. */
export async function allowingExit<T>(call: NativeCall, work: () => Promise<T>): Promise<T> {
  if (fatal) await never();
  if (running.size === 0) process.on("exit", onExit).on("uncaughtExceptionMonitor", onUncaught);
  running.add(call);
  try {
    return await work();
  } finally {
    running.delete(call);
    if (running.size === 0) process.off("exit", onExit).off("uncaughtExceptionMonitor", onUncaught);
    if (fatal && running.size === 0) process.nextTick(rethrow, fatal.error);
    // The program has crashed: none of it may go on.
    if (fatal) await never();
  }
}

const never = () => new Promise<never>(() => {});
const anyCallsBack = () => [...running].some((call) => call.callsBack);

function onUncaught(): void {
  const handled = process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback();
  if (handled || !anyCallsBack()) return;
  process.once("uncaughtException", (error) => {
    fatal ??= { error };
    for (const call of running) call.stop(error);
  });
}

function rethrow(error: unknown): never {
  fatal = undefined;
  throw error; // Not an error of pavise: it only stopped its queries first.
}

function onExit(): void {
  for (const call of running) call.stop(new Error("The process is ending"));
  if (isMainThread && anyCallsBack()) startWatchdog();
}

/** It quits when its input closes, which happens when this process ends. So it never kills one that reuses the id. */
const watchdog = `
  process.stdin.on("close", () => process.exit()).resume();
  setTimeout(() => {
    console.error("pavise: process.exit() was called during an action, and DuckDB cannot stop after that. " +
      "Killing the process. To keep the exit code, set process.exitCode, or await the action or engine.close() first.");
    process.kill(${process.pid}, "SIGKILL");
  }, 1000);`;

/** `process.exit` cannot be put off, and once it waits for the pool only a signal ends the process. */
function startWatchdog(): void {
  spawn(process.execPath, ["--input-type=commonjs", "--eval", watchdog], {
    stdio: ["pipe", "ignore", "inherit"],
    env: { ...process.env, NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" },
  });
}
