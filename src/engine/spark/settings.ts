import { engineError } from "./errors.js";
import type { SparkOptions } from "./options.js";

/** The settings that the generated SQL relies on, whatever the server's defaults are. */
const sqlSettings = {
  "spark.sql.ansi.enabled": "true",
  "spark.sql.ansi.doubleQuotedIdentifiers": "false",
  "spark.sql.ansi.enforceReservedKeywords": "false",
  "spark.sql.caseSensitive": "false",
  "spark.sql.session.timeZone": "UTC",
  "spark.sql.timestampType": "TIMESTAMP_LTZ",
  "spark.sql.parser.escapedStringLiterals": "false",
  "spark.sql.parser.quotedRegexColumnNames": "false",
  // Otherwise ${env:HOME} in a string literal is replaced with the server's environment.
  "spark.sql.variable.substitute": "false",
  "spark.sql.legacy.timeParserPolicy": "CORRECTED",
  "spark.sql.decimalOperations.allowPrecisionLoss": "false",
  "spark.sql.mapKeyDedupPolicy": "EXCEPTION",
  "spark.sql.execution.arrow.useLargeVarTypes": "false",
  "spark.sql.files.ignoreCorruptFiles": "false",
  "spark.sql.files.ignoreMissingFiles": "false",
  // A cached plan would remember the files of a folder that has changed since.
  "spark.connect.session.planCache.enabled": "false",
  "spark.sql.optimizer.metadataOnly": "false",
  "spark.sql.files.ignoredPathSegmentRegex": "^[._]",
  "spark.sql.files.archive.reader.enabled": "false",
  // Each of these changes the value of a function or an operator.
  "spark.sql.icu.caseMappings.enabled": "true",
  "spark.sql.function.concatBinaryAsString": "false",
  "spark.sql.groupByOrdinal": "true",
  "spark.sql.orderByOrdinal": "true",
  "spark.sql.legacy.decimal.retainFractionDigitsOnTruncate": "false",
  "spark.sql.legacy.disableMapKeyNormalization": "false",
  "spark.sql.legacy.exponentLiteralAsDecimal.enabled": "false",
  "spark.sql.legacy.followThreeValuedLogicInArrayExists": "true",
  "spark.sql.legacy.literal.pickMinimumPrecision": "true",
  "spark.sql.legacy.statisticalAggregate": "false",
  "spark.sql.legacy.truncateForEmptyRegexSplit": "false",
  "spark.sql.legacy.raiseErrorWithoutErrorClass": "false",
};

/** The user's `config` may override these. */
const preferred = {
  "spark.sql.execution.arrow.maxRecordsPerBatch": "65536",
  // The analyser needs a round for each step of a pipeline, and gives up after 100.
  "spark.sql.analyzer.maxIterations": "10000",
};

export type Settings = Readonly<Record<string, string>>;

/** All `settings` of a session, given the user's own, and those of them that are `required` to stay. */
export function settingsWith(config: NonNullable<SparkOptions["config"]>, formatSettings: Settings) {
  const required: ReadonlyMap<string, string> = new Map(Object.entries({ ...sqlSettings, ...formatSettings }));
  for (const [key, value] of required) {
    if (Object.hasOwn(config, key) && String(config[key]).toLowerCase() !== value.toLowerCase()) {
      throw engineError(`connectSpark: config cannot change ${key}: results rely on its being ${value}`);
    }
  }
  const all = Object.entries({ ...preferred, ...config, ...Object.fromEntries(required) });
  return { required, settings: all.map(([key, value]) => ({ key, value: String(value) })) };
}
