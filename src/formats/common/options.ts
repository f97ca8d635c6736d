import type { OptionRule } from "../../engine/options.js";
import { SchemaError, type Problem } from "../../schema/errors.js";
import { refuseStep } from "../../schema/extra-arguments.js";
import { nearestNames } from "../../schema/nearest.js";
import { isRecord, valueText } from "../../schema/value.js";

export type OptionRules<Options> = Readonly<Record<keyof Options, OptionRule>> & Readonly<Record<string, OptionRule>>;

export const isText = (value: unknown) => typeof value === "string";
export const flag: OptionRule = ["true or false", (value) => typeof value === "boolean"];
export const texts: OptionRule = ["an array of strings", (value) => Array.isArray(value) && value.every(isText)];
export const oneOf = (...values: string[]): OptionRule => [
  values.map(valueText).join(" or "),
  (value) => values.some((one) => one === value),
];

/** The options that all text formats share. */
export const textRules = {
  encoding: ['a name such as "windows-1252"', isText],
  dateOrder: oneOf("dmy", "mdy", "ymd"),
} satisfies Record<string, OptionRule>;

/** A copy of the options. A misspelt one is an error, since ignoring it could change what is read. */
export function checkOptions<Options extends object>(
  verb: string,
  options: Options,
  rules: OptionRules<object>,
): Options {
  if (!isRecord(options)) refuseStep(verb, `Expected options, found ${valueText(options)}`);
  const known = new Map(Object.entries(rules));
  const problems = Object.entries(options).flatMap(([name, value]): Problem[] => {
    const [expected, test] = known.get(name) ?? [];
    if (!test)
      return [{ message: `'${name}' is not an option of ${verb}`, nearest: nearestNames(name, [...known.keys()]) }];
    return value === undefined || test(value)
      ? []
      : [{ message: `The option '${name}' is ${expected}, not ${valueText(value)}` }];
  });
  if (problems.length > 0) throw new SchemaError(verb, problems);
  return JSON.parse(JSON.stringify(options));
}

const isPath = (one: unknown): one is string => isText(one) && one !== "" && !one.includes("\0");

export function checkPaths(verb: string, path: unknown): string[] {
  const paths: unknown[] = Array.isArray(path) ? path : [path];
  if (paths.length > 0 && paths.every(isPath)) return [...paths];
  const found = paths.length === 0 ? "an empty list" : valueText(paths.find((one) => !isPath(one)));
  return refuseStep(verb, `Expected a path or a list of paths, found ${found}`);
}

export function checkTarget(verb: string, path: unknown): void {
  if (!isPath(path)) refuseStep(verb, `Expected the path of a file, found ${valueText(path)}`);
}
