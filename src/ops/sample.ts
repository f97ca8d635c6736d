import { holds } from "../expr/node.js";
import type { Frame } from "../plan/frame.js";
import { exprsOf, inputsFirst, isSource, type Plan, type Sample } from "../plan/node.js";
import type { IsUnion } from "../schema/static.js";
import { Draft } from "./draft.js";
import { rowCountOf, type RowCountProblem } from "./limit.js";
import { readOptions, type Option, type OptionsWithProblems } from "./options.js";

export interface SampleOptions {
  /** Exactly this many rows, or all if there are fewer. */
  readonly rows?: number | undefined;
  /** Each row's chance to be kept, from 0 to 1. */
  readonly fraction?: number | undefined;
  /** A whole number. It gives the same rows again, on one engine and one input. */
  readonly seed?: number | undefined;
}

const noSize = "sample takes one of rows and fraction, as in sample({ rows: 100 })";
const notAFraction = "fraction is a number from 0 to 1, such as 0.01";
const notASeed = "seed is a whole number";

type Given<Options, Name> = Option<Options, Name, never>;

type FractionProblem<N> = number extends N
  ? never
  : `${N & number}` extends "0" | "1" | `0.${string}` | `${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}${string}e-${string}`
    ? never
    : typeof notAFraction;

type SeedProblem<N> = number extends N ? never : `${N & number}` extends `${bigint}` ? never : typeof notASeed;

type Has<Options, Name> = Option<Options, Name, undefined> extends infer V ? (V extends number ? true : false) : never;

type SizeProblem<Options> = Options extends unknown
  ? IsUnion<Has<Options, "rows"> | Has<Options, "fraction">> extends true
    ? never
    : typeof noSize
  : never;

export type CheckedSample<Options extends readonly [SampleOptions]> = [SizeProblem<Options[0]>] extends [never]
  ? OptionsWithProblems<
      Options,
      SampleOptions,
      {
        rows: IfGiven<Given<Options[0], "rows">, RowCountProblem<"rows", Given<Options[0], "rows">>>;
        fraction: IfGiven<Given<Options[0], "fraction">, FractionProblem<Given<Options[0], "fraction">>>;
        seed: IfGiven<Given<Options[0], "seed">, SeedProblem<Given<Options[0], "seed">>>;
      }
    >
  : [options: typeof noSize];

type IfGiven<Value, Problem> = [Value] extends [never] ? never : Problem;

export function sample(frame: Frame, options: unknown): Frame {
  const draft: Draft = new Draft("sample", frame);
  const { rows, fraction, seed } = readOptions(draft, options, { rows: "number", fraction: "number", seed: "number" });
  if ((rows === undefined) === (fraction === undefined)) draft.stop(noSize);
  if (fraction !== undefined && !(fraction >= 0 && fraction <= 1)) draft.refuse(notAFraction);
  if (seed !== undefined && !Number.isSafeInteger(seed)) draft.refuse(notASeed);
  const input = frame.plan;
  const size = fraction === undefined ? { rows: rowCountOf(draft, "rows", rows) } : { fraction };
  const draw: Sample["draw"] =
    seed === undefined ? undefined : { seed, by: hasFixedOrder(input) ? "position" : "values" };
  return draft.finish({ kind: "sample", input, fields: input.fields, size, draw });
}

/** Whether each run has the rows at the same positions. After a join, a grouping or a sort with ties it may not. */
const hasFixedOrder = (plan: Plan): boolean =>
  inputsFirst(plan).every(
    (node) => isSource(node) || (["project", "filter"].includes(node.kind) && !holds(exprsOf(node), "window")),
  );
