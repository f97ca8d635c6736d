import {
  floats,
  integers,
  namesOf,
  primitives,
  type Fields,
  type Float,
  type Integer,
  type Kind,
} from "./data-type.js";
import type { IsDynamicSelector } from "./dynamic.js";
import { SchemaError, type Problem } from "./errors.js";
import { refuseExtra, refuseStep } from "./extra-arguments.js";
import { nearestNames } from "./nearest.js";
import { ownFields } from "./others.js";
import type { KindOf } from "./static.js";
import { valueText } from "./value.js";

declare const staticChoice: unique symbol;
const choiceKey = Symbol.for("pavise.selector");

type By = "ofType" | "named";

/** What `ofType` and `named` give. It stands for the top-level columns that it matches, in the dataset's order. */
export interface Selector<out Of extends By = By, out What extends string = string> {
  readonly [staticChoice]: [Of, What];
}

interface Choice {
  readonly by: By;
  readonly what: string;
  readonly matches: (name: string, kind: Kind) => boolean;
}

const selectorOf = <S>(choice: Choice) => ({ [choiceKey]: choice }) as S;

const choiceOf = (value: unknown): Choice | undefined =>
  typeof value === "object" && value !== null ? (value as { [choiceKey]?: Choice })[choiceKey] : undefined;

export const isSelector = (value: unknown): boolean => choiceOf(value) !== undefined;

const kinds = ["number", ...primitives, "decimal", "list", "map", "struct"] as const;

/**
 * The columns of a type, nullable or not. "number" is any integer, float or decimal.
 *
 * @example
 * orders.select("status", ofType("number"));
 */
export function ofType<const Type extends Kind | "number">(type: Type): Selector<"ofType", Type> {
  refuseExtra("ofType", ofType, arguments, { repair: "list a selector for each type" });
  if (!kinds.includes(type)) {
    const message = `ofType takes the name of a type, such as "string", "number" or "list", not ${valueText(type)}`;
    throw new SchemaError("ofType", [{ message, nearest: typeof type === "string" ? nearestNames(type, kinds) : [] }]);
  }
  const wanted: readonly string[] = type === "number" ? [...integers, ...floats, "decimal"] : [type];
  return selectorOf({ by: "ofType", what: type, matches: (_, kind) => wanted.includes(kind) });
}

/**
 * The columns whose names fit a pattern, in which `*` is any text.
 *
 * @example
 * readings.drop(named("temp_*"));
 */
export function named<const Pattern extends string>(pattern: Pattern): Selector<"named", Pattern> {
  refuseExtra("named", named, arguments, { repair: "list a selector for each pattern" });
  if (typeof pattern !== "string") refuseStep("named", `named takes text such as "temp_*", not ${valueText(pattern)}`);
  return selectorOf({ by: "named", what: pattern, matches: (name) => fitsPattern(name, pattern) });
}

/** "a*b" gives `a${string}b`. Two placeholders in a row would need a character, so `**` counts as one. */
type Template<Pattern> = Pattern extends `${infer Before}*${infer After}`
  ? After extends `*${string}`
    ? Template<`${Before}${After}`>
    : `${Before}${string}${Template<After>}`
  : Pattern & string;

function fitsPattern(name: string, pattern: string): boolean {
  const [first = "", ...middle] = pattern.split("*");
  const last = middle.pop();
  if (last === undefined) return name === first;
  let end = first.length;
  for (const part of middle) {
    const start = name.indexOf(part, end);
    if (start < 0) return false;
    end = start + part.length;
  }
  return name.startsWith(first) && name.slice(end).endsWith(last);
}

type OfKind<S, Kinds, K = keyof S & string> = K extends keyof S ? (KindOf<S[K]> extends Kinds ? K : never) : never;

/** The names in `S` that a selector stands for. */
export type Matched<S, Given> =
  Given extends Selector<infer Of, infer What>
    ? Of extends "named"
      ? Extract<keyof S, Template<What>>
      : OfKind<S, What extends "number" ? Integer | Float | "decimal" : What>
    : never;

/** The paths that items stand for, as a union. */
export type Resolved<S, I> = I extends string ? I : Matched<S, I>;

const noMatch = <Of extends string, What extends string>(by: Of, what: What) =>
  `${by}('${what}') matches no column: check it, or leave it out` as const;

export type SelectorProblem<S, Given> =
  IsDynamicSelector<S, Given> extends true
    ? never
    : [Matched<S, Given>, Given] extends [never, Selector<infer Of, infer What>]
      ? ReturnType<typeof noMatch<Of, What>>
      : never;

/**
 * `items` with names in the place of each selector. A selector leaves out the names that an earlier one gave, and
 * those that the list has itself, as `nameOf` finds them.
 */
export function resolveSelectors(
  fields: Fields,
  items: readonly unknown[],
  refuse: (problem: Problem) => void,
  nameOf = (item: unknown) => item,
): unknown[] {
  const listed = new Set(items.map(nameOf));
  return items.flatMap((item) => {
    const choice = choiceOf(item);
    if (!choice) return [item];
    const names = namesOf(ownFields(fields).filter(({ name, type }) => choice.matches(name, type.kind)));
    if (names.length === 0) refuse({ message: noMatch(choice.by, choice.what) });
    return names.filter((name) => !listed.has(name) && listed.add(name));
  });
}
