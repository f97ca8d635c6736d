import * as buffer from "node:buffer";
import { setMaxListeners } from "node:events";
import type { RecordBatch } from "apache-arrow";
import { adoptBatch } from "../../arrow/positional.js";
import { useUtf8Checks } from "../../arrow/utf8.js";
import type { Frame } from "../../plan/frame.js";
import { DataError, EngineError } from "../../schema/errors.js";
import { closedError, type Control, type Engine, type Target } from "../engine.js";
import { onAbort } from "../on-abort.js";
import type { Adapter, Writer } from "./adapter.js";
import { Channel } from "./channel.js";
import { parseConnectionString } from "./connection-string.js";
import { explain } from "./errors.js";
import { readersOf, writerOf } from "./gaps.js";
import { sqlRelation } from "./messages.js";
import { checkOptions, type SparkOptions } from "./options.js";
import { prepareQuery } from "./query.js";
import { RpcError } from "./rpc-error.js";
import { Session, type SessionSetup } from "./session.js";
import { settingsWith, type Settings } from "./settings.js";
import { Workspace } from "./workspace.js";

useUtf8Checks(buffer);

/** After this many idle milliseconds, an action first checks that the server still has the session. */
const trustedIdleTime = 5000;

/** `formatSettings` are those that the formats' adapters rely on. */
export async function connect(
  connectionString: string,
  options: SparkOptions,
  formatSettings: Settings,
): Promise<Engine> {
  checkOptions(options);
  const { ca, config = {} } = options;
  const connection = parseConnectionString(connectionString);
  if (ca !== undefined && !connection.tls) {
    throw new EngineError("connectSpark: ca has no effect without TLS: add /;use_ssl=true to the connection string");
  }
  const channel = new Channel(connection, options);
  const setup = {
    userId: connection.userId ?? "pavise",
    client: connection.userAgent ?? "pavise",
    sharedSessionId: connection.sessionId,
    ...settingsWith(config, formatSettings),
  };
  try {
    return new SparkEngine(channel, setup, await Session.open(channel, setup));
  } catch (error) {
    channel.close();
    throw explain(error, channel);
  }
}

class SparkEngine implements Engine {
  readonly name = "spark";
  readonly #channel: Channel;
  readonly #setup: SessionSetup;
  /** The controller that stops each running action, and its workspace once it has one. */
  readonly #running = new Map<AbortController, Workspace | undefined>();
  #session: Session;
  #renewal: Promise<Session> | undefined;
  #trustedUntil = Date.now() + trustedIdleTime;
  #closed: Promise<void> | undefined;

  constructor(channel: Channel, setup: SessionSetup, session: Session) {
    this.#channel = channel;
    this.#setup = setup;
    this.#session = session;
  }

  stream(frame: Frame, control: Control): AsyncIterable<RecordBatch> {
    return this.#act(frame, undefined, control, async function* (workspace, query, checkSettings) {
      let checked: Promise<void> | undefined;
      for await (const batch of workspace.batches({ root: sqlRelation(query) }, { main: true })) {
        // Once a query gives rows it has read its settings, so a later change of them cannot affect it.
        await (checked ??= checkSettings());
        yield adoptBatch(batch, frame.plan.fields, "Spark's result");
      }
      await (checked ?? checkSettings());
    });
  }

  async write(frame: Frame, target: Target, control: Control): Promise<void> {
    const writer = await writerOf(target);
    await this.#act(frame, writer, control, async function* (workspace, query, checkSettings) {
      workspace.addCheck(checkSettings);
      await writer.write({ plan: frame.plan, query, workspace });
      // A staged write has been verified already. A direct one can be verified only now, when it is too late to undo.
      await workspace
        .verify()
        .then(checkSettings)
        .catch((error: unknown) => {
          if (error instanceof DataError || error instanceof EngineError) {
            error.message += ". The write has taken place, and its rows may be wrong";
          }
          throw error;
        });
      yield* [];
    }).next();
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#close());
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Engine { spark at ${this.#channel.address} }`;
  }

  /** Prepares the query in a new workspace and runs `body`. It handles cancelling, errors and cleaning up. */
  async *#act<T>(
    frame: Frame,
    writer: Writer | undefined,
    { signal, onProgress }: Control,
    body: (workspace: Workspace, query: string, checkSettings: () => Promise<void>) => AsyncIterable<T>,
  ): AsyncGenerator<T> {
    signal?.throwIfAborted();
    if (this.#closed) throw closedError("Spark");
    const stop = new AbortController();
    // An action may have many calls under way, and each listens.
    setMaxListeners(0, stop.signal);
    let workspace: Workspace | undefined;
    let adapters: readonly Adapter[] = [];
    /** The caller holds a batch, and has not asked for the next. */
    let paused = false;
    const stopListening = onAbort(signal, () => {
      stop.abort(signal?.reason);
      // A paused caller may never resume, so the `finally` below may never run.
      if (paused) void workspace?.dispose();
    });
    this.#running.set(stop, undefined);
    try {
      const readers = await unlessAborted(readersOf(frame), stop.signal);
      adapters = [...readers.values(), ...(writer ? [writer] : [])];
      const session = await unlessAborted(this.#liveSession(), stop.signal);
      const checkSettings = await unlessAborted(session.reapplySettings(), stop.signal);
      workspace = new Workspace(session, stop.signal, onProgress);
      this.#running.set(stop, workspace);
      try {
        for await (const item of body(workspace, await prepareQuery(workspace, frame.plan, readers), checkSettings)) {
          paused = true;
          yield item;
          paused = false;
          stop.signal.throwIfAborted();
        }
      } catch (error) {
        // A file that changed explains most failures to read it.
        if (error instanceof RpcError && error.errorClass?.startsWith("FAILED_READ_FILE")) await workspace.verify();
        throw error;
      } finally {
        // A caller that stops early has used rows too, so their sources are verified.
        if (paused && !stop.signal.aborted) await workspace.verify();
      }
      await workspace.verify();
      workspace.report(1);
      this.#trustedUntil = Date.now() + trustedIdleTime;
    } catch (error) {
      if (error instanceof RpcError && (error.isLostSession || error.isDisconnect)) this.#trustedUntil = 0;
      throw error instanceof RpcError && stop.signal.aborted
        ? stop.signal.reason
        : explain(error, this.#channel, frame.plan, adapters);
    } finally {
      stopListening();
      await workspace?.dispose();
      this.#running.delete(stop);
    }
  }

  async #liveSession(): Promise<Session> {
    if (Date.now() < this.#trustedUntil) return this.#session;
    return (this.#renewal ??= this.#renew().finally(() => (this.#renewal = undefined)));
  }

  async #renew(): Promise<Session> {
    try {
      await this.#session.ping();
    } catch (error) {
      if (!(error instanceof RpcError && error.isLostSession)) throw error;
      await this.#session.release();
      this.#session = await Session.open(this.#channel, this.#setup);
    }
    return this.#session;
  }

  async #close(): Promise<void> {
    for (const stop of this.#running.keys()) stop.abort(closedError("Spark"));
    const disposals = [...this.#running.values()].flatMap((workspace) => workspace?.dispose() ?? []);
    await Promise.allSettled([this.#renewal, ...disposals]);
    await this.#session.release();
    this.#channel.close();
  }
}

/** Several actions may wait for one promise, so cancelling an action only ends its waiting. */
function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener("abort", () => reject(signal.reason));
    promise.then(resolve, reject);
  });
}
