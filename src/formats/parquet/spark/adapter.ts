import { engineError } from "../../../engine/spark/errors.js";
import { localReaderHint } from "../../../engine/spark/gaps.js";
import { hasClass } from "../../../engine/spark/rpc-error.js";
import { identifier, text, unionAll } from "../../../engine/spark/sql.js";
import type { Workspace } from "../../../engine/spark/workspace.js";
import { isScalar, type DataType, type Field } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import { groupBy } from "../../../schema/utilities.js";
import type { SparkAdapter } from "../../common/spark/adapter.js";
import { fromText } from "../../common/spark/cells.js";
import type { FileList } from "../../common/spark/files.js";
import { misfit, type Location } from "../../common/spark/misfit.js";
import { namesBelow, readFiles, shownPath } from "../../common/spark/paths.js";
import { scanTyped, type TypedRows } from "../../common/spark/typed.js";
import { partitionFolder } from "../partitions.js";
import { settings } from "./settings.js";
import { writeParquet } from "./write.js";

export const adapter: SparkAdapter = {
  options: [],
  settings,
  async scan(lists, request) {
    const selects: string[] = [];
    for (const rows of await groupBySchema(request.workspace, lists)) selects.push(await scanTyped(rows, request));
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

/** Reading a file's schema is a job on the cluster. With more files than this, Spark takes one's for all. */
const maxFilesInspected = 32;
const inFile: Location = { source: "_metadata.file_path", row: "_metadata.row_index" };
const unreadableSchemas = ["PARQUET_TYPE_ILLEGAL", "PARQUET_TYPE_NOT_SUPPORTED", "COLUMN_ALREADY_EXISTS"];

async function groupBySchema(workspace: Workspace, lists: readonly FileList[]): Promise<TypedRows[]> {
  const read = (urls: readonly string[], options = {}) => readFiles(urls, { format: "parquet", options });
  const inspect = async (urls: readonly string[], options = {}) => {
    const relation = read(urls, options);
    const label = shownPath(urls[0] ?? "");
    const found = await workspace.fieldsOf(relation).catch((cause: unknown) => {
      if (!hasClass(cause, ...unreadableSchemas)) throw cause;
      const reason = cause.message.replace(/\s*SQLSTATE.*/s, "");
      throw engineError(`Spark cannot read ${label}: ${reason} ${localReaderHint}`, { cause });
    });
    return { relation, found, label, location: inFile, urls };
  };

  const parts: TypedRows[] = [];
  let urls: readonly string[] = [];
  for (const list of lists) {
    const { folder = "" } = list;
    const partitions = partitionColumns(list);
    const computed = ({ name, type }: Field) =>
      partitions.includes(name) && isScalar(type) ? partitionSql(name, type, folder) : undefined;
    if (partitions.length === 0) urls = urls.concat(list.urls);
    else parts.push({ ...(await inspect(list.urls, { basePath: folder })), label: folder, computed });
  }
  if (urls.length > maxFilesInspected) return [...parts, await inspect(urls)];
  const files = await Promise.all(urls.map((url) => inspect([url])));
  const groups = [...groupBy(files, ({ found }) => JSON.stringify(found)).values()];
  return [...parts, ...groups.map((group) => ({ ...group[0], relation: read(group.flatMap((file) => file.urls)) }))];
}

/** The columns that Spark reads from the names of subfolders, such as `year=2024`. All files must have them. */
function partitionColumns({ urls, folder }: FileList): string[] {
  if (folder === undefined) return [];
  const foldersOf = (url: string) => namesBelow(folder, url).slice(0, -1);
  const namesIn = (url: string) => foldersOf(url).flatMap((name) => partitionFolder.exec(name)?.[1] ?? []);
  const [first = [], ...others] = urls.map(namesIn);
  return others.every((names) => names.join("/") === first.join("/")) ? first : [];
}

/** The text in a folder's name as a value of `type`. It reads no other column, so Spark can still skip folders. */
function partitionSql(name: string, type: DataType, folder: string): string {
  const sql = identifier(name);
  const unfit = misfit({ source: text(folder), column: name }, type, sql, { quoted: true });
  return `CASE WHEN ${sql} IS NOT NULL THEN coalesce(${fromText(sql, type, {})}, ${unfit}) END`;
}
