import type { Result } from "../../../engine/duckdb/adapter.js";
import { duckdbDialect } from "../../../sql/duckdb/dialect.js";
import { objectJson } from "../../../sql/functions/to-json.js";
import type { Output } from "../../common/duckdb/adapter.js";
import { copyLines } from "../../common/duckdb/sql.js";
import { isJsonLines } from "../open.js";

/** An array with a record on each line or, in JSON Lines, the records alone. */
export function writeJson(result: Result, output: Output): Promise<void> {
  const record = objectJson(duckdbDialect, result.fields, (index) => `c${index}`);
  const frame = isJsonLines(output.name)
    ? { before: "", between: "\n", after: "\n", empty: "" }
    : { before: "[\n", between: ",\n", after: "\n]\n", empty: "[]\n" };
  return copyLines(result, [record], output, { ...frame, options: "QUOTE '', ESCAPE ''" });
}
