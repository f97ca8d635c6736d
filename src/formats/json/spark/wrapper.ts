import { localReaderHint } from "../../../engine/spark/gaps.js";
import { project, sqlRelation } from "../../../engine/spark/messages.js";
import { text } from "../../../engine/spark/sql.js";
import type { Workspace } from "../../../engine/spark/workspace.js";
import { isScalar, namesOf, type Fields } from "../../../schema/data-type.js";
import { DataError } from "../../../schema/errors.js";
import { limits } from "../../../schema/limits.js";
import { Tokens } from "../../../text/json/tokens.js";
import { readFiles, shownPath } from "../../common/spark/paths.js";
import { refuseWrapper } from "../wrapper.js";

const tooLarge = `the file is one large object that does not fit the schema. ${localReaderHint}`;

/**
 * A JSON file of one object may be a whole table, which would pass for one row. Only an object that does not look like
 * a record is fetched, to be judged by the embedded engine's rule.
 */
export async function refuseWrappers(workspace: Workspace, urls: readonly string[], fields: Fields): Promise<void> {
  if (urls.length === 0) return;
  const names = (some: Fields) => `CAST(array(${namesOf(some).map(text).join(", ")}) AS ARRAY<STRING>)`;
  const required = fields.filter(({ type }) => !type.nullable);
  const scalars = fields.filter(({ type }) => isScalar(type));
  const content = `ltrim(${text("\ufeff")}, value)`;
  const objects = project(readFiles(urls, { format: "text", options: { wholetext: "true" } }), [
    "_metadata.file_path AS file",
    `IF(length(value) > ${limits.recordLength}, '', ${content}) AS content`,
    `TRY_CAST(try_parse_json(${content}) AS MAP<STRING, VARIANT>) AS members`,
  ]);
  const nested = "left(schema_of_variant(member.value), 3) IN ('OBJ', 'ARR')";
  const unlikeRecord = [
    `NOT arrays_overlap(map_keys(members), ${names(fields)})`,
    `size(array_except(${names(required)}, map_keys(members))) > 0`,
    `exists(map_entries(members), member -> array_contains(${names(scalars)}, member.key) AND ${nested})`,
  ];
  const query = `SELECT file, content FROM ${await workspace.view(objects)} WHERE ${unlikeRecord.join(" OR ")}`;
  for await (const batch of workspace.batches({ root: sqlRelation(query) })) {
    for (const row of batch) {
      const [source, chunks] = [shownPath(String(row["file"])), [String(row["content"])]];
      if (chunks[0] === "") throw new DataError(tooLarge, { source });
      refuseWrapper(new Tokens(source, () => chunks.shift()), fields, {});
    }
  }
}
