import { DataError } from "../../../schema/errors.js";
import type { SparkAdapter } from "./adapter.js";
import { misfitFrom } from "./misfit.js";
import { pathOfUrl, shownPath } from "./paths.js";

/** Translates Spark's errors about what a file holds. Failing to reach a file is no `DataError`, and is left alone. */
export const explainWith =
  (...adapters: Pick<SparkAdapter, "explain">[]) =>
  (cause: Error): DataError | undefined => {
    const file = /(?:reading file|footer for file:?) (\S+?)\.?(?:\s|$)/.exec(cause.message)?.[1];
    const [ofFormat] = adapters.flatMap((adapter) => adapter.explain?.(cause, file && shownPath(file)) ?? []);
    // Spark may wrap the error about a colon in one about an unreadable file, which an adapter would take for damage.
    return misfitFrom(cause) ?? colonError(cause) ?? ofFormat;
  };

function colonError(cause: Error): DataError | undefined {
  const name = /Relative path in absolute URI: (.*)/.exec(cause.message)?.[1];
  const reason = "Spark cannot read a file or folder with a colon in its name: rename it";
  return name === undefined ? undefined : new DataError(reason, { source: pathOfUrl(name), cause });
}
