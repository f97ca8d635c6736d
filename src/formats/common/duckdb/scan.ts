import type { Extent } from "../../csv/survey.js";
import { findFiles, type InputFile } from "../../../places/paths.js";
import { refuseOtherFormat } from "../signatures.js";
import { whileUnchanged } from "../../../places/versions.js";
import type { Plan } from "../../../plan/node.js";
import type { Read } from "../../../plan/usage.js";
import { EngineError } from "../../../schema/errors.js";
import type { Session } from "../../../engine/duckdb/session.js";
import type { FileScan } from "./sql.js";
import { boundsOf } from "../../parquet/duckdb/bounds.js";

export type { FileScan };

/**
 * Opens the files of a source, checks their columns, and gives the SQL that reads them for `plan`. `extent` is how much
 * of a large CSV file is inspected first.
 */
export async function scanFile(
  { source, usage }: Read,
  session: Session,
  plan?: Plan,
  extent: Extent = "all",
): Promise<FileScan & { readonly files: readonly InputFile[] }> {
  if (source.kind !== "file") throw new EngineError(`A source of kind '${source.kind}' is not a file`);
  const { fields, format } = source;
  const files = await findFiles(source.paths, format.name);
  const open = async () => {
    for (const file of files) await refuseOtherFormat(file, format.name);
    switch (format.name) {
      case "parquet":
        return (await import("../../parquet/duckdb/scan.js")).scanParquet(
          files,
          fields,
          usage,
          plan ? boundsOf(plan, source) : [],
          session,
        );
      case "csv":
        return (await import("../../csv/duckdb/scan.js")).scanCsv(
          files,
          { fields, usage, options: format.options },
          extent,
          session,
        );
      case "json":
        return (await import("../../json/duckdb/scan.js")).scanJson(files, fields, usage, format.options, session);
      case "arrow":
        return (await import("../../arrow/duckdb.js")).scanArrow(files, fields, usage, session);
    }
  };
  return { ...(await whileUnchanged(files, open)), files };
}
