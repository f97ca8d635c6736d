import { serialize } from "node:v8";
import { DataError, messageOf, type DataErrorDetails } from "../schema/errors.js";
import { reasonOf } from "./common/tally.js";
import { inferFiles, type InferredFiles } from "./infer.js";

// The child process of `inferNow`.

declare const request: Parameters<typeof inferFiles>;

export type Answer =
  | { readonly inferred: InferredFiles }
  | { readonly reason: string; readonly details: DataErrorDetails }
  | { readonly message: string };

function failure(error: unknown): Answer {
  if (!(error instanceof DataError)) return { message: messageOf(error) };
  const { source, column, row, line, value, expected } = error;
  return { reason: reasonOf(error), details: { source, column, row, line, value, expected } };
}

void inferFiles(...request)
  .then((inferred) => ({ inferred }), failure)
  .then((answer) => process.stdout.write(serialize(answer)));
