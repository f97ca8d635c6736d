import { nearestNames } from "../schema/nearest.js";
import { isOptions, valueText } from "../schema/value.js";
import { defaultEngine } from "./duckdb/engine.js";
import type { ActionOptions, Engine } from "./engine.js";

/** The engine to run on, once the options are checked. `others` are the names that this action adds. */
export function engineOf(options: ActionOptions, others: readonly string[] = []): Engine {
  const given: unknown = options;
  if (!isOptions(given) || "stream" in given) {
    throw new TypeError(`An action takes options such as { engine, signal }, not ${valueText(given)}`);
  }
  // Ignoring a misspelt `engine` would run a cluster's job on this machine.
  const known = ["engine", "signal", "onProgress", ...others];
  const stray = Object.keys(options).find((name) => !known.includes(name));
  if (stray !== undefined) {
    const [nearest] = nearestNames(stray, known);
    throw new TypeError(
      `This action has no option ${valueText(stray)}${nearest ? `. Did you mean "${nearest}"?` : ""}`,
    );
  }
  const { engine = defaultEngine, signal, onProgress } = options;
  if (typeof engine?.stream !== "function") {
    throw new TypeError(`engine is what duckdb() or await connectSpark() gives, not ${valueText(engine)}`);
  }
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function") {
    throw new TypeError(`signal is an AbortSignal, not ${valueText(signal)}`);
  }
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new TypeError(`onProgress is a function, not ${valueText(onProgress)}`);
  }
  signal?.throwIfAborted();
  return engine;
}

export function checkCount(name: string, value: number, least: number): void {
  if ((Number.isSafeInteger(value) && value >= least) || value === Infinity) return;
  throw new TypeError(`${name} is a whole number from ${least} up, or Infinity, not ${valueText(value)}`);
}
