import { arithmetic } from "./arithmetic.js";
import { callbacks } from "./callbacks.js";
import { casts } from "./casts.js";
import { choices } from "./choices.js";
import { collections } from "./collections.js";
import { comparisons } from "./comparisons.js";
import { json } from "./json.js";
import { strings } from "./strings.js";
import { timeFormats } from "./time-formats.js";
import { times } from "./times.js";

export { aggregates } from "./aggregates.js";
export { placed, windows } from "./windows.js";

/** The functions of one row. One that is listed twice is drawn twice as often. */
export const functions = [
  comparisons,
  choices,
  arithmetic,
  casts,
  strings,
  times,
  timeFormats,
  collections,
  callbacks,
  json,
].flat();
