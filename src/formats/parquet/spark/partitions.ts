import { identifier, text } from "../../../engine/spark/sql.js";
import type { DataType } from "../../../schema/data-type.js";
import { fromText } from "../../common/spark/cells.js";
import type { FileList } from "../../common/spark/files.js";
import { misfit } from "../../common/spark/misfit.js";
import { namesBelow } from "../../common/spark/paths.js";
import { partitionFolder } from "../partitions.js";

/** The columns that Spark reads from the names of subfolders, such as `year=2024`. All files must have them. */
export function partitionColumns({ urls, folder }: FileList): string[] {
  if (folder === undefined) return [];
  const foldersOf = (url: string) => namesBelow(folder, url).slice(0, -1);
  const namesIn = (url: string) => foldersOf(url).flatMap((name) => partitionFolder.exec(name)?.[1] ?? []);
  const [first = [], ...others] = urls.map(namesIn);
  return others.every((names) => names.join("/") === first.join("/")) ? first : [];
}

/** The text in a folder's name as a value of `type`. It reads no other column, so Spark can still skip folders. */
export function partitionSql(name: string, type: DataType, folder: string): string {
  const sql = identifier(name);
  const unfit = misfit({ source: text(folder), column: name }, type, sql, { quoted: true });
  return `CASE WHEN ${sql} IS NOT NULL THEN coalesce(${fromText(sql, type, {})}, ${unfit}) END`;
}
