import { identifier, text } from "../../../engine/spark/sql.js";
import type { DataType } from "../../../schema/data-type.js";
import { spelledValue } from "../../common/spark/cells.js";
import type { Found } from "../../common/spark/files.js";
import { misfit } from "../../common/spark/misfit.js";
import { namesBelow } from "../../common/spark/paths.js";

/** The columns that Spark reads from the names of subfolders, such as `year=2024`. All files must have them. */
export function partitionColumns({ urls, folder }: Found): string[] {
  if (folder === undefined) return [];
  const namesIn = (url: string) =>
    namesBelow(folder, url)
      .slice(0, -1)
      .flatMap((name) => /^([^=]+)=/.exec(name)?.[1] ?? []);
  const [first = [], ...others] = urls.map(namesIn);
  return others.every((names) => names.join("/") === first.join("/")) ? first : [];
}

/** The text in a folder's name as a value of `type`. It reads no other column, so Spark can still skip folders. */
export function partitionValue(name: string, type: DataType, folder: string): string {
  const sql = identifier(name);
  const unfit = misfit({ source: text(folder), column: name }, type, sql, { quoted: true });
  return `CASE WHEN ${sql} IS NOT NULL THEN coalesce(${spelledValue(sql, type, {})}, ${unfit}) END`;
}
