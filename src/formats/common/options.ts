import type { InferOptions } from "../../plan/file-format.js";
import { SchemaError, type Problem } from "../../schema/errors.js";
import { nearestNames } from "../../schema/nearest.js";
import { isRecord, valueText } from "../../schema/value.js";
import type { WriteCsvOptions } from "./write-target.js";

type OptionName = keyof InferOptions | keyof WriteCsvOptions;
type Rule = readonly [expected: string, test: (value: unknown) => boolean];

const isText = (value: unknown) => typeof value === "string";
const flag: Rule = ["true or false", (value) => typeof value === "boolean"];
const texts: Rule = ["an array of strings", (value) => Array.isArray(value) && value.every(isText)];
const oneOf = (...values: string[]): Rule => [
  values.map(valueText).join(" or "),
  (value) => values.some((one) => one === value),
];

const rules: Readonly<Record<OptionName, Rule>> = {
  delimiter: [
    "one ASCII character that is no letter, digit, quote or line end",
    (value) => isText(value) && /^[^\0\r\n"a-zA-Z0-9\x7f-\uffff]$/.test(value),
  ],
  encoding: ['a name such as "windows-1252"', isText],
  header: flag,
  quotes: flag,
  skipLines: ["a whole number from 0", (value) => Number.isSafeInteger(value) && Number(value) >= 0],
  nullValues: texts,
  decimalMark: oneOf(".", ","),
  dateOrder: oneOf("dmy", "mdy", "ymd"),
  inspectAll: flag,
  records: ['a path such as "features"', isText],
  asText: texts,
  format: oneOf("parquet", "arrow", "csv", "json"),
  spreadsheetSafe: flag,
};

const csv = [
  "delimiter",
  "encoding",
  "header",
  "quotes",
  "skipLines",
  "nullValues",
  "decimalMark",
  "dateOrder",
  "inspectAll",
] as const;
const json = ["records", "encoding", "asText", "dateOrder"] as const;

const optionsOf = {
  readCsv: csv,
  readJson: json,
  inferSchema: [...new Set([...csv, ...json, "format" as const])],
  writeCsv: ["delimiter", "spreadsheetSafe"],
} satisfies Record<string, readonly OptionName[]>;

/** A copy of the options. A misspelt one is an error, since ignoring it could change what is read. */
export function checkOptions<Options extends object>(verb: keyof typeof optionsOf, options: Options): Options {
  if (!isRecord(options)) throw new SchemaError(verb, [{ message: `Expected options, found ${valueText(options)}` }]);
  const known: readonly OptionName[] = optionsOf[verb];
  const problems = Object.entries(options).flatMap(([key, value]): Problem[] => {
    const name = known.find((candidate) => candidate === key);
    if (!name) return [{ message: `'${key}' is not an option of ${verb}`, nearest: nearestNames(key, known) }];
    const [expected, test] = rules[name];
    return value === undefined || test(value)
      ? []
      : [{ message: `The option '${key}' is ${expected}, not ${valueText(value)}` }];
  });
  if (problems.length > 0) throw new SchemaError(verb, problems);
  return structuredClone(options);
}

const isPath = (one: unknown): one is string => isText(one) && one !== "" && !one.includes("\0");

export function checkPaths(verb: string, path: unknown): string[] {
  const paths: unknown[] = Array.isArray(path) ? path : [path];
  if (paths.length > 0 && paths.every(isPath)) return [...paths];
  const found = paths.length === 0 ? "an empty list" : valueText(paths.find((one) => !isPath(one)));
  throw new SchemaError(verb, [{ message: `Expected a path or a list of paths, found ${found}` }]);
}

export function checkTarget(verb: string, path: unknown): void {
  if (!isPath(path))
    throw new SchemaError(verb, [{ message: `Expected the path of a file, found ${valueText(path)}` }]);
}
