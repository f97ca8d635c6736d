import { DataError, readParquet, schema } from "pavise";
import { expect, test } from "vitest";
import { failureOf } from "./failure.js";
import { mockSpark, sparkError } from "./mock-server.js";

const footer = "Could not read footer for file: file:/data/a.parquet.";

test.each([
  [footer, "not a Parquet file, or a damaged one"],
  [`${footer}\nCaused by: Relative path in absolute URI: 12:30.parquet`, "colon in its name"],
])("Spark's %j is explained by its deepest known cause", async (details, reason) => {
  const spark = await mockSpark({
    AnalyzePlan(request) {
      if (request.version) return { version: { text: "4.1.0" } };
      throw sparkError("CANNOT_READ_FILE_FOOTER", details);
    },
  });
  const error = await failureOf(readParquet("/data", schema({ n: "int32" })).count({ engine: await spark.connect() }));
  expect(error).toBeInstanceOf(DataError);
  expect(error.message).toContain(reason);
});
