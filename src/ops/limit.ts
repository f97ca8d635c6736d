import type { Frame } from "../plan/frame.js";
import type { Checked } from "../schema/static.js";
import { valueText } from "../schema/value.js";
import { Draft } from "./draft.js";
import { readOptions } from "./options.js";

const notACount = <Name extends string, N extends string>(name: Name, count: N) =>
  `${name} takes a whole number from 0 up, not ${count}` as const;

export type RowCountProblem<Name extends string, N> = number extends N
  ? never
  : `${N & number}` extends `-${string}` | `${string}.${string}` | `${string}e${string}`
    ? ReturnType<typeof notACount<Name, `${N & number}`>>
    : never;

export function rowCountOf(draft: Draft, name: string, count: unknown): number {
  const isCount = typeof count === "number" && Number.isSafeInteger(count) && count >= 0;
  return isCount ? count : draft.stop(notACount(name, valueText(count)));
}

export interface LimitOptions<Offset> {
  /** How many rows to skip first. */
  readonly offset?: Checked<Offset, RowCountProblem<"offset", Offset>> | undefined;
}

export function limit(frame: Frame, givenCount: unknown, options: unknown): Frame {
  const draft = new Draft("limit", frame);
  const count = rowCountOf(draft, "limit", givenCount);
  const offset = rowCountOf(draft, "offset", readOptions(draft, options, { offset: "number" }).offset ?? 0);
  return draft.finish({ kind: "limit", input: frame.plan, fields: frame.plan.fields, count, offset });
}
