import { Client, connectivityState, credentials, Metadata, status } from "@grpc/grpc-js";
import type { Connection } from "./connection-string.js";
import type { Responses } from "./messages.js";
import type { SparkOptions } from "./options.js";
import { decode, encode, pathOf, responseOf, type Method } from "./protocol.js";
import { RpcError, toRpcError } from "./rpc-error.js";

const mebibyte = 2 ** 20;

/** The gRPC connection to one server. Only this class holds the token, and it redacts that from its errors. */
export class Channel {
  readonly address: string;
  /** Milliseconds. */
  readonly timeout: number;
  readonly #connection: Connection;
  readonly #ca: Buffer | undefined;
  #client: Client | undefined;

  constructor(connection: Connection, { ca, timeout = 10_000 }: SparkOptions) {
    this.address = connection.address;
    this.timeout = timeout;
    this.#connection = connection;
    this.#ca = ca === undefined ? undefined : Buffer.from(ca);
  }

  get hasToken(): boolean {
    return this.#connection.token !== undefined;
  }

  readonly redact = (text: string): string => {
    const { token, headers } = this.#connection;
    // A header may be a credential too, but hiding a short value would garble the text.
    const secrets = [token, ...[...headers.values()].filter((value) => value.length >= 12)];
    return secrets.reduce<string>((rest, secret) => (secret ? rest.replaceAll(secret, "***") : rest), text);
  };

  async unary<M extends Method>(method: M, request: object, limit: number, signal?: AbortSignal) {
    const client = await this.#connected(signal);
    let cancel = () => {};
    try {
      return await new Promise<Responses[M]>((resolve, reject) => {
        const options = { deadline: Date.now() + limit };
        const call = client.makeUnaryRequest(...codec(method), request, this.#metadata(), options, (error, response) =>
          response ? resolve(response) : reject(error),
        );
        cancel = () => call.cancel();
        signal?.addEventListener("abort", cancel);
      });
    } catch (error) {
      signal?.throwIfAborted();
      throw toRpcError(error, this.redact);
    } finally {
      signal?.removeEventListener("abort", cancel);
    }
  }

  /** Ends early, and gives true, if the server says nothing for `silence` milliseconds while a response is awaited. */
  async *stream<M extends Method>(method: M, request: object, silence: number, signal: AbortSignal) {
    const client = await this.#connected(signal);
    const call = client.makeServerStreamRequest(...codec(method), request, this.#metadata());
    // Cancelling makes the call emit an error, maybe after its reader has gone.
    call.on("error", () => {});
    const cancel = () => call.cancel();
    let silent = false;
    const giveUp = () => {
      silent = true;
      cancel();
    };
    let timer = setTimeout(giveUp, silence);
    signal.addEventListener("abort", cancel);
    try {
      for await (const response of call as AsyncIterable<Responses[M]>) {
        clearTimeout(timer);
        signal.throwIfAborted();
        yield response;
        timer = setTimeout(giveUp, silence);
      }
    } catch (error) {
      signal.throwIfAborted();
      if (!silent) throw toRpcError(error, this.redact);
      // The connection may be half dead, which only a new one can show.
      if (this.#client === client) this.close();
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", cancel);
      cancel();
    }
    return silent;
  }

  /** Calls in flight continue; the next one reconnects. */
  close(): void {
    this.#client?.close();
    this.#client = undefined;
  }

  /** A client whose next call does not hang on connecting. If connecting failed, that call tells why. */
  async #connected(signal: AbortSignal | undefined): Promise<Client> {
    const deadline = Date.now() + this.timeout;
    // gRPC would wait ever longer between tries; the callers pace their own retries.
    if (this.#client?.getChannel().getConnectivityState(false) === connectivityState.TRANSIENT_FAILURE) this.close();
    for (;;) {
      signal?.throwIfAborted();
      const client = (this.#client ??= this.#newClient());
      const state = client.getChannel().getConnectivityState(true);
      if (state === connectivityState.READY || state === connectivityState.TRANSIENT_FAILURE) return client;
      if (Date.now() >= deadline) {
        this.close();
        throw new RpcError(`no answer in ${this.timeout} ms`, status.UNAVAILABLE);
      }
      await new Promise((wake) => client.getChannel().watchConnectivityState(state, Date.now() + 100, wake));
    }
  }

  #newClient(): Client {
    const { address, tls, loopback, maxMessageBytes } = this.#connection;
    return new Client(`dns:${address}`, tls ? credentials.createSsl(this.#ca) : credentials.createInsecure(), {
      "grpc.max_receive_message_length": maxMessageBytes ?? -1,
      "grpc.max_send_message_length": maxMessageBytes ?? -1,
      "grpc.enable_http_proxy": loopback ? 0 : 1,
      "grpc.enable_retries": 0,
      "grpc.enable_channelz": 0,
      "grpc.service_config_disable_resolution": 1,
      "grpc.use_local_subchannel_pool": 1,
      // The data in flight when a connection breaks must fit in the 10 MiB that the server keeps for resending.
      "grpc-node.flow_control_window": 2 * mebibyte,
    });
  }

  #metadata(): Metadata {
    const { token, headers } = this.#connection;
    const metadata = new Metadata();
    for (const [name, value] of headers) metadata.set(name, value);
    if (token !== undefined) metadata.set("authorization", `Bearer ${token}`);
    return metadata;
  }
}

const codec = <M extends Method>(method: M) =>
  [
    pathOf(method),
    (request: object) => encode(`${method}Request`, request),
    (bytes: Buffer) => decode<Responses[M]>(responseOf[method], bytes),
  ] as const;
