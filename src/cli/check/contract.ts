import { attributesOf, modelName } from "../lock/attributes.js";
import type { Contract, Contracts } from "../lock/lock.js";
import type { Exported, Module } from "../modules/load.js";
import { sourceContracts } from "./sources.js";

/** `folder` is the lock's. */
export const contractsOf = ({ exports }: Module, folder: string): Contracts =>
  new Map([...exports].map(([name, exported]) => [name, contractOf(exported, folder)]));

function contractOf(exported: Exported, folder: string): Contract {
  if (exported.kind === "schema") return { kind: "schema", attributes: attributesOf(exported.fields) };
  const { frame } = exported;
  const result = { model: modelName(frame.model), attributes: attributesOf(frame.plan.fields) };
  if (exported.kind === "dataset") return { kind: "dataset", ...result, sources: sourceContracts(frame, folder) };
  const { model, needs } = exported.definition;
  return { kind: "operator", ...result, inputModel: modelName(model), needs: attributesOf(needs) };
}
