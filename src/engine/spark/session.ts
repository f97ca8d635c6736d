import { randomUUID } from "node:crypto";
import { EngineError } from "../../schema/errors.js";
import type { Channel } from "./channel.js";
import { engineError } from "./errors.js";
import type { Responses, SparkPlan } from "./messages.js";
import type { Method } from "./protocol.js";
import { Retry } from "./retry.js";
import { RpcError } from "./rpc-error.js";

const oldestSpark = 4;
const minute = 60_000;

export interface SessionSetup {
  readonly userId: string;
  readonly client: string;
  /** A session that exists beyond this connection, and so is not released by it. */
  readonly sharedSessionId: string | undefined;
  readonly settings: readonly { readonly key: string; readonly value: string }[];
  /** Those of the settings that results rely on. */
  readonly required: ReadonlyMap<string, string>;
}

/** One session on the server: its settings, and the calls that have a single answer. */
export class Session {
  /** Sent with every request. `serverSessionId` makes a restarted server fail it, not run it with default settings. */
  readonly header: { sessionId: string; user: { userId: string }; client: string; serverSessionId?: string };
  /** From Spark 4.3 on, a read can take files whose names start with `_` or a dot. */
  readsHiddenFiles = false;
  readonly #shared: boolean;
  readonly #setup: SessionSetup;
  /** The required settings that another client was found to have changed, once for each time. */
  readonly #changed: string[] = [];

  private constructor(
    readonly channel: Channel,
    setup: SessionSetup,
  ) {
    const { userId, client, sharedSessionId } = setup;
    this.header = { sessionId: sharedSessionId ?? randomUUID(), user: { userId }, client };
    this.#shared = sharedSessionId !== undefined;
    this.#setup = setup;
  }

  /** It tries once, so that a wrong address or token is reported at once. */
  static async open(channel: Channel, setup: SessionSetup): Promise<Session> {
    const session = new Session(channel, setup);
    const { version } = await channel.unary("AnalyzePlan", { ...session.header, version: {} }, minute);
    try {
      if (!(Number.parseInt(version?.text ?? "") >= oldestSpark)) {
        throw new EngineError(`Spark at ${channel.address} is too old: version ${oldestSpark}.0 or later is needed`);
      }
      session.readsHiddenFiles = !/^4\.[012]\b/.test(version?.text ?? "");
      await session.#configure();
      return session;
    } catch (error) {
      await session.release();
      throw error;
    }
  }

  async #configure(): Promise<void> {
    const operation = { set: { pairs: this.#setup.settings } };
    const { serverSessionId } = await this.#call("Config", { operation }, minute);
    this.header.serverSessionId = serverSessionId;
  }

  /** Throws if the server no longer has the session. */
  ping(): Promise<void> {
    return this.#shared ? this.#noteChanges() : this.#configure();
  }

  /**
   * Any client of a shared session may change its settings at any time, so each action sets them again. The
   * returned function throws if one has been changed since.
   */
  async reapplySettings(): Promise<() => Promise<void>> {
    if (!this.#shared) return async () => {};
    // Note any change first: setting them again would hide it from the actions that are still running.
    await this.#noteChanges();
    await this.#configure();
    const known = this.#changed.length;
    return async () => {
      await this.#noteChanges();
      const key = this.#changed[known];
      if (key === undefined) return;
      const reason = `Another client of the session changed ${key} during the action, and results rely on it`;
      throw engineError(`${reason}: run the action again, or connect without session_id`);
    };
  }

  async #noteChanges(): Promise<void> {
    const operation = { getOption: { keys: [...this.#setup.required.keys()] } };
    const { pairs } = await this.#call("Config", { operation }, minute);
    const changed = pairs.find(({ key, value }) => value !== this.#setup.required.get(key));
    if (changed) this.#changed.push(changed.key);
  }

  analyze(request: object, signal: AbortSignal): Promise<Responses["AnalyzePlan"]> {
    // Listing a large folder takes long.
    return this.#call("AnalyzePlan", request, 30 * minute, signal);
  }

  /** The same error with the whole message and those of its causes: a status holds only the start of the first. */
  async withDetails(error: RpcError): Promise<RpcError> {
    if (error.errorId === undefined) return error;
    const details = await this.bestEffort("FetchErrorDetails", { errorId: error.errorId });
    const messages = new Set(details?.errors.flatMap(({ message }) => message ?? []));
    if (messages.size === 0) return error;
    return new RpcError(this.channel.redact([...messages].join("\nCaused by: ")), error.code, error.errorClass);
  }

  async release(): Promise<void> {
    if (!this.#shared) await this.bestEffort("ReleaseSession", {});
  }

  /** Like `bestEffort`, for a plan that cleans up. Gives whether it succeeded. */
  async cleanUp(plan: SparkPlan): Promise<boolean> {
    const { timeout } = this.channel;
    const request = { ...this.header, plan };
    const responses = this.channel.stream("ExecutePlan", request, timeout, new AbortController().signal);
    try {
      while (!(await responses.next()).done);
      return true;
    } catch (error) {
      if (!(error instanceof RpcError)) throw error;
      return false;
    }
  }

  /** Tries once and ignores failure, which changes nothing for the user: in time the server cleans up by itself. */
  bestEffort<M extends Method>(method: M, request: object): Promise<Responses[M] | undefined> {
    return this.channel.unary(method, { ...this.header, ...request }, this.channel.timeout).catch(() => undefined);
  }

  async #call<M extends Method>(method: M, request: object, limit: number, signal?: AbortSignal) {
    const retry = new Retry(this.channel.timeout);
    for (;;) {
      try {
        return await this.channel.unary(method, { ...this.header, ...request }, limit, signal);
      } catch (error) {
        await retry.after(error instanceof RpcError ? await this.withDetails(error) : error, signal);
      }
    }
  }
}
