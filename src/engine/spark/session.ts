import { randomUUID } from "node:crypto";
import { EngineError } from "../../schema/errors.js";
import { printable } from "../../schema/printable.js";
import type { Channel } from "./channel.js";
import type { Relation, Responses, SparkField, SparkPlan } from "./messages.js";
import type { Method } from "./protocol.js";
import { Retry } from "./retry.js";
import { RpcError } from "./rpc-error.js";
import type { Setting } from "./settings.js";

const oldestSpark = 4;
const minute = 60_000;

export interface SessionSetup {
  readonly userId: string;
  readonly client: string;
  /** A session that exists beyond this connection, and so is not released by it. */
  readonly sharedSessionId: string | undefined;
  readonly settings: readonly Setting[];
  /** Those of the settings that results rely on. */
  readonly required: ReadonlyMap<string, string>;
}

/** One session on the server: its settings, and the calls that have a single answer. */
export class Session {
  /** What starts every request. With `serverSessionId`, a restarted server refuses instead of using its defaults. */
  readonly header: { sessionId: string; user: { userId: string }; client: string; serverSessionId?: string };
  /** From Spark 4.3 on, a read can take files whose names start with `_` or a dot. */
  readsHiddenFiles = false;
  readonly #shared: boolean;
  readonly #settings: readonly Setting[];
  readonly #required: SessionSetup["required"];
  /** The required settings that another client was found to have changed, once for each time. */
  readonly #changed: string[] = [];

  private constructor(
    readonly channel: Channel,
    { userId, client, sharedSessionId, settings, required }: SessionSetup,
  ) {
    this.header = { sessionId: sharedSessionId ?? randomUUID(), user: { userId }, client };
    this.#shared = sharedSessionId !== undefined;
    this.#settings = settings;
    this.#required = required;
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
      await session.configure();
      return session;
    } catch (error) {
      await session.release();
      throw error;
    }
  }

  async configure(): Promise<void> {
    const operation = { set: { pairs: this.#settings } };
    const { serverSessionId } = await this.#call("Config", { operation }, minute);
    this.header.serverSessionId = serverSessionId;
  }

  /** Throws if the server no longer has the session. */
  ping(): Promise<void> {
    return this.#shared ? this.#noteChanges() : this.configure();
  }

  /**
   * Any client of a shared session may change its settings at any time, so an action sets them again. The function
   * that this gives throws if one was changed since.
   */
  async holdSettings(): Promise<() => Promise<void>> {
    if (!this.#shared) return async () => {};
    // Setting them must not hide a change from the actions that are running.
    await this.#noteChanges();
    await this.configure();
    const known = this.#changed.length;
    return async () => {
      await this.#noteChanges();
      const key = this.#changed[known];
      if (key === undefined) return;
      const reason = `Another client of the session changed ${key} during the action, and results rely on it`;
      throw new EngineError(printable(`${reason}: run the action again, or connect without session_id`));
    };
  }

  async #noteChanges(): Promise<void> {
    const operation = { getOption: { keys: [...this.#required.keys()] } };
    const { pairs } = await this.#call("Config", { operation }, minute);
    const changed = pairs.find(({ key, value }) => value !== this.#required.get(key));
    if (changed) this.#changed.push(changed.key);
  }

  async fieldsOf(root: Relation, signal: AbortSignal): Promise<readonly SparkField[]> {
    const { schema } = await this.#analyze({ schema: { plan: { root } } }, signal);
    return schema?.type.struct?.fields ?? [];
  }

  async filesOf(root: Relation, signal: AbortSignal): Promise<readonly string[]> {
    const { inputFiles } = await this.#analyze({ inputFiles: { plan: { root } } }, signal);
    return inputFiles?.files ?? [];
  }

  /** The same error with the whole message and those of its causes: a status holds only the start of the first. */
  async inFull(error: RpcError): Promise<RpcError> {
    if (error.errorId === undefined) return error;
    const details = await this.tell("FetchErrorDetails", { errorId: error.errorId });
    const messages = new Set(details?.errors.flatMap(({ message }) => message ?? []));
    if (messages.size === 0) return error;
    return new RpcError(this.channel.redact([...messages].join("\nCaused by: ")), error.code, error.errorClass);
  }

  async release(): Promise<void> {
    if (!this.#shared) await this.tell("ReleaseSession", {});
  }

  /** Like `tell`, for a plan that tidies up. It tells whether that worked. */
  async tidy(plan: SparkPlan): Promise<boolean> {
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

  /** One try at a call whose failure changes nothing for the user: in time the server tidies up by itself. */
  tell<M extends Method>(method: M, request: object): Promise<Responses[M] | undefined> {
    return this.channel.unary(method, { ...this.header, ...request }, this.channel.timeout).catch(() => undefined);
  }

  #analyze(request: object, signal: AbortSignal): Promise<Responses["AnalyzePlan"]> {
    // Listing a large folder takes long.
    return this.#call("AnalyzePlan", request, 30 * minute, signal);
  }

  async #call<M extends Method>(method: M, request: object, limit: number, signal?: AbortSignal) {
    const retry = new Retry(this.channel.timeout);
    for (;;) {
      try {
        return await this.channel.unary(method, { ...this.header, ...request }, limit, signal);
      } catch (error) {
        await retry.after(error instanceof RpcError ? await this.inFull(error) : error, signal);
      }
    }
  }
}
