import { formatOf, inferFiles, type Inferred } from "../../formats/infer.js";
import { checkOptions, checkPaths } from "../../formats/common/options.js";
import type { CsvOptions, FileFormat, JsonOptions } from "../../plan/file-format.js";
import { DataError, EngineError, SchemaError } from "../../schema/errors.js";
import { Failure } from "../failure.js";
import { withProgress } from "../terminal.js";

export interface FileOptions extends CsvOptions, JsonOptions {
  readonly fileFormat?: FileFormat["name"];
}

export interface Inspected extends Pick<Inferred, "format" | "fields"> {
  /** What the format's reader has to be given to read the file so. */
  readonly options: CsvOptions & JsonOptions;
}

export async function inspect(path: string, { fileFormat, header, ...flags }: FileOptions): Promise<Inspected> {
  const paths = checkPaths("the command", path);
  const given = header === false ? { header, ...flags } : flags;
  const format = fileFormat ?? (await formatOf(path));
  const stray = Object.keys(given).find((name) => !takes(format, name));
  if (stray) throw new Failure(`${stray === "header" ? "--no-header" : flagOf(stray)} is not for ${format} files`);
  const options = checkOptions("inferSchema", given);
  const { fields, asText } = await withProgress((say) => {
    say(`Reading ${path}`);
    return inferFiles(paths, { ...options, format });
  });
  return { format, fields, options: asText.length > 0 ? { ...options, asText } : options };
}

const takes = (format: FileFormat["name"], option: string) =>
  format === "csv" ? option !== "records" : format === "json" && ["records", "encoding"].includes(option);

const flagOf = (option: string) =>
  option === "format" ? "--file-format" : `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

const flagged = "(format|delimiter|encoding|skipLines|decimalMark|dateOrder|inspectAll|records)";
const advice = new RegExp(String.raw`\{ ${flagged}(?:: (?:true|(.+?)))? \}`, "g");
const mention = new RegExp(`[Tt]he option '${flagged}'`, "g");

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
