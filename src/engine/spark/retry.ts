import { setTimeout as sleep } from "node:timers/promises";
import { RpcError } from "./rpc-error.js";

/** Retries with backoff after the connection breaks, and gives up once it has been down for `timeout` milliseconds. */
export class Retry {
  #downSince: number | undefined;
  #pause = 0;

  constructor(private readonly timeout: number) {}

  /** The connection works, so the next outage gets the full timeout again. */
  reset(): void {
    this.#downSince = undefined;
    this.#pause = 0;
  }

  /** Waits until the next try is due, or throws `error` if there is to be none. */
  async after(error: unknown, signal: AbortSignal | undefined): Promise<void> {
    if (!(error instanceof RpcError && error.isDisconnect)) throw error;
    this.#downSince ??= Date.now();
    if (Date.now() - this.#downSince >= this.timeout) throw error;
    this.#pause = Math.min(2 * this.#pause + 25, 500);
    await sleep(this.#pause, undefined, { signal }).catch(() => signal?.throwIfAborted());
  }
}
