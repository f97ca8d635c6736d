import type { DateOrder, DecimalMark } from "../common/options.js";
import { numberPattern, orderedDates, timePattern } from "../common/text/spellings.js";

/** Something that a file may spell in two ways. A cell is evidence for a way if it can be read in that way alone. */
export interface Question<Answer extends string> {
  readonly answers: readonly [Answer, Answer];
  /** For each answer, the trimmed cells in lower case that it can read. */
  readonly patterns: readonly [string, string];
  /** Cells that prove nothing. */
  readonly unless?: string;
}

/** How many cells speak for each answer. */
export type Votes = readonly [number, number];

export const markQuestion: Question<DecimalMark> = {
  answers: [".", ","],
  patterns: [numberPattern("."), numberPattern(",")],
};

export const orderQuestion: Question<DateOrder> = {
  answers: ["dmy", "mdy"],
  patterns: [`${orderedDates.dmy.pattern}${timePattern}?`, `${orderedDates.mdy.pattern}${timePattern}?`],
  // 24-01-31 may as well have the year first.
  unless: `[0-9]{2}-[0-9]{1,2}-[0-9]{1,2}${timePattern}?`,
};

/** Each column's answer: by its own cells or, where they say nothing, by the other columns' if those agree. */
export function decide<Answer extends string>({ answers }: Question<Answer>, votes: readonly Votes[]) {
  const own = votes.map(([first, second]) => (first + second === 0 ? undefined : answers[first >= second ? 0 : 1]));
  const [common, other] = new Set(own.filter((answer) => answer !== undefined));
  return own.map((answer) => answer ?? (other === undefined ? common : undefined));
}
