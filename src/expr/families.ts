import type { Family } from "./family.js";
import { anyAggregates, booleanAggregates, numberAggregates, scalarAggregates } from "./functions/aggregates.js";
import { arithmetic } from "./functions/arithmetic.js";
import { casts } from "./functions/cast.js";
import { collectionFamilies } from "./functions/collections/index.js";
import { equality, ordering } from "./functions/comparison.js";
import { decimalMethods } from "./functions/decimals.js";
import { logic } from "./functions/logic.js";
import { nulls } from "./functions/nulls.js";
import { numberMethods } from "./functions/numbers.js";
import { realFunctions } from "./functions/real-functions.js";
import { statistics } from "./functions/statistics.js";
import { stringFamilies } from "./functions/strings/index.js";
import { timeFamilies } from "./functions/times/index.js";
import { windows } from "./functions/windows.js";

/** A function, because families that take lambdas import the module that imports this one. */
export const families = (): readonly Family[] => [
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
  ...stringFamilies(),
  ...timeFamilies(),
  ...collectionFamilies(),
];

let byMethod: Map<string, Family[]> | undefined;

/** The families that have a method of this name. */
export function familiesWith(name: string): readonly Family[] {
  if (!byMethod) {
    const all = families();
    const names = all.flatMap(({ methods }) => Object.keys(methods));
    byMethod = new Map(names.map((one) => [one, all.filter(({ methods }) => Object.hasOwn(methods, one))]));
  }
  return byMethod.get(name) ?? [];
}
