import { status, type ServiceError } from "@grpc/grpc-js";
import { attempt } from "../../schema/utilities.js";
import { decode } from "./protocol.js";

/** A failed call, as the `cause` of the error that users get. It holds no header and no secret. */
export class RpcError extends Error {
  override readonly name = "RpcError";

  constructor(
    message: string,
    /** The gRPC status code. */
    readonly code: status,
    /** Spark's name for the error, such as "ARITHMETIC_OVERFLOW". */
    readonly errorClass?: string,
    /** The key under which the server keeps the whole message and its causes. */
    readonly errorId?: string,
  ) {
    super(message);
  }

  /** The connection failed, not the query. */
  get isDisconnect(): boolean {
    if (this.errorClass !== undefined) return this.errorClass === "INVALID_CURSOR.DISCONNECTED";
    if (this.code === status.UNAVAILABLE || this.code === status.CANCELLED) return true;
    return this.code === status.INTERNAL && /RST_STREAM|^Write error/.test(this.message);
  }

  /** The server has restarted, or has ended a session that was idle for long. */
  get isLostSession(): boolean {
    return this.errorClass?.startsWith("INVALID_HANDLE.SESSION_") ?? false;
  }
}

/** Whether `error` is one of Spark's, of one of these classes. */
export const hasClass = (error: unknown, ...classes: string[]): error is RpcError =>
  error instanceof RpcError && classes.some((name) => name === error.errorClass);

const isServiceError = (error: unknown): error is ServiceError =>
  error instanceof Error && "code" in error && "details" in error && "metadata" in error;

export function toRpcError(error: unknown, redact: (text: string) => string): RpcError {
  if (error instanceof RpcError) return error;
  if (!isServiceError(error)) return new RpcError(redact(String(error)), status.UNKNOWN);
  // Damaged details must not hide the error that they came with.
  const { errorClass, errorId } = attempt(() => errorInfo(error)) ?? {};
  const named = errorClass ?? /^\[([A-Z][A-Z_.\d]+)\]/.exec(error.details)?.[1];
  return new RpcError(redact(error.details), error.code, named && redact(named), errorId && redact(errorId));
}

function errorInfo({ metadata }: ServiceError): Readonly<Record<string, string>> | undefined {
  const [packed] = metadata.get("grpc-status-details-bin");
  if (!Buffer.isBuffer(packed)) return undefined;
  const { details } = decode<{ details: { typeUrl?: string; value: Uint8Array }[] }>("Status", packed);
  const info = details.find(({ typeUrl }) => typeUrl?.endsWith("/google.rpc.ErrorInfo"));
  return info && decode<{ metadata?: Record<string, string> }>("ErrorInfo", info.value).metadata;
}
