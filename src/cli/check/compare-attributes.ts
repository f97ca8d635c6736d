import { groupBy } from "../../schema/utilities.js";
import { isNullable, nonNull, othersOrigin, parentOf, segmentsOf, type Attributes } from "../lock/attributes.js";
import type { Change, RuleName } from "./rules.js";

type Difference = "removed" | "added" | "retyped" | "nullable" | "nonNull";

export interface AttributeDifference {
  readonly difference: Difference;
  readonly path: string;
  readonly old: string | undefined;
  readonly now: string | undefined;
}

/** What is inside an attribute that came, went or changed its type is not listed again. */
export function differences(before: Attributes, after: Attributes): AttributeDifference[] {
  const all = [...new Set([...before.keys(), ...after.keys()])].flatMap((path) => {
    const [old, now] = [before.get(path), after.get(path)];
    return old === now ? [] : [{ difference: differenceOf(old, now), path, old, now }];
  });
  const replaced = new Set(all.filter(({ difference }) => !/null/i.test(difference)).map(({ path }) => path));
  const isCovered = (path: string): boolean => path !== "" && (replaced.has(path) || isCovered(parentOf(path)));
  return all.filter(({ path }) => !isCovered(parentOf(path)));
}

function differenceOf(old: string | undefined, now: string | undefined): Difference {
  if (old === undefined) return "added";
  if (now === undefined) return "removed";
  if (nonNull(old) !== nonNull(now)) return "retyped";
  return isNullable(now) ? "nullable" : "nonNull";
}

type RuleTable = Readonly<Record<Difference, RuleName>>;

const outputRules: RuleTable = {
  removed: "attribute-removed",
  added: "attribute-added",
  retyped: "type-changed",
  nullable: "output-nullable",
  nonNull: "output-non-null",
};

const othersRules: RuleTable = {
  ...outputRules,
  removed: "other-columns-dropped",
  retyped: "other-columns-dropped",
  added: "other-columns-kept",
};

const inputRules: RuleTable = {
  removed: "input-removed",
  added: "input-added",
  retyped: "input-type-changed",
  nullable: "input-nullable",
  nonNull: "input-non-null",
};

export const outputChanges = (before: Attributes, after: Attributes): Change[] =>
  differences(before, after).map(({ difference, ...change }) => {
    const isOthers = othersOrigin(change.old ?? change.now ?? "") !== undefined;
    return { rule: (isOthers ? othersRules : outputRules)[difference], ...change };
  });

export const inputChanges = (before: Attributes, after: Attributes): Change[] =>
  differences(before, after).map(({ difference, ...change }) => ({ rule: inputRules[difference], ...change }));

/** One change for each struct, and for the row, whose remaining attributes stand in another order. */
export function orderChanges(before: Attributes, after: Attributes): Change[] {
  const [old, now] = [siblings(before, after), siblings(after, before)];
  return [...old].flatMap(([parent, names]) => {
    const change = { path: parent || undefined, old: names, now: now.get(parent) };
    return change.old === change.now ? [] : [{ rule: "order-changed", ...change }];
  });
}

/** The names that are also in `others`, in order and as text, by their parent. */
function siblings(attributes: Attributes, others: Attributes): Map<string, string> {
  const kept = [...attributes.keys()].filter((path) => others.has(path));
  const namesText = (paths: readonly string[]) => paths.map((path) => segmentsOf(path).at(-1)).join(", ");
  return new Map([...groupBy(kept, parentOf)].map(([parent, paths]) => [parent, namesText(paths)]));
}
