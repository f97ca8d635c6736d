import { nearestNames } from "../schema/nearest.js";
import type { Checked } from "../schema/static.js";
import { isOptions, valueText } from "../schema/value.js";
import type { Checker } from "./checker.js";

const noSuchOption = <Name extends string>(name: Name) => `There is no option '${name}': check the name` as const;

/** A verb's options, as a rest parameter. An optional one would lose the `undefined` of `flag ? x : undefined`. */
export type MayGive<Known> = readonly [options?: Known | undefined];

/** Options are inferred, to keep their literal types, and that turns off the compiler's check for stray keys. */
export type CheckedOptions<
  Given extends readonly unknown[],
  Known,
  Stray extends string = Exclude<keyof NonNullable<Given[0]> & string, keyof Known>,
> = [Stray] extends [never] ? Given : [options?: Known & { [Name in Stray]: ReturnType<typeof noSuchOption<Name>> }];

/** The same, where `Own` has the problem of each option that can have one. It is shown on that option. */
export type OptionsWithProblems<Given extends readonly unknown[], Known, Own> = [Own[keyof Own]] extends [never]
  ? CheckedOptions<Given, Known>
  : [options: { [Name in keyof Known]: Checked<Known[Name], Own[Name & keyof Own]> }];

/** An option's value: `Option<{ how?: "left" }, "how", "inner">` is `"left" | "inner"`. */
export type Option<Given, Name, Default> = Given extends unknown
  ? Name extends keyof Given
    ? Exclude<Given[Name], undefined> | (undefined extends Given[Name] ? Default : never)
    : Default
  : never;

interface Kinds {
  string: string;
  boolean: boolean;
  number: number;
  unchecked: unknown;
  function: (...parameters: unknown[]) => unknown;
}

export function readOptions<const Known extends Record<string, keyof Kinds>>(
  checker: Checker,
  given: unknown,
  known: Known,
): { readonly [Name in keyof Known]?: Kinds[Known[Name]] } {
  if (given === undefined) return {};
  const names = Object.keys(known);
  if (!isOptions(given))
    checker.stop(`${checker.verb} takes the options { ${names.join(", ")} }, not ${valueText(given)}`);
  const valid = Object.entries(given).filter(([name, value]) => {
    if (!names.includes(name)) checker.refuse({ message: noSuchOption(name), nearest: nearestNames(name, names) });
    else if (value === undefined || typeof value === known[name] || known[name] === "unchecked") return true;
    else checker.stop(`The option '${name}' is a ${known[name]}, not ${valueText(value)}`);
    return false;
  });
  return Object.fromEntries(valid) as { [Name in keyof Known]?: Kinds[Known[Name]] };
}
