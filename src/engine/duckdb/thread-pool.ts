// A running query occupies one thread of Node's pool, which files, DNS and crypto also need. One is kept free for them.
// The limit is on calls, not on actions, so an action that waits for another one holds no thread.
let freeThreads = Math.max(1, (Number(process.env["UV_THREADPOOL_SIZE"]) || 4) - 1);
const waiting = new Set<() => void>();

/** Runs a native call when a thread is free, unless `signal` aborts first. */
export async function onPoolThread<T>(call: () => Promise<T>, signal: AbortSignal): Promise<T> {
  signal.throwIfAborted();
  if (freeThreads > 0) freeThreads--;
  else await waitForThread(signal);
  try {
    signal.throwIfAborted();
    return await call();
  } finally {
    const [next] = waiting;
    if (next) next();
    else freeThreads++;
  }
}

function waitForThread(signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const leave = () => {
      waiting.delete(start);
      reject(signal.reason);
    };
    const start = () => {
      waiting.delete(start);
      signal.removeEventListener("abort", leave);
      resolve();
    };
    waiting.add(start);
    signal.addEventListener("abort", leave, { once: true });
  });
}
