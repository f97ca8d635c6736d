import { isGraph } from "../lock/attributes.js";
import type { Contract } from "../lock/lock.js";
import { orderChanges, outputChanges } from "./compare-attributes.js";
import { operatorInputChanges, resultForOldCallers } from "./compare-operators.js";
import { sourceChanges } from "./compare-sources.js";
import type { Change } from "./rules.js";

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
