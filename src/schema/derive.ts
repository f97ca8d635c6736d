import { fieldNamed, namesOf, type Field, type Fields } from "./data-type.js";
import { noAttributes } from "./declare.js";
import type { HasDynamicPath, IsWideString } from "./dynamic.js";
import { SchemaError, type Problem } from "./errors.js";
import { refuseStep } from "./extra-arguments.js";
import { nearestNames, type DidYouMean, type Nearest } from "./nearest.js";
import type { FromPairs, Names as NamesOf, Pairs, PairsOrUnknown, PairsWithout, SchemaOfPairs } from "./pairs.js";
import { noSuchColumn } from "./path.js";
import { resolveSelectors, type Resolved, type Selector, type SelectorProblem } from "./selector.js";
import type { Checked, Unknown } from "./static.js";
import { valueText } from "./value.js";

// Schemas from schemas: `extend`, `pick` and `omit`.

const taken = <Name extends string>(name: Name) => `'${name}' is there already: omit it first` as const;
const nonePicked = `${noAttributes}: name the columns to pick` as const;
const noneLeft = `${noAttributes}: omit fewer columns` as const;

export type Extended<S, More> = SchemaOfPairs<PairsOrUnknown<S> | PairsOrUnknown<More>>;

export type ExtendProblem<S, More> = ReturnType<typeof taken<NamesOf<S> & NamesOf<More>>>;

export function extend(fields: Fields, more: Fields): Fields {
  const clashes = namesOf(more).filter((name) => fieldNamed(fields, name));
  const problems = clashes.map((name) => ({ message: taken(name), column: name }));
  if (problems.length > 0) throw new SchemaError("extend", problems);
  return [...fields, ...more];
}

/** Any string, so that a wrong one gets a sentence, with the names as completions. */
export type NameHint<S> = NamesOf<S> | (string & {}) | Selector;

type NameProblem<S, Name> = S extends Unknown
  ? never
  : Name extends keyof S
    ? never
    : IsWideString<Name> extends true
      ? never
      : // An editor takes its completions from the parameter's type.
        | `${ReturnType<typeof noSuchColumn<Name & string>>}${DidYouMean<Nearest<Name & string, keyof S>>}`
        | Extract<keyof S, `${Name & string}${string}`>;

type CheckedNames<S, Names extends readonly unknown[]> = {
  [I in keyof Names]: Checked<
    Names[I],
    Names[I] extends Selector ? SelectorProblem<S, Names[I]> : NameProblem<S, Names[I]>
  >;
};

export type PickNames<S, Names extends readonly unknown[]> = Names extends readonly []
  ? [name: typeof nonePicked]
  : CheckedNames<S, Names>;

export type Picked<S, Names extends readonly unknown[]> =
  HasDynamicPath<S, Names> extends true ? Unknown : FromPairs<Pairs<S, Extract<Resolved<S, Names[number]>, keyof S>>>;

export function pick(fields: Fields, names: readonly unknown[]): Fields {
  return names.length > 0 ? fieldsNamed("pick", fields, names) : refuseStep("pick", nonePicked);
}

export type OmitNames<S, Names extends readonly unknown[]> = [HasDynamicPath<S, Names>, NamesOf<S>] extends [
  false,
  Resolved<S, Names[number]>,
]
  ? (typeof noneLeft)[]
  : CheckedNames<S, Names>;

export type Omitted<S, Names extends readonly unknown[]> =
  HasDynamicPath<S, Names> extends true ? Unknown : FromPairs<PairsWithout<S, Resolved<S, Names[number]>>>;

export function omit(fields: Fields, names: readonly unknown[]): Fields {
  const gone = new Set(fieldsNamed("omit", fields, names));
  return gone.size < fields.length ? fields.filter((field) => !gone.has(field)) : refuseStep("omit", noneLeft);
}

function fieldsNamed(step: string, fields: Fields, names: readonly unknown[]): Field[] {
  const problems: Problem[] = [];
  const found = [...new Set(resolveSelectors(fields, names, (problem) => problems.push(problem)))].flatMap((name) => {
    if (typeof name !== "string") {
      return refuseStep(step, `Expected names, as in ${step}("id", "total"), found ${valueText(name)}`);
    }
    const field = fieldNamed(fields, name);
    if (field) return [field];
    problems.push({ message: noSuchColumn(name), column: name, nearest: nearestNames(name, namesOf(fields)) });
    return [];
  });
  if (problems.length > 0) throw new SchemaError(step, problems);
  return found;
}
