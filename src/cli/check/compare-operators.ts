import {
  isNullable,
  nonNull,
  nullableIf,
  othersOrigin,
  othersType,
  parentOf,
  pathIn,
  segmentsOf,
  type Attributes,
} from "../lock/attributes.js";
import type { OperatorContract } from "../lock/lock.js";
import { inputChanges } from "./compare-attributes.js";
import type { Change } from "./rules.js";

export function operatorInputChanges(old: OperatorContract, now: OperatorContract): Change[] {
  const changes = inputChanges(old.needs, now.needs).map((change): Change => {
    // A struct in a list or a map must have exactly the needed fields, so needing fewer breaks the old callers.
    const isInItem = change.rule === "input-removed" && segmentsOf(change.path ?? "").includes("[]");
    return isInItem ? { ...change, rule: "input-type-changed" } : change;
  });
  if (old.inputModel === now.inputModel) return changes;
  const rule = now.inputModel === "Raw" ? "input-model-relaxed" : "input-model-changed";
  return [{ rule, old: old.inputModel, now: now.inputModel }, ...changes];
}

/**
 * What the new operator gives to a caller of the old one. If it stops needing `a` but keeps the caller's other
 * attributes, that caller still gets `a`.
 */
export function resultForOldCallers(old: OperatorContract, now: OperatorContract): Attributes {
  const result = new Map(now.attributes);
  const keep = (path: string, type: string) => {
    if (old.attributes.has(path) && !result.has(path)) result.set(path, type);
  };
  for (const [star, others] of now.attributes) {
    const origin = othersOrigin(others);
    if (origin === undefined) continue;
    // From where an attribute is in the input to where it is in the result.
    const places = new Map([[origin, parentOf(star)]]);
    for (const [need, type] of [...old.needs].sort(([a], [b]) => a.length - b.length)) {
      const parent = places.get(parentOf(need));
      if (parent === undefined || now.needs.has(need)) continue;
      const place = pathIn(parent, segmentsOf(need).at(-1) ?? "");
      places.set(need, place);
      keep(place, nullableIf(parentOf(need) === origin && isNullable(others), type));
      if (nonNull(type) === "struct") keep(pathIn(place, "*"), othersType(need));
    }
  }
  return result;
}
