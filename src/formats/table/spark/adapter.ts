import type { Reader, Writer } from "../../../engine/spark/adapter.js";
import { tableRelation } from "../../../engine/spark/messages.js";
import { hasClass } from "../../../engine/spark/rpc-error.js";
import { text } from "../../../engine/spark/sql.js";
import { DataError } from "../../../schema/errors.js";
import { explainWith } from "../../common/spark/misfit.js";
import { scanTyped } from "../../common/spark/typed.js";
import { adapter as csv } from "../../csv/spark.js";
import { adapter as parquet } from "../../parquet/spark/adapter.js";
import type { WriteTableOptions } from "../format.js";
import { tableName } from "../name.js";
import { writeTable } from "./write.js";

/** A table is stored in files, so their errors can occur here too. */
const explain = explainWith(csv, parquet);

export const readerOf = (name: string): Reader => ({
  async scan(request) {
    const relation = tableRelation(tableName(name).qualified);
    const found = await request.workspace.fieldsOf(relation).catch((cause: unknown) => {
      if (!hasClass(cause, "TABLE_OR_VIEW_NOT_FOUND")) throw cause;
      throw new DataError("the catalog has no such table or view", { source: name, cause });
    });
    return scanTyped({ relation, found, label: name, location: { source: text(name) } }, request);
  },
  explain,
});

export const writerOf = (name: string, options: WriteTableOptions): Writer => ({
  write: (request) => writeTable(name, options, request),
  explain,
});
