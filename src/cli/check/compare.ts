import { isGraph } from "../lock/attributes.js";
import type { Contract, SourceContract } from "../lock/lock.js";
import { inputChanges, orderChanges, outputChanges } from "./compare-attributes.js";
import { operatorInputChanges, resultForOldCallers } from "./compare-operators.js";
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
