import { text } from "node:stream/consumers";
import { serialize } from "node:v8";
import { reasonOf } from "./common/tally.js";
import { messageOf } from "../places/paths.js";
import type { InferOptions } from "../plan/file-format.js";
import { DataError, type DataErrorDetails } from "../schema/errors.js";
import { inferFiles, type Inferred } from "./infer.js";

export type Answer =
  | { readonly inferred: Inferred }
  | { readonly reason: string; readonly details: DataErrorDetails }
  | { readonly message: string };

/** The child's side of `inferNow`: the question is on standard input. */
export async function answer(): Promise<void> {
  const [paths, options]: [string[], InferOptions] = JSON.parse(await text(process.stdin));
  process.stdout.write(serialize(await inferFiles(paths, options).then((inferred) => ({ inferred }), failure)));
}

function failure(error: unknown): Answer {
  if (!(error instanceof DataError)) return { message: messageOf(error) };
  const { source, column, row, line, value, expected } = error;
  const details = { source, column, row, line, value, expected };
  return { reason: reasonOf(error), details };
}
