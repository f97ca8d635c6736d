import { Failure } from "../failure.js";
import { attributeProblem, type Attributes } from "./attributes.js";
import { LockDamage, parseJson } from "./json.js";
import { lockVersion, sourceFormats, type Contract, type Lock, type SourceContract } from "./lock.js";

/** `name` is what errors call the lock. */
export function parseLock(bytes: Uint8Array, name: string): Lock {
  try {
    const json = parseJson(bytes);
    const version = entries(json, "the file").get("lockVersion");
    if (typeof version === "number" && Number.isInteger(version) && version > lockVersion) {
      throw new Failure(`${name} has version ${version}, and this release reads up to ${lockVersion}: upgrade pavise`);
    }
    if (version !== lockVersion) throw new LockDamage("it has no valid lockVersion");
    const part = partsOf(json, "the file", ["lockVersion", "modules"]);
    return part("modules", (modules) => mapOf(modules, "modules", (exports, place) => mapOf(exports, place, contract)));
  } catch (error) {
    if (!(error instanceof LockDamage)) throw error;
    throw new Failure(
      `${name} is damaged: ${error.message}. Restore it, or delete it and run pavise check --update <modules>`,
    );
  }
}

function contract(json: unknown, place: string): Contract {
  const kind = entries(json, place).get("kind");
  const reader = (...keys: string[]) => partsOf(json, place, ["kind", "attributes", ...keys]);
  switch (kind) {
    case "schema":
      return { kind, attributes: reader()("attributes", attributes) };
    case "dataset": {
      const part = reader("model", "sources");
      const sources = part("sources", listOf(source));
      return { kind, model: part("model", text), attributes: part("attributes", attributes), sources };
    }
    case "operator": {
      const part = reader("model", "inputModel", "needs");
      const [inputModel, needs] = [part("inputModel", text), part("needs", attributes)];
      return { kind, model: part("model", text), attributes: part("attributes", attributes), inputModel, needs };
    }
    default:
      throw new LockDamage(`${place} has no valid kind`);
  }
}

function source(json: unknown, place: string): SourceContract {
  const part = partsOf(json, place, ["format", "from", "reads"]);
  const format = part("format", text);
  if (!sourceFormats.includes(format)) throw new LockDamage(`${place} has the unknown format '${format}'`);
  return { format, from: part("from", listOf(text)), reads: part("reads", attributes) };
}

function attributes(json: unknown, place: string): Attributes {
  const all = new Map<string, string>();
  const refusal = (line: string, problem: string) => new LockDamage(`${within(place, `'${line}'`)} ${problem}`);
  for (const line of listOf(text)(json, place)) {
    const [, path, type] = /^((?:[^`:]|`[^`]*`)*): (.*)$/s.exec(line) ?? [];
    if (path === undefined || type === undefined) throw refusal(line, "is not of the form 'path: type'");
    if (all.has(path)) throw refusal(line, "repeats a path");
    all.set(path, type);
  }
  for (const [path, type] of all) {
    const problem = attributeProblem(all, path, type);
    if (problem) throw refusal(`${path}: ${type}`, problem);
  }
  return all;
}

type Reader<T> = (json: unknown, place: string) => T;

const within = (place: string, key: string | number) => `${place} > ${key}`;

function text(json: unknown, place: string): string {
  if (typeof json !== "string") throw new LockDamage(`${place} is not a string`);
  return json;
}

const listOf =
  <T>(read: Reader<T>): Reader<T[]> =>
  (json, place) => {
    if (!Array.isArray(json)) throw new LockDamage(`${place} is not an array`);
    return json.map((item, index) => read(item, within(place, index)));
  };

function entries(json: unknown, place: string): Map<string, unknown> {
  if (typeof json !== "object" || json === null || Array.isArray(json))
    throw new LockDamage(`${place} is not an object`);
  return new Map(Object.entries(json));
}

const mapOf = <T>(json: unknown, place: string, read: Reader<T>): Map<string, T> =>
  new Map([...entries(json, place)].map(([key, value]) => [key, read(value, within(place, key))]));

/** A reader of the values of an object with exactly `keys`. Ignoring an unknown one could hide a break. */
function partsOf(json: unknown, place: string, keys: readonly string[]) {
  const all = entries(json, place);
  const missing = keys.find((key) => !all.has(key));
  if (missing !== undefined) throw new LockDamage(`${place} lacks '${missing}'`);
  const unknown = [...all.keys()].find((key) => !keys.includes(key));
  if (unknown !== undefined) throw new LockDamage(`${place} has the unknown key '${unknown}'`);
  return <T>(key: string, read: Reader<T>): T => read(all.get(key), within(place, key));
}
