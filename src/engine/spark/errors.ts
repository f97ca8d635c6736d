import { status } from "@grpc/grpc-js";
import type { Plan } from "../../plan/node.js";
import { EngineError } from "../../schema/errors.js";
import { printable } from "../../schema/printable.js";
import { dataErrorFrom } from "../../sql/data-errors.js";
import type { Adapter } from "./adapter.js";
import type { Channel } from "./channel.js";
import { RpcError } from "./rpc-error.js";

/** Messages quote paths, names and the server's text, so control characters are escaped. */
export const engineError = (message: string, options?: ErrorOptions): EngineError =>
  new EngineError(printable(message), options);

/** A failed call as the error that users get. Any other error stays as it is. */
export function explain(error: unknown, channel: Channel, plan?: Plan, adapters: readonly Adapter[] = []): unknown {
  if (!(error instanceof RpcError)) return error;
  const spark = `Spark at ${channel.address}`;
  const failure = (message: string) => engineError(message, { cause: error });
  const reason = summary(error);
  if (error.code === status.UNAUTHENTICATED || error.code === status.PERMISSION_DENIED) {
    if (channel.hasToken) return failure(`${spark} refused the token: ${reason}`);
    return failure(`${spark} wants a token: add /;token=… to the connection string`);
  }
  if (error.isDisconnect) return failure(`${disconnectText(error, spark, plan && channel.timeout)} ${reason}`);
  if (error.isLostSession) return failure(`${spark} has restarted or ended the session: run the action again`);
  const [dataError] = adapters.flatMap((adapter) => adapter.explain(error) ?? []);
  return dataError ?? dataErrorFrom(error, plan) ?? failure(`${spark} failed: ${reason}`);
}

/** `waited` is the milliseconds that an action waited to reconnect. It is undefined while first connecting. */
function disconnectText({ message }: RpcError, spark: string, waited: number | undefined): string {
  if (/certificate/i.test(message)) {
    return `The certificate of ${spark} is not trusted: if it has a private issuer, pass that as { ca }.`;
  }
  if (waited !== undefined) return `Lost the connection to ${spark}, and it did not come back in ${waited} ms:`;
  return `Cannot reach ${spark}. Is its Connect server running there, and does use_ssl match it?`;
}

/** The first line, and that of the deepest cause. The whole text stays in the error's `cause`. */
export function summary({ message }: Error): string {
  const lines = message.split("\nCaused by: ").map((part) => part.trim().split("\n", 1).join("").slice(0, 600));
  return [...new Set([lines[0], lines.at(-1)])].join(" Caused by: ");
}
