import type { Family } from "./family.js";
import { anyAggregates, booleanAggregates, numberAggregates, scalarAggregates } from "./functions/aggregates.js";
import { arithmetic } from "./functions/arithmetic.js";
import { casts } from "./functions/cast.js";
import { collectionFamilies } from "./functions/collections/index.js";
import { equality, ordering } from "./functions/comparison.js";
import { decimalMethods } from "./functions/decimals.js";
import { jsonParsing, jsonWriting } from "./functions/json.js";
import { logic } from "./functions/logic.js";
import { nulls } from "./functions/nulls.js";
import { numberMethods } from "./functions/numbers.js";
import { realFunctions } from "./functions/real-functions.js";
import { statistics } from "./functions/statistics.js";
import { stringFamilies } from "./functions/strings/index.js";
import { timeFamilies } from "./functions/times/index.js";
import { windows } from "./functions/windows.js";

/** No family imports column.ts, which imports them: a free function, which makes a column, has a file apart. */
export const families: readonly Family[] = [
  nulls,
  equality,
  ordering,
  casts,
  logic,
  arithmetic,
  numberMethods,
  decimalMethods,
  realFunctions,
  anyAggregates,
  scalarAggregates,
  booleanAggregates,
  numberAggregates,
  statistics,
  windows,
  jsonParsing,
  jsonWriting,
  ...stringFamilies,
  ...timeFamilies,
  ...collectionFamilies,
];

/** The families that have a method of this name. */
export const familiesWith = (name: string): Family[] => families.filter(({ methods }) => Object.hasOwn(methods, name));
