import type { Dialect } from "../dialect.js";
import { merged } from "../function-table.js";
import { sharedAggregates, sharedFunctions } from "../functions/index.js";
import { casts } from "./casts.js";
import { clock } from "./clock.js";
import { aggregates } from "./functions/aggregates.js";
import { arithmetic } from "./functions/arithmetic.js";
import { collections } from "./functions/collections.js";
import { realFunctions } from "./functions/real-functions.js";
import { regex } from "./functions/regex.js";
import { strings, stringSyntax } from "./functions/strings.js";
import { parseJson } from "./json/parse.js";
import { jsonSyntax } from "./json/write.js";
import { syntax } from "./syntax.js";

/** What is not deterministic is neither merged with other steps nor pushed into a join. */
const unmovable = (value: string) => `CASE WHEN spark_partition_id() >= 0 THEN ${value} END`;

/** It expects a session in ANSI mode and in UTC, where decimal operations lose no precision. */
export const sparkDialect: Dialect = {
  ...syntax,
  functions: merged(sharedFunctions, arithmetic, realFunctions, strings, regex, collections, parseJson),
  aggregates: merged(sharedAggregates, aggregates),
  casts,
  clock,
  strings: stringSyntax,
  json: jsonSyntax,

  // Spark's own floor and ceil give a bigint.
  wholeFloat: (direction, x) => {
    const down = { floor: "true", ceil: "false", trunc: `${x} > 0` }[direction];
    return `rint(${x}) + CASE WHEN ${down} THEN IF(rint(${x}) > ${x}, -1e0, 0e0) ELSE IF(rint(${x}) < ${x}, 1e0, 0e0) END`;
  },
  explode: (list, { item, position }, keepEmpty) => {
    const call = `explode${keepEmpty ? "_outer" : ""}(${list})`;
    return position ? `pos${call} AS (${position}, ${item})` : `${call} AS ${item}`;
  },
  conditionBarrier: unmovable,
  valueBarrier: unmovable,
  rowId: "monotonically_increasing_id()",
  hash: (values) => `xxhash64(${values.join(", ")})`,
  maxLimit: 2 ** 31 - 1,
  maxInList: Infinity,
  keepsOrder: false,
  ordersAggregates: false,
  filtersWindows: false,
  inlineHint: "",
  materializeWhere: "spark_partition_id() >= 0",
};
