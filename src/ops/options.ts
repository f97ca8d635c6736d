import { nearestNames } from "../schema/nearest.js";
import { isOptions, valueText } from "../schema/value.js";
import type { Draft } from "./draft.js";

const noSuchOption = <Name extends string>(name: Name) => `There is no option '${name}': check the name` as const;

/** A verb's options, as a rest parameter. An optional one would lose the `undefined` of `flag ? x : undefined`. */
export type MayGive<Known> = readonly [options?: Known | undefined];

/** Options are inferred, to keep their literal types, and that turns off the compiler's check for stray keys. */
export type CheckedOptions<
  Given extends readonly [unknown?],
  Known,
  Stray extends string = Exclude<keyof NonNullable<Given[0]> & string, keyof Known>,
> = [Stray] extends [never] ? Given : [options?: Known & { [Name in Stray]: ReturnType<typeof noSuchOption<Name>> }];

/** An option's value: `Option<{ how?: "left" }, "how", "inner">` is `"left" | "inner"`. */
export type Option<Given, Name, Default> = Given extends unknown
  ? Name extends keyof Given
    ? Exclude<Given[Name], undefined> | (undefined extends Given[Name] ? Default : never)
    : Default
  : never;

interface Kinds {
  string: string;
  boolean: boolean;
  function: (...parameters: unknown[]) => unknown;
}

export function readOptions<const Known extends Record<string, keyof Kinds>>(
  draft: Draft,
  given: unknown,
  known: Known,
): { readonly [Name in keyof Known]?: Kinds[Known[Name]] } {
  if (given === undefined) return {};
  const names = Object.keys(known);
  if (!isOptions(given)) draft.stop(`${draft.verb} takes the options { ${names.join(", ")} }, not ${valueText(given)}`);
  const valid = Object.entries(given).filter(([name, value]) => {
    if (!names.includes(name)) draft.refuse({ message: noSuchOption(name), nearest: nearestNames(name, names) });
    else if (typeof value === known[name]) return true;
    else if (value !== undefined) draft.stop(`The option '${name}' is a ${known[name]}, not ${valueText(value)}`);
    return false;
  });
  return Object.fromEntries(valid) as { [Name in keyof Known]?: Kinds[Known[Name]] };
}
