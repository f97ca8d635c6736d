import type { FileFormat } from "../../formats/common/file-format.js";
import { checkOptions, checkPaths } from "../../formats/common/options.js";
import { formatOf, inferFiles } from "../../formats/infer.js";
import { formatNamed, inferRules, type InferOptions } from "../../formats/registry.js";
import { Json, Raw, Relation } from "../../model/basic.js";
import { modelProblems } from "../../model/conform.js";
import { Graph } from "../../model/graph.js";
import type { Model } from "../../model/model.js";
import { fieldNamed, isScalar, namesOf, type Fields } from "../../schema/data-type.js";
import { DataError, EngineError, SchemaError } from "../../schema/errors.js";
import { Failure } from "../failure.js";
import { withProgress } from "../terminal.js";

export interface FileOptions extends Omit<InferOptions, "format"> {
  readonly fileFormat?: string;
}

export interface Inspected {
  readonly format: FileFormat;
  readonly fields: Fields;
  /** What the format's reader has to be given to read the file this way. */
  readonly options: object;
}

export async function inspect(path: string, { fileFormat, header, ...flags }: FileOptions): Promise<Inspected> {
  const paths = checkPaths("the command", path);
  const given = header === false ? { header, ...flags } : flags;
  const format = fileFormat === undefined ? await formatOf(path) : formatNamed(fileFormat);
  const unknown = Object.keys(given).find((name) => !(name in format.readRules));
  if (unknown)
    throw new Failure(`${unknown === "header" ? "--no-header" : flagOf(unknown)} is not for ${format.name} files`);
  const options = checkOptions("inferSchema", given, inferRules);
  const { fields, additions } = await withProgress((setStatus) => {
    setStatus(`Reading ${path}`);
    return inferFiles(paths, format.name, options);
  });
  return { format, fields, options: { ...options, ...additions } };
}

const flagOf = (option: string) =>
  option === "format" ? "--file-format" : `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

const optionName = "(format|delimiter|encoding|skipLines|decimalMark|dateOrder|inspectAll|records)";
const advice = new RegExp(String.raw`\{ ${optionName}(?:: (?:true|(.+?)))? \}`, "g");
const mention = new RegExp(`[Tt]he option '${optionName}'`, "g");

/** The library's errors advise options, such as `{ dateOrder: "dmy" }`; here those are flags. */
export async function inTermsOfFlags(work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (error instanceof SchemaError)
      throw new Failure(error.problems.map(({ message }) => withFlags(message)).join("\n"));
    if (!(error instanceof DataError || error instanceof EngineError)) throw error;
    throw new Failure(withFlags(error.message));
  }
}

const withFlags = (message: string) =>
  message
    .replace(advice, (_, name: string, value?: string) => flagOf(name) + (value ? ` ${value}` : ""))
    .replace(mention, (_, name: string) => flagOf(name));

/** The built-in models that the fields conform to, the strictest first. */
export function modelsOf(fields: Fields): Model[] {
  const id = (part: string) => likelyId(fields, part);
  const graph = Graph(id("source"), id("dest"), id("edge"));
  return [graph, Relation, Json, Raw].filter((model) => modelProblems(model, fields).length === 0);
}

/** Any non-null scalar would do. */
function likelyId(fields: Fields, part: string): string {
  const struct = fieldNamed(fields, part)?.type;
  const attributes = struct?.kind === "struct" ? struct.fields : [];
  const names = namesOf(attributes.filter(({ type }) => isScalar(type) && !type.nullable));
  return names.find((name) => name === "id") ?? names[0] ?? "id";
}
