import type { ScanRequest } from "../../../engine/spark/adapter.js";
import { project } from "../../../engine/spark/messages.js";
import {
  groupBy,
  matches,
  selectList,
  structSql,
  text,
  tryCast,
  unionAll,
  usedFields,
} from "../../../engine/spark/sql.js";
import type { Usage } from "../../../plan/usage.js";
import { isFloat, isNumeric, type DataType } from "../../../schema/data-type.js";
import type { SparkAdapter } from "../../common/spark/adapter.js";
import { exactNumber, spelledValue } from "../../common/spark/cells.js";
import type { Found } from "../../common/spark/files.js";
import { inside, misfit, nullOr, type Place } from "../../common/spark/misfit.js";
import { readFiles } from "../../common/spark/paths.js";
import { survey } from "../../common/spark/survey.js";
import { refuseWrappers } from "./wrapper.js";

// Spark's JSON reader turns 7 into "7". Parsed as a variant instead, each value keeps its own type until it is checked.

const inFile: Place = { source: "file" };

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
  scan: (found, _, request) => scan(found, request),
};

async function scan(found: readonly Found[], { source, usage, workspace }: ScanRequest): Promise<string> {
  const urls = found.flatMap(({ urls }) => urls);
  const files = await survey(workspace, urls, 2, { filled: `btrim(line, ${text(" \t")}) <> ''` });
  const single = files.filter(
    (file) => layoutOf(file) === "record" || (layoutOf(file) === "lines" && file.counts.filled === 1),
  );
  await refuseWrappers(
    workspace,
    single.map(({ url }) => url),
    source.fields,
  );
  const columns = usedFields(source.fields, usage).map(
    ({ name, type, usage: used, alias }) =>
      `${valueOf(member("record", name), type, used, { ...inFile, column: name })} AS ${alias}`,
  );
  const notRecord = misfit(inFile, "an object for each record", "to_json(record)");
  const selects: string[] = [];
  for (const group of groupBy(files, layoutOf)) {
    const layout = layoutOf(group[0]);
    const alike = group.map(({ url }) => url);
    const read = readFiles(alike, { format: "text", options: { wholetext: String(layout !== "lines") } });
    const view = await workspace.view(project(read, ["value", "_metadata.file_path AS file"]));
    const records = `SELECT file, explode(${recordsIn("value", layout)}) AS record FROM ${view}`;
    selects.push(`SELECT ${selectList(columns)} FROM (${records}) WHERE IF(${isObject("record")}, true, ${notRecord})`);
  }
  return unionAll(selects);
}

/** The parser stops after one value and ignores the rest. Inside brackets of ours, the rest is an error. */
function recordsIn(value: string, layout: Layout): string {
  const parsed = `CAST(try_parse_json(concat('[', ltrim(${text("\ufeff")}, ${value}), ']')) AS ARRAY<VARIANT>)`;
  const records = layout === "array" ? `flatten(CAST(${parsed} AS ARRAY<ARRAY<VARIANT>>))` : parsed;
  return `coalesce(${records}, ${misfit(inFile, `${layouts[layout]}, with no key twice`, value, { quoted: true })})`;
}

const asMap = (variant: string) => `TRY_CAST(${variant} AS MAP<STRING, VARIANT>)`;
const isObject = (variant: string) => `TRY_CAST(${variant} AS STRUCT<_: VARIANT>) IS NOT NULL`;

/** A path has no way to quote some characters. */
const member = (object: string, key: string) =>
  /^[^"?]+$/.test(key) ? `variant_get(${object}, ${text(`$["${key}"]`)})` : `${asMap(object)}[${text(key)}]`;

function valueOf(variant: string, type: DataType, usage: Usage, place: Place): string {
  const present = `coalesce(${converted(variant, type, usage, place)}, ${misfit(place, type, `to_json(${variant})`)})`;
  return `CASE WHEN ${variant} IS NULL OR is_variant_null(${variant}) THEN ${nullOr(place, type)} ELSE ${present} END`;
}

/** Null if the value is of another kind. */
function converted(variant: string, type: DataType, usage: Usage, place: Place): string {
  // The path grows with the depth, so nested lambdas get different names.
  const item = `_item${place.column?.length}`;
  const within = inside(place, "[]");
  switch (type.kind) {
    case "struct": {
      const fields = structSql(type, usage, (field) =>
        valueOf(member(variant, field.name), field.type, field.usage, inside(place, `.${field.name}`)),
      );
      return `CASE WHEN ${isObject(variant)} THEN ${fields} END`;
    }
    case "list":
      return `transform(TRY_CAST(${variant} AS ARRAY<VARIANT>), ${item} -> ${valueOf(item, type.item, "all", within)})`;
    case "map": {
      const badKey = misfit(within, type.key, `${item}.key`, { quoted: true });
      const key = `coalesce(${spelledValue(`${item}.key`, type.key, {})}, ${badKey})`;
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
  if (!isNumeric(type)) return `CASE WHEN ${kind} = 'STRI' THEN ${spelledValue(content, type, {})} END`;

  const number = `WHEN ${kind} IN ('BIGI', 'DECI', 'DOUB') THEN ${exactNumber(content, type)}`;
  const [pattern, fromText] = isFloat(type)
    ? ["NaN|-?Infinity", tryCast(content, type)]
    : ["[+-]?[0-9]+(?:[.][0-9]*)?(?:[eE][+-]?[0-9]{1,4})?", exactNumber(content, type)];
  const quoted = isFloat(type) || type.kind === "decimal";
  return `CASE ${number}${quoted ? ` WHEN ${kind} = 'STRI' AND ${matches(content, pattern)} THEN ${fromText}` : ""} END`;
}
