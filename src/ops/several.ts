import type { Named } from "../expr/build.js";
import type { Expression } from "../expr/expression.js";
import { fieldNamed, type Fields } from "../schema/data-type.js";
import type { HasDynamicKeys } from "../schema/dynamic.js";
import type { Problem } from "../schema/errors.js";
import { missingPath, segmentsOf, type PathProblem } from "../schema/path.js";
import type { Checked, IsAny, Or, Unknown } from "../schema/static.js";
import type { ArgumentProblem, Returned } from "./argument.js";
import type { Draft } from "./draft.js";
import { aliasAttributes, type Aliases, type unnamed } from "./items.js";

// What the forms of add, update and rename that take an object have in common. Its keys are top-level names.

export const nestedKey = <P extends string>(path: P) =>
  `'${path}' is nested, and an object takes top-level names: give the path as the first of two arguments` as const;

/** Why `Name` is no top-level column. Paths that start with it are no completions here, so only the sentence is kept. */
export type ColumnKeyProblem<S, Name extends string> = Name extends keyof S
  ? never
  : S extends Unknown
    ? never
    : Or<Exclude<PathProblem<S, Name>, `${Name}${string}`>, ReturnType<typeof nestedKey<Name>>>;

export function columnKeyProblem(fields: Fields, name: string): Problem | undefined {
  if (fieldNamed(fields, name)) return undefined;
  return segmentsOf(fields, name) ? { message: nestedKey(name), column: name } : missingPath(fields, name);
}

/**
 * `Given`, if it has no problem. `Own` has that of each key, which is shown in the key's place if `Given` is an object
 * and not a callback. `Whole` is the problem of the result.
 */
export type CheckedKeys<Given, Own, Whole> = [Own[keyof Own]] extends [never]
  ? Checked<Given, Whole>
  : Given extends CallableFunction
    ? Checked<Given, Own[keyof Own]>
    : { [K in keyof Given]: Checked<Given[K], Own[K & keyof Own]> };

/** `CheckedKeys` for aliases, or a callback that gives them. Names that the compiler cannot know are left to run time. */
export type CheckedAliases<S, V, OfKeys, Whole> = true extends IsAny<V> | IsAny<Returned<V>> | AreUninferred<V>
  ? V
  : Returned<V> extends Expression | string
    ? V extends string
      ? typeof noValue
      : typeof unnamed
    : HasDynamicKeys<Returned<V>> extends true
      ? V
      : CheckedKeys<V, EntryProblems<S, Returned<V>, OfKeys>, Whole>;

/** The problem of each key, or else of its value. */
type EntryProblems<S, Map, OfKeys> = {
  [K in keyof Map]-?: Or<OfKeys[K & keyof OfKeys], ArgumentProblem<S, Map[K], true>>;
};

/** Whether `V` is still its constraint, as it is after an error in a callback. */
export type AreUninferred<V> = IsAny<V> extends true ? false : Expression | Aliases<{}> extends V ? true : false;

const noValue = "A name alone is not enough: give its value as a second argument";

/** The columns of an object or a callback, which is the only argument. */
export function severalAttributes(draft: Draft, given: unknown): Named[] {
  return typeof given === "string" ? draft.stop(noValue) : aliasAttributes(draft, given);
}
