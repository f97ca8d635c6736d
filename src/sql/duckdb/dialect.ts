import type { Dialect } from "../dialect.js";
import { merged } from "../function-table.js";
import { sharedAggregates, sharedFunctions } from "../functions/index.js";
import { asOfKey } from "./as-of-key.js";
import { casts } from "./casts.js";
import { clock } from "./clock.js";
import { aggregates } from "./functions/aggregates.js";
import { arithmetic } from "./functions/arithmetic.js";
import { collections } from "./functions/collections.js";
import { jsonSyntax, parseJson } from "./functions/json.js";
import { letterCase } from "./functions/letter-case.js";
import { realFunctions } from "./functions/real-functions.js";
import { regex } from "./functions/regex.js";
import { strings, stringSyntax } from "./functions/strings.js";
import { syntax } from "./syntax.js";

export const duckdbDialect: Dialect = {
  ...syntax,
  functions: merged(sharedFunctions, arithmetic, realFunctions, strings, letterCase, regex, collections, parseJson),
  aggregates: merged(sharedAggregates, aggregates),
  casts,
  clock,
  strings: stringSyntax,
  json: jsonSyntax,

  // Adding zero turns -0 into 0.
  wholeFloat: (direction, x) => `${direction}(${x}) + 0e0`,
  explode: (list, { item, position }, keepEmpty) => {
    const items = keepEmpty ? `CASE WHEN len(${list}) > 0 THEN ${list} ELSE [NULL] END` : list;
    return `unnest(${items}) AS ${item}${position ? `, unnest(range(len(${items}))) AS ${position}` : ""}`;
  },
  // DuckDB's own mark for a condition that must not see rows which earlier steps drop.
  conditionBarrier: (condition) => `__internal_barrier(${condition})`,
  // Where statistics show that a condition is true or null, DuckDB only tests whether its column is null.
  neverNull: (condition) => `(${condition} IS TRUE)`,
  valueBarrier: (value) => `CASE WHEN random() < 2 THEN ${value} END`,
  selectBarrier: (select) => `(${select} OFFSET 0)`,
  rangeDecimal: (decimal) => `CAST(replace(CAST(${decimal} AS VARCHAR), '.', '') AS HUGEINT)`,
  rowId: "row_number() OVER ()",
  hash: (values) => `hash(${values.join(", ")})`,
  asOfKey,
  maxLimit: Infinity,
  maxInList: 4,
  keepsOrder: true,
  ordersAggregates: true,
  filtersWindows: true,
  foldsNulls: true,
  inlineHint: "NOT MATERIALIZED ",
};
