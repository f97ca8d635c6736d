import { numberPattern, orderedDates, withTime, type DateOrder, type DecimalMark } from "../../schema/spellings.js";

/** Something that a file may write in two ways. A cell votes for a way if it can be read only in that way. */
export interface Ambiguity<Choice extends string> {
  readonly choices: readonly [Choice, Choice];
  /** For each choice, the trimmed cells in lower case that it can read. */
  readonly patterns: readonly [string, string];
  /** Cells that have no vote. */
  readonly unless?: string;
}

/** How many cells of a column vote for each choice. */
export type Votes = readonly [number, number];

/** `1.5` votes for the point, `1,5` for the comma, and `1,234` for neither. */
export const markAmbiguity: Ambiguity<DecimalMark> = {
  choices: [".", ","],
  patterns: [numberPattern("."), numberPattern(",")],
};

/** `31/01/2024` votes for the day first, `01/31/2024` for the month first, and `01/02/2024` for neither. */
export const orderAmbiguity: Ambiguity<DateOrder> = {
  choices: ["dmy", "mdy"],
  patterns: [withTime(orderedDates.dmy), withTime(orderedDates.mdy)],
  // 24-01-31 may as well have the year first.
  unless: withTime({ order: "ymd", pattern: "[0-9]{2}-[0-9]{1,2}-[0-9]{1,2}" }),
};

/** Each column's choice: by its own votes or, if it has none, by the other columns if those agree. */
export function decide<Choice extends string>({ choices }: Ambiguity<Choice>, votes: readonly Votes[]) {
  const own = votes.map(([first, second]) => (first + second === 0 ? undefined : choices[first >= second ? 0 : 1]));
  const [common, other] = new Set(own.filter((choice) => choice !== undefined));
  return own.map((choice) => choice ?? (other === undefined ? common : undefined));
}
