import { status } from "@grpc/grpc-js";
import type { Plan } from "../../plan/node.js";
import { DataError, EngineError } from "../../schema/errors.js";
import { printable } from "../../schema/printable.js";
import { dataErrorFrom } from "../../sql/data-errors.js";
import type { Channel } from "./channel.js";
import { localReaderHint } from "./gaps.js";
import { RpcError } from "./rpc-error.js";
import { pathOfUrl, shownPath } from "../../formats/common/spark/paths.js";
import { misfitFrom } from "../../formats/common/spark/misfit.js";

/** A failed call as the error that users get. Any other error stays as it is. */
export function explain(error: unknown, channel: Channel, plan?: Plan): unknown {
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
  return (
    misfitFrom(error) ?? fileError(error) ?? dataErrorFrom(error, plan) ?? failure(`${spark} failed: ${summary(error)}`)
  );
}

/** A file that Spark could open and found faulty. A file that it could not reach is not the data's fault. */
function fileError(cause: RpcError): DataError | undefined {
  const { message } = cause;
  const file = /(?:reading file|footer for file:?) (\S+?)\.?(?:\s|$)/.exec(message)?.[1];
  const source = file && shownPath(file);
  const row = /\[MALFORMED_CSV_RECORD\] Malformed CSV record: (.*?) SQLSTATE/s.exec(message)?.[1];
  if (row !== undefined) {
    const reason = `a row has more or fewer cells than the header: ${JSON.stringify(row.slice(0, 200))}`;
    return new DataError(reason, { source, value: row, cause });
  }
  const name = /Relative path in absolute URI: (.*)/.exec(message)?.[1];
  if (name !== undefined) {
    return new DataError("Spark cannot read a file or folder with a colon in its name: rename it", {
      source: pathOfUrl(name),
      cause,
    });
  }
  if (message.includes("Unescaped quote character")) {
    return new DataError('text follows a closing quote: inside quotes, write a quote as ""', { source, cause });
  }
  if (/is not a Parquet file|CANNOT_READ_FILE_FOOTER/.test(message)) {
    return new DataError("not a Parquet file, or a damaged one", { source, cause });
  }
  if (message.includes("PARQUET_COLUMN_DATA_TYPE_MISMATCH")) {
    const column = /Parquet column \[(.*?)\]/.exec(message)?.[1]?.replaceAll(", ", ".");
    return new DataError(`its type differs from that in the first file. ${localReaderHint}`, { source, column, cause });
  }
  return undefined;
}

/** The first line, and that of the deepest cause. The whole text stays in the error's `cause`. */
export function summary({ message }: Error): string {
  const lines = message.split("\nCaused by: ").map((part) => part.trim().split("\n", 1).join("").slice(0, 600));
  return [...new Set([lines[0], lines.at(-1)])].join(" Caused by: ");
}
