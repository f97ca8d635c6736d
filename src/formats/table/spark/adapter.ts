import type { Reader, Writer } from "../../../engine/spark/adapter.js";
import { tableRelation } from "../../../engine/spark/messages.js";
import { RpcError } from "../../../engine/spark/rpc-error.js";
import { text } from "../../../engine/spark/sql.js";
import { DataError } from "../../../schema/errors.js";
import { explainWith } from "../../common/spark/errors.js";
import { scanPart } from "../../common/spark/typed.js";
import { adapter as csv } from "../../csv/spark.js";
import { adapter as parquet } from "../../parquet/spark/adapter.js";
import type { WriteTableOptions } from "../format.js";
import { tableName } from "../name.js";
import { writeTable } from "./write.js";

/** A table's rows are in files too. */
const explain = explainWith(csv, parquet);

export const readerOf = (name: string): Reader => ({
  async scan(request) {
    const relation = tableRelation(tableName(name).whole);
    const found = await request.workspace.fieldsOf(relation).catch((cause: unknown) => {
      if (!(cause instanceof RpcError && cause.errorClass === "TABLE_OR_VIEW_NOT_FOUND")) throw cause;
      throw new DataError("the catalog has no such table or view", { source: name, cause });
    });
    return scanPart({ relation, found, label: name, place: { source: text(name) } }, request);
  },
  explain,
});

export const writerOf = (name: string, options: WriteTableOptions): Writer => ({
  write: (request) => writeTable(name, options, request),
  explain,
});
