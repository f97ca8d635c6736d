import {
  isGraph,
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
import type { Contract, OperatorContract, SourceContract } from "../lock/lock.js";
import { inputChanges, orderChanges, outputChanges } from "./compare-attributes.js";
import type { Change } from "./rules.js";
import { placeText, samePlace } from "./sources.js";

/** A schema is compared as an output. If it describes an input, the dataset or operator that uses it reports that. */
export function changesOf(old: Contract | undefined, now: Contract | undefined): Change[] {
  if (!old) return [{ rule: "export-added", now: now?.kind }];
  if (!now) return [{ rule: "export-removed", old: old.kind }];
  const outputs = (result = now.attributes) => [
    ...outputChanges(old.attributes, result),
    ...orderChanges(old.attributes, now.attributes),
  ];
  if (old.kind === "schema" && now.kind === "schema") return outputs();
  if (old.kind === "dataset" && now.kind === "dataset") {
    return [...modelChanges(old.model, now.model), ...outputs(), ...sourceChanges(old.sources, now.sources)];
  }
  if (old.kind === "operator" && now.kind === "operator") {
    const inputs = operatorInputChanges(old, now);
    return [...modelChanges(old.model, now.model), ...outputs(resultForOldCallers(old, now)), ...inputs];
  }
  return [{ rule: "export-kind-changed", old: old.kind, now: now.kind }];
}

const modelChanges = (old: string, now: string): Change[] =>
  old === now ? [] : [{ rule: isGraph(old) && isGraph(now) ? "graph-id-changed" : "model-changed", old, now }];

/**
 * Sources pair up by place, and the rest by the attributes they share: a path often holds a date or comes from the
 * environment, and what counts is what is read from it.
 */
function sourceChanges(before: readonly SourceContract[], after: readonly SourceContract[]): Change[] {
  const pairs = before
    .flatMap((old) => after.map((now) => ({ old, now, unmoved: Number(samePlace(old, now)), ...overlap(old, now) })))
    .filter(
      ({ old, now, unmoved, shared }) => unmoved || (old.format === now.format && (shared > 0 || !now.reads.size)),
    )
    .sort((a, b) => b.unmoved - a.unmoved || a.differing - b.differing);
  const [gone, added] = [new Set(before), new Set(after)];
  const changes: Change[] = [];
  for (const { old, now, unmoved } of pairs) {
    if (!gone.has(old) || !added.delete(now)) continue;
    gone.delete(old);
    const source = placeText(now.from);
    if (!unmoved) changes.push({ rule: "source-moved", source, old: placeText(old.from), now: source });
    for (const change of inputChanges(old.reads, now.reads)) changes.push({ ...change, source });
  }
  for (const { from, format } of gone) changes.push({ rule: "source-removed", source: placeText(from), old: format });
  for (const { from, format } of added) changes.push({ rule: "source-added", source: placeText(from), now: format });
  return changes;
}

function overlap({ reads: a }: SourceContract, { reads: b }: SourceContract) {
  const paths = [...new Set([...a.keys(), ...b.keys()])];
  return {
    shared: paths.filter((path) => a.has(path) && b.has(path)).length,
    differing: paths.filter((path) => a.get(path) !== b.get(path)).length,
  };
}

function operatorInputChanges(old: OperatorContract, now: OperatorContract): Change[] {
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
function resultForOldCallers(old: OperatorContract, now: OperatorContract): Attributes {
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
