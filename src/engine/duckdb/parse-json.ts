import native from "@duckdb/node-bindings";
import { readableValues } from "../../arrow/to-values.js";
import { primitive, withNullable } from "../../schema/data-type.js";
import { columnOf } from "../../sql/data-errors.js";
import type { Dialect } from "../../sql/dialect.js";
import { duckdbDialect } from "../../sql/duckdb/dialect.js";
import { parseJsonBy, type ParseCall } from "../../sql/duckdb/functions/json.js";
import { jsonParser } from "../../text/json/parse.js";
import { readVectors } from "./read-vector.js";
import type { Session } from "./session.js";
import type { VectorFunction } from "./udf.js";
import { writeVector } from "./write-vector.js";

/** The dialect in which `parseJson` calls functions that live as long as `session`. */
export const dialectParsingJson = (session: Session): Dialect => ({
  ...duckdbDialect,
  functions: { ...duckdbDialect.functions, ...parseJsonBy((call) => session.addFunction(parserOf(call))) },
});

const text = primitive("string", true);

function parserOf({ node, type, settings }: ParseCall): VectorFunction {
  const column = columnOf(node);
  const parse = jsonParser(withNullable(type, settings.takesNull), column, node.name === "tryParseJson");
  const name = column ?? `the argument of ${node.name}`;
  return {
    type,
    argTypes: [text],
    call(input, output) {
      const count = native.data_chunk_get_size(input);
      const slice = { vector: native.data_chunk_get_vector(input, 0), count, end: count };
      const texts = readableValues(readVectors([slice], text, name), text, name);
      writeVector(output, parse(texts), type, { start: 0, count }, "all");
    },
  };
}
