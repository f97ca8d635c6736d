import { isAbsolute, sep } from "node:path";
import { formatNamed } from "../../formats/registry.js";
import { isUrl } from "../../places/paths.js";
import { framesOf, type Frame } from "../../plan/frame.js";
import type { CatalogSource, FileSource } from "../../plan/source.js";
import { sourcesRead, type Usage } from "../../plan/usage.js";
import { namesOf } from "../../schema/data-type.js";
import { attributesOf, isNullable, nameText, nonNull, pathIn, type Attributes } from "../lock/attributes.js";
import type { SourceContract } from "../lock/lock.js";
import { folderWith, isInside, pathFrom } from "../paths.js";

/** A source outside the program. Rows in memory are no part of a contract. */
type Input = FileSource | CatalogSource;

/** With those that were read before a `collect`, which are not in the plan that follows it. */
export function inputsRead(frame: Frame): { source: Input; usage: Usage }[] {
  const collected = framesOf([frame]).flatMap(({ step }) => (step.verb === "collect" ? step.inputs : []));
  return [...collected, frame]
    .flatMap(({ plan }) => sourcesRead(plan))
    .flatMap(({ source, usage }) => (source.kind === "arrow" ? [] : [{ source, usage }]));
}

/** The same on every checkout, seen from `folder`, and without the secrets that a URL may hold. */
export function placesOf(source: Input, folder: string): string[] {
  return source.kind === "catalog" ? [source.name] : source.paths.map((path) => portablePath(path, folder));
}

export function portablePath(path: string, folder: string): string {
  // A password may hold a slash, and a `?` may be a wildcard.
  if (isUrl(path)) return path.replace(/(?<=:\/\/)[^/@:]*:(?!\d+\/)[^@]*@/, "").replace(/\?[^/?]*=.*/s, "");
  const inProject = isAbsolute(path) && isInside(projectOf(folder), path);
  return inProject ? pathFrom(folder, path) : path.replaceAll(sep, "/").replace(/^\.\//, "");
}

/** A checkout may come without `.git`, as in a container's build. */
const projectOf = (folder: string) => folderWith(folder, [".git"]) ?? folderWith(folder, ["package.json"]) ?? folder;

export const placeText = (from: readonly string[]): string => from.join(", ");

export const samePlace = (a: SourceContract, b: SourceContract): boolean =>
  a.format === b.format && JSON.stringify(a.from) === JSON.stringify(b.from);

/** Reads of one place are one entry, unless they want an attribute in two types. */
export function sourceContracts(frame: Frame, folder: string): SourceContract[] {
  const contracts: SourceContract[] = [];
  for (const { source, usage } of inputsRead(frame)) {
    const format = source.kind === "catalog" ? "table" : source.format.name;
    const next: SourceContract = { format, from: placesOf(source, folder), reads: readsOf(source, usage) };
    const index = contracts.findIndex((one) => samePlace(one, next) && agree(one.reads, next.reads));
    const earlier = contracts[index];
    if (earlier) contracts[index] = { ...next, reads: strictest(earlier.reads, next.reads) };
    else contracts.push(next);
  }
  return contracts;
}

/** A file without a header is locked by positions, such as `#1`, since the pipeline chooses the names. */
function readsOf(source: Input, usage: Usage): Attributes {
  const { byPosition, records } =
    (source.kind === "file" && formatNamed(source.format.name).addressing?.(source.format.options)) || {};
  const position = (name: string) => `#${namesOf(source.fields).indexOf(name) + 1}`;
  const reads = attributesOf(source.fields, usage, byPosition ? position : undefined);
  return records ? inRecords(records, reads) : reads;
}

/** The path to the records is part of the contract: `id` under "data.items" is `data.items[].id`. */
function inRecords(records: string, reads: Attributes): Attributes {
  const all = new Map<string, string>();
  let array = "";
  for (const name of records.split(".")) all.set((array = pathIn(array, nameText(name))), "struct");
  const record = pathIn(array, "[]");
  all.set(array, "list").set(record, "struct");
  for (const [path, type] of reads) all.set(pathIn(record, path), type);
  return all;
}

const agree = (a: Attributes, b: Attributes) =>
  [...a].every(([path, type]) => nonNull(b.get(path) ?? type) === nonNull(type));

const strictest = (a: Attributes, b: Attributes): Attributes =>
  new Map([...a, ...[...b].filter(([path, type]) => !a.has(path) || !isNullable(type))]);
