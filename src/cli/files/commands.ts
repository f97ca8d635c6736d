import { readFiles } from "../../from-files.js";
import { modelText } from "../../model/model.js";
import { printable } from "../../schema/printable.js";
import { Schema } from "../../schema/schema.js";
import type { Unknown } from "../../schema/static.js";
import { print } from "../terminal.js";
import { inspect, inTermsOfFlags, modelsOf, type FileOptions } from "./inspect.js";
import { moduleText } from "./module-text.js";

export const infer = (path: string, name: string | undefined, flags: FileOptions): Promise<void> =>
  inTermsOfFlags(async () => print(moduleText(path, name, await inspect(path, flags))));

export const show = (path: string, rows: number, flags: FileOptions): Promise<void> =>
  inTermsOfFlags(async () => {
    const { format, fields, options } = await inspect(path, flags);
    const schema = new Schema<Unknown>(fields);
    const models = modelsOf(fields).map(modelText).join(", ");
    print(`${printable(`${path} (${format.name})`)}\nConforms to: ${printable(models)}\n${schema.toString()}\n\n`);
    await readFiles(format, path, schema, options).show({ rows });
  });
