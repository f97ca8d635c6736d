import type { Frame } from "../plan/frame.js";
import { valueText } from "../schema/value.js";
import { Draft } from "./draft.js";
import { readOptions, type Option, type OptionsWithProblems } from "./options.js";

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

export interface LimitOptions {
  /** How many rows to skip first. */
  readonly offset?: number | undefined;
}

/** What follows the count in `counts.map(dataset.limit.bind(dataset))`. */
export type MapArguments = readonly [index: number, counts: readonly number[]];

export type CheckedLimit<Given extends readonly unknown[]> = Given["length"] extends 2
  ? Given
  : OptionsWithProblems<Given, LimitOptions, { offset: RowCountProblem<"offset", Option<Given[0], "offset", 0>> }>;

export function limit(frame: Frame, givenCount: unknown, options: unknown): Frame {
  const draft = new Draft("limit", frame);
  const count = rowCountOf(draft, "limit", givenCount);
  const offset = rowCountOf(draft, "offset", readOptions(draft, options, { offset: "number" }).offset ?? 0);
  return draft.finish({ kind: "limit", input: frame.plan, fields: frame.plan.fields, count, offset });
}
