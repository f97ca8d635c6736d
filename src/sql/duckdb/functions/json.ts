import type { Functions } from "../../../expr/catalogue.js";
import { functionTable, withTraits, type CallContext } from "../../function-table.js";
import type { JsonSyntax } from "../../functions/to-json.js";
import { asText } from "../as-text.js";

export const jsonSyntax: JsonSyntax = {
  write: (value) => `CAST(to_json(${value}) AS VARCHAR)`,
  asText,
  // `array_to_string` is a macro that computes its argument twice.
  withCommas: (texts) => `coalesce(list_aggregate(${texts}, 'string_agg', ','), '')`,
};

export type ParseCall = CallContext<Functions["parseJson"]>;

/**
 * DuckDB's parser rounds long numbers, and takes `[1,]`, a key twice, and "1" or 1.5 for an integer. So the engine
 * lends it the reader of files, as a function for each call. `nameOf` gives that function's name.
 */
export function parseJsonBy(nameOf: (call: ParseCall) => string) {
  const sql = (call: ParseCall, text: string) => `${nameOf(call)}(${text})`;
  return functionTable({
    parseJson: withTraits({ isVolatile: true, makesNulls: true }, sql),
    tryParseJson: withTraits({ isVolatile: true, makesNulls: true }, sql),
  });
}

/** For reading only, as the names of udfs are. */
export const parseJson = parseJsonBy(({ node }) => node.name);
