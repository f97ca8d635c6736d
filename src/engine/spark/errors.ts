import { status } from "@grpc/grpc-js";
import type { Plan } from "../../plan/node.js";
import { EngineError } from "../../schema/errors.js";
import { printable } from "../../schema/printable.js";
import { dataErrorFrom } from "../../sql/data-errors.js";
import type { Adapter } from "./adapter.js";
import type { Channel } from "./channel.js";
import { RpcError } from "./rpc-error.js";

/** A failed call as the error that users get. Any other error stays as it is. */
export function explain(error: unknown, channel: Channel, plan?: Plan, adapters: readonly Adapter[] = []): unknown {
  if (!(error instanceof RpcError)) return error;
  const spark = `Spark at ${channel.address}`;
  const failure = (message: string) => new EngineError(printable(message), { cause: error });
  if (error.code === status.UNAUTHENTICATED || error.code === status.PERMISSION_DENIED) {
    return failure(
      channel.hasToken
        ? `${spark} refused the token: ${summary(error)}`
        : `${spark} wants a token: add /;token=… to the connection string`,
    );
  }
  if (error.isBrokenLink && /certificate/i.test(error.message)) {
    return failure(
      `The certificate of ${spark} is not trusted: if it has a private issuer, pass that as { ca }. ${summary(error)}`,
    );
  }
  if (error.isBrokenLink) {
    return failure(
      plan
        ? `Lost the connection to ${spark}, and it did not come back in ${channel.timeout} ms: ${summary(error)}`
        : `Cannot reach ${spark}. Is its Connect server running there, and does use_ssl match it? ${summary(error)}`,
    );
  }
  if (error.isLostSession) return failure(`${spark} has restarted or ended the session: run the action again`);
  const [inData] = adapters.flatMap((adapter) => adapter.explain(error) ?? []);
  return inData ?? dataErrorFrom(error, plan) ?? failure(`${spark} failed: ${summary(error)}`);
}

/** The first line, and that of the deepest cause. The whole text stays in the error's `cause`. */
export function summary({ message }: Error): string {
  const lines = message.split("\nCaused by: ").map((part) => part.trim().split("\n", 1).join("").slice(0, 600));
  return [...new Set([lines[0], lines.at(-1)])].join(" Caused by: ");
}
