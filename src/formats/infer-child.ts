import { text } from "node:stream/consumers";
import { serialize } from "node:v8";
import { messageOf } from "../places/paths.js";
import { DataError, type DataErrorDetails } from "../schema/errors.js";
import { reasonOf } from "./common/tally.js";
import { inferFiles, type InferredFiles } from "./infer.js";

export type Answer =
  | { readonly inferred: InferredFiles }
  | { readonly reason: string; readonly details: DataErrorDetails }
  | { readonly message: string };

/** The child's side of `inferNow`: the question is on standard input. */
export async function answer(): Promise<void> {
  const request: Parameters<typeof inferFiles> = JSON.parse(await text(process.stdin));
  process.stdout.write(serialize(await inferFiles(...request).then((inferred) => ({ inferred }), failure)));
}

function failure(error: unknown): Answer {
  if (!(error instanceof DataError)) return { message: messageOf(error) };
  const { source, column, row, line, value, expected } = error;
  const details = { source, column, row, line, value, expected };
  return { reason: reasonOf(error), details };
}
