import { merged } from "../function-table.js";
import { aggregates } from "./aggregates.js";
import { arithmetic } from "./arithmetic.js";
import { cast } from "./cast.js";
import { maps } from "./collections.js";
import { comparison } from "./comparison.js";
import { logic } from "./logic.js";
import { realFunctions } from "./real-functions.js";
import { rounding } from "./rounding.js";
import { statistics } from "./statistics.js";
import { strings } from "./strings.js";
import { times } from "./times.js";
import { toJson } from "./to-json.js";
import { windows } from "./windows.js";

/** The functions whose SQL is the same in every dialect. Each dialect has its own for all the others. */
export const sharedFunctions = merged(
  logic,
  comparison,
  arithmetic,
  rounding,
  realFunctions,
  cast,
  strings,
  times,
  maps,
  toJson,
);

export const sharedAggregates = merged(aggregates, statistics, windows);
