import { nearestNames } from "../schema/nearest.js";
import { valueText } from "../schema/value.js";

export type OptionRule = readonly [expected: string, test: (value: unknown) => boolean];
export type OptionRules = Readonly<Record<string, OptionRule>>;

/** Throws for an option that has no rule and is not among `unchecked`, and for a value that fails its rule. */
export function checkByRules(
  owner: string,
  options: Readonly<Record<string, unknown>>,
  rules: OptionRules,
  unchecked: readonly string[] = [],
): void {
  const known = [...Object.keys(rules), ...unchecked];
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const [nearest] = nearestNames(unknown, known);
    throw new TypeError(`${owner} has no option ${valueText(unknown)}${nearest ? `. Did you mean "${nearest}"?` : ""}`);
  }
  for (const [name, [expected, test]] of Object.entries(rules)) {
    const value = options[name];
    if (value !== undefined && !test(value)) throw new TypeError(`${name} is ${expected}, not ${valueText(value)}`);
  }
}
