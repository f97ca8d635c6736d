import { localReaderHint } from "../../../engine/spark/gaps.js";
import { RpcError } from "../../../engine/spark/rpc-error.js";
import { groupBy, unionAll } from "../../../engine/spark/sql.js";
import type { Workspace } from "../../../engine/spark/workspace.js";
import { isScalar, type Field } from "../../../schema/data-type.js";
import { DataError, EngineError } from "../../../schema/errors.js";
import { printable } from "../../../schema/printable.js";
import type { SparkAdapter } from "../../common/spark/adapter.js";
import type { Found } from "../../common/spark/files.js";
import type { Place } from "../../common/spark/misfit.js";
import { readFiles, shownPath } from "../../common/spark/paths.js";
import { scanPart, type Part } from "../../common/spark/typed.js";
import { partitionColumns, partitionValue } from "./partitions.js";
import { settings } from "./settings.js";
import { writeParquet } from "./write.js";

export const adapter: SparkAdapter = {
  options: [],
  settings,
  async scan(found, _, request) {
    const selects: string[] = [];
    for (const part of await parquetParts(request.workspace, found)) selects.push(await scanPart(part, request));
    return unionAll(selects);
  },
  write: writeParquet,
  explain(cause, source) {
    const { message } = cause;
    if (/is not a Parquet file|CANNOT_READ_FILE_FOOTER/.test(message)) {
      return new DataError("not a Parquet file, or a damaged one", { source, cause });
    }
    if (!message.includes("PARQUET_COLUMN_DATA_TYPE_MISMATCH")) return undefined;
    const column = /Parquet column \[(.*?)\]/.exec(message)?.[1]?.replaceAll(", ", ".");
    return new DataError(`its type differs from that in the first file. ${localReaderHint}`, { source, column, cause });
  },
};

/** Reading a file's schema is a job on the cluster. Beyond so many files, Spark's way holds: one speaks for all. */
const filesInspected = 32;
const inFile: Place = { source: "_metadata.file_path", row: "_metadata.row_index" };
const unreadableSchemas = ["PARQUET_TYPE_ILLEGAL", "PARQUET_TYPE_NOT_SUPPORTED", "COLUMN_ALREADY_EXISTS"];

async function parquetParts(workspace: Workspace, all: readonly Found[]): Promise<Part[]> {
  const read = (urls: readonly string[], options = {}) => readFiles(urls, { format: "parquet", options });
  const inspect = async (urls: readonly string[], options = {}) => {
    const relation = read(urls, options);
    const label = shownPath(urls[0] ?? "");
    const found = await workspace.fieldsOf(relation).catch((cause: unknown) => {
      if (!(cause instanceof RpcError && unreadableSchemas.includes(cause.errorClass ?? ""))) throw cause;
      const reason = cause.message.replace(/\s*SQLSTATE.*/s, "");
      throw new EngineError(printable(`Spark cannot read ${label}: ${reason} ${localReaderHint}`), { cause });
    });
    return { relation, found, label, place: inFile, urls };
  };

  const parts: Part[] = [];
  let urls: readonly string[] = [];
  for (const found of all) {
    const { folder = "" } = found;
    const partitions = partitionColumns(found);
    const computed = ({ name, type }: Field) =>
      partitions.includes(name) && isScalar(type) ? partitionValue(name, type, folder) : undefined;
    if (partitions.length === 0) urls = urls.concat(found.urls);
    else parts.push({ ...(await inspect(found.urls, { basePath: folder })), label: folder, computed });
  }
  if (urls.length > filesInspected) return [...parts, await inspect(urls)];
  const files = await Promise.all(urls.map((url) => inspect([url])));
  const alike = groupBy(files, ({ found }) => JSON.stringify(found));
  return [...parts, ...alike.map((group) => ({ ...group[0], relation: read(group.flatMap((file) => file.urls)) }))];
}
