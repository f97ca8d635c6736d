import type { ScanRequest } from "../../../engine/spark/adapter.js";
import { project } from "../../../engine/spark/messages.js";
import { matches, text, tryCast, unionAll } from "../../../engine/spark/sql.js";
import { usedFields, type Usage, type UsedField } from "../../../plan/usage.js";
import { isFloat, isNumeric, type DataType } from "../../../schema/data-type.js";
import { groupBy } from "../../../schema/utilities.js";
import { selectList } from "../../../sql/query.js";
import { exactNumber } from "../../../sql/spark/from-text.js";
import type { SparkAdapter } from "../../common/spark/adapter.js";
import { fromText } from "../../common/spark/cells.js";
import { structSql } from "../../common/spark/conform.js";
import { urlsIn, type FileList } from "../../common/spark/files.js";
import { inspectLines } from "../../common/spark/inspect.js";
import { inside, itemName, misfit, nullOr, type Location } from "../../common/spark/misfit.js";
import { readFiles } from "../../common/spark/paths.js";
import { refuseWrappers } from "./wrapper.js";

// Spark's JSON reader turns 7 into "7". Parsed as a variant instead, each value keeps its own type until it is checked.

const inFile: Location = { source: "file" };

const layouts = {
  array: "one valid JSON array",
  record: "one valid JSON record",
  lines: "one valid JSON record on each line",
};
type Layout = keyof typeof layouts;

const layoutOf = ({ firstLine }: { firstLine: string }): Layout =>
  firstLine.startsWith("[") ? "array" : firstLine === "{" ? "record" : "lines";

export const adapter: SparkAdapter = {
  options: [],
  settings: { "spark.sql.variant.allowDuplicateKeys": "false" },
  scan,
};

async function scan(lists: readonly FileList[], { source, usage, workspace }: ScanRequest): Promise<string> {
  const files = await inspectLines(workspace, urlsIn(lists), 2, { filled: `btrim(line, ${text(" \t")}) <> ''` });
  const singleObjects = files
    .filter((file) => layoutOf(file) === "record" || (layoutOf(file) === "lines" && file.counts.filled === 1))
    .map(({ url }) => url);
  await refuseWrappers(workspace, singleObjects, source.fields);
  const columns = usedFields(source.fields, usage).map(
    (field) => `${fieldOf("record", field, inside(inFile, field.name))} AS c${field.index}`,
  );
  const notRecord = misfit(inFile, "an object for each record", "to_json(record)");
  const selects: string[] = [];
  for (const [layout, group] of groupBy(files, layoutOf)) {
    const urls = group.map(({ url }) => url);
    const read = readFiles(urls, { format: "text", options: { wholetext: String(layout !== "lines") } });
    const view = await workspace.view(project(read, ["value", "_metadata.file_path AS file"]));
    const records = `SELECT file, explode(${recordsIn("value", layout)}) AS record FROM ${view}`;
    selects.push(`SELECT ${selectList(columns)} FROM (${records}) WHERE IF(${isObject("record")}, true, ${notRecord})`);
  }
  return unionAll(selects);
}

/** Spark's parser ignores whatever follows the first value. With the text wrapped in brackets, it has to read all. */
function recordsIn(value: string, layout: Layout): string {
  const parsed = `CAST(try_parse_json(concat('[', ltrim(${text("\ufeff")}, ${value}), ']')) AS ARRAY<VARIANT>)`;
  const records = layout === "array" ? `flatten(CAST(${parsed} AS ARRAY<ARRAY<VARIANT>>))` : parsed;
  return `coalesce(${records}, ${misfit(inFile, `${layouts[layout]}, with no key twice`, value, { quoted: true })})`;
}

const asMap = (variant: string) => `TRY_CAST(${variant} AS MAP<STRING, VARIANT>)`;
const isObject = (variant: string) => `TRY_CAST(${variant} AS STRUCT<_: VARIANT>) IS NOT NULL`;

/** A variant path cannot hold `"` or `?`, so such a key is looked up in a map. */
const member = (object: string, key: string) =>
  /^[^"?]+$/.test(key) ? `variant_get(${object}, ${text(`$["${key}"]`)})` : `${asMap(object)}[${text(key)}]`;

const fieldOf = (object: string, { name, type, usage }: UsedField, at: Location) =>
  valueOf(member(object, name), type, usage, at);

function valueOf(variant: string, type: DataType, usage: Usage, at: Location): string {
  const present = `coalesce(${converted(variant, type, usage, at)}, ${misfit(at, type, `to_json(${variant})`)})`;
  return `CASE WHEN ${variant} IS NULL OR is_variant_null(${variant}) THEN ${nullOr(at, type)} ELSE ${present} END`;
}

/** Null if the value is of another kind. */
function converted(variant: string, type: DataType, usage: Usage, at: Location): string {
  const item = itemName(at);
  const within = inside(at, "[]");
  switch (type.kind) {
    case "struct": {
      const used = usedFields(type.fields, usage);
      const fields = structSql(type, used, (field) => fieldOf(variant, field, inside(at, `.${field.name}`)));
      return `CASE WHEN ${isObject(variant)} THEN ${fields} END`;
    }
    case "list":
      return `transform(TRY_CAST(${variant} AS ARRAY<VARIANT>), ${item} -> ${valueOf(item, type.item, "all", within)})`;
    case "map": {
      const badKey = misfit(within, type.key, `${item}.key`, { quoted: true });
      const key = `coalesce(${fromText(`${item}.key`, type.key, {})}, ${badKey})`;
      const value = valueOf(`${item}.value`, type.value, "all", within);
      return `map_from_entries(transform(map_entries(${asMap(variant)}), ${item} -> struct(${key}, ${value})))`;
    }
    default:
      return scalarOf(variant, type);
  }
}

function scalarOf(variant: string, type: DataType): string {
  const kind = `left(schema_of_variant(${variant}), 4)`;
  const content = `CAST(${variant} AS STRING)`;
  if (type.kind === "boolean") return `CASE WHEN ${kind} = 'BOOL' THEN CAST(${variant} AS BOOLEAN) END`;
  if (!isNumeric(type)) return `CASE WHEN ${kind} = 'STRI' THEN ${fromText(content, type, {})} END`;

  const number = `WHEN ${kind} IN ('BIGI', 'DECI', 'DOUB') THEN ${exactNumber(content, type)}`;
  const [pattern, fromQuoted] = isFloat(type)
    ? ["NaN|-?Infinity", tryCast(content, type)]
    : ["[+-]?[0-9]+(?:[.][0-9]*)?(?:[eE][+-]?[0-9]{1,4})?", exactNumber(content, type)];
  const quoted = isFloat(type) || type.kind === "decimal";
  return `CASE ${number}${quoted ? ` WHEN ${kind} = 'STRI' AND ${matches(content, pattern)} THEN ${fromQuoted}` : ""} END`;
}
