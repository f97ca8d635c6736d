import type { JoinKind } from "../../plan/node.js";
import { nearestNames } from "../../schema/nearest.js";
import type { Draft } from "../draft.js";
import type { Option } from "../options.js";

const modes = {
  inner: "inner",
  cross: "cross",
  left: "left",
  leftouter: "left",
  left_outer: "left",
  right: "right",
  rightouter: "right",
  right_outer: "right",
  full: "full",
  outer: "full",
  fullouter: "full",
  full_outer: "full",
  semi: "semi",
  anti: "anti",
} as const satisfies Record<string, JoinKind>;

export interface JoinOptions {
  /** Which rows are kept; "inner" by default. The side that may have no match becomes nullable. */
  readonly how?: keyof typeof modes | undefined;
  /** Goes after the name of each right column that the left has too. */
  readonly suffix?: string | undefined;
  /** The name of one struct for the right side's other columns. It is null where there is no match. */
  readonly into?: string | undefined;
}

export type Mode<Options> = (typeof modes)[Option<Options, "how", "inner"> & keyof typeof modes];

export function modeOf(draft: Draft, how = "inner"): JoinKind {
  const mode = Object.entries(modes).find(([name]) => name === how)?.[1];
  const message = `There is no join mode '${how}': use inner, left, right, full, semi, anti or cross`;
  return mode ?? draft.stop({ message, nearest: nearestNames(how, Object.keys(modes)) });
}
