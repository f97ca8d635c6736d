import { jsonText, sortedBy } from "../text.js";
import type { Attributes } from "./attributes.js";
import { lockVersion, type Contract, type Lock } from "./lock.js";

/** Modules and exports are sorted by name; attributes stay in column order, which is part of what is locked. */
export function lockText(lock: Lock): string {
  const modules = sortedObject(lock, (contracts) => sortedObject(contracts, contractJson));
  return jsonText({ lockVersion, modules });
}

const sortedObject = <T>(map: ReadonlyMap<string, T>, json: (value: T) => unknown) =>
  Object.fromEntries(sortedBy(map, ([key]) => key).map(([key, value]) => [key, json(value)]));

/** An array, since tools that handle JSON are free to reorder an object's keys. */
const lines = (attributes: Iterable<[string, string]>) => [...attributes].map(([path, type]) => `${path}: ${type}`);

const sorted = (attributes: Attributes) => lines(sortedBy(attributes, ([path]) => path));

function contractJson(contract: Contract): object {
  const { kind } = contract;
  const attributes = lines(contract.attributes);
  if (kind === "schema") return { kind, attributes };
  const result = { kind, model: contract.model, attributes };
  if (kind === "operator") return { ...result, inputModel: contract.inputModel, needs: sorted(contract.needs) };
  const sources = contract.sources.map(({ format, from, reads }) => ({ format, from, reads: sorted(reads) }));
  return { ...result, sources: sortedBy(sources, (one) => JSON.stringify(one)) };
}
