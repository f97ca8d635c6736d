import { isOptions, valueText } from "../schema/value.js";
import { defaultEngine } from "./duckdb/engine.js";
import type { ActionOptions, Engine } from "./engine.js";
import { checkByRules, type OptionRules } from "./options.js";

const rules: OptionRules = {
  engine: ["what duckdb() or await connectSpark() gives", (value) => typeof Object(value).stream === "function"],
  signal: ["an AbortSignal", (value) => typeof Object(value).throwIfAborted === "function"],
  onProgress: ["a function", (value) => typeof value === "function"],
};

/** The engine to run on, once the options are checked. An action adds `others`, which it checks, or `more` rules. */
export function engineOf(options: ActionOptions, others: readonly string[] = [], more: OptionRules = {}): Engine {
  const given: unknown = options;
  if (!isOptions(given) || "stream" in given) {
    throw new TypeError(`An action takes options such as { engine, signal }, not ${valueText(given)}`);
  }
  // Ignoring a misspelt `engine` would run a cluster's job on this machine.
  checkByRules("This action", given, { ...rules, ...more }, others);
  options.signal?.throwIfAborted();
  return options.engine ?? defaultEngine;
}

export function checkCount(name: string, value: number, least: number): void {
  if ((Number.isSafeInteger(value) && value >= least) || value === Infinity) return;
  throw new TypeError(`${name} is a whole number from ${least} up, or Infinity, not ${valueText(value)}`);
}
