import type { Gap, Reader, Writer } from "../engine/spark/adapter.js";
import { readLocally, writeLocally } from "../engine/spark/gaps.js";
import type { Settings } from "../engine/spark/settings.js";
import type { FileFormat } from "./common/file-format.js";
import { findFiles } from "./common/spark/files.js";
import { explainWith } from "./common/spark/misfit.js";
import { allFormats } from "./registry.js";

// What Spark does with files of any format. What it cannot do follows from what their adapters lack.

const adapterOf = async (format: FileFormat) => (await format.spark?.())?.adapter;

export async function readerOf(format: FileFormat, paths: readonly string[], options: object): Promise<Reader | Gap> {
  const adapter = await adapterOf(format);
  if (!adapter) return { what: format.reader, workaround: readLocally };
  const [unsupported] =
    Object.entries(options).find(([name, value]) => value !== undefined && !adapter.options.includes(name)) ?? [];
  if (unsupported) return { what: `${format.reader} with the option '${unsupported}'`, workaround: readLocally };
  return {
    scan: async (request) => adapter.scan(await findFiles(request.workspace, paths, format), request, options),
    explain: explainWith(adapter),
  };
}

export async function writerOf(format: FileFormat, path: string): Promise<Writer | Gap> {
  const adapter = await adapterOf(format);
  if (adapter?.write) return { write: adapter.write.bind(adapter, path), explain: explainWith(adapter) };
  const adapters = await Promise.all(allFormats.map(adapterOf));
  const writers = allFormats.flatMap(({ writer }, index) => (adapters[index]?.write ? [writer] : []));
  return { what: format.writer, workaround: `use ${writers.join(" or ")}, or ${writeLocally}` };
}

/** Settings hold for a whole session, so it gets those of every format. */
export async function formatSettings(): Promise<Settings> {
  const adapters = await Promise.all(allFormats.map(adapterOf));
  return Object.fromEntries(adapters.flatMap((adapter) => Object.entries(adapter?.settings ?? {})));
}
