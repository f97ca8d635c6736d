import type { ScanRequest } from "../../engine/spark/adapter.js";
import { localReaderHint } from "../../engine/spark/gaps.js";
import { project } from "../../engine/spark/messages.js";
import { groupBy, selectList, text, unionAll, usedFields, type UsedField } from "../../engine/spark/sql.js";
import { uniqueName, type Workspace } from "../../engine/spark/workspace.js";
import { isNumeric, namesOf, type DataType, type Fields } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { limits } from "../common/limits.js";
import { missingColumns, positionsOf } from "../common/match-columns.js";
import type { SparkAdapter } from "../common/spark/adapter.js";
import { isAmong, spelledValue, trimmed, type Spelling } from "../common/spark/cells.js";
import type { Found } from "../common/spark/files.js";
import { misfit } from "../common/spark/misfit.js";
import { readFiles } from "../common/spark/paths.js";
import { survey, type TextFile } from "../common/spark/survey.js";
import { nullWords } from "../common/text/spellings.js";
import { findTop } from "./header.js";
import type { CsvOptions } from "./options.js";
import { cellsOf } from "./rows.js";

/** What files must share to be read as one. */
interface Layout {
  readonly delimiter: string;
  readonly width: number;
  /** Of each declared field in a row. */
  readonly positions: readonly number[];
  /** A quoted cell holds a line break, so one task must read the whole file. */
  readonly multiLine: boolean;
  /** Of such a file. Left to find it, Spark would turn a CRLF inside quotes into a line feed. */
  readonly lineEnd?: string | undefined;
}

const oddQuotes = `contains(line, '"') AND (octet_length(line) - octet_length(replace(line, '"', ''))) % 2 = 1`;

const traitsFor = ({ delimiter }: CsvOptions) => {
  const marks = (delimiter ?? ",;\t|").replace(/./gs, (mark) => `\\x{${mark.charCodeAt(0).toString(16)}}`);
  return {
    oddQuotes,
    openQuote: `${oddQuotes} AND line RLIKE ${text(`(?:^|[${marks}])"`)}`,
    empty: "line = ''",
    spaces: `line <> '' AND btrim(line, ${text(" \t")}) = ''`,
  };
};

type CsvFile = TextFile<keyof ReturnType<typeof traitsFor>>;

/** As on the embedded engine, a row of empty cells is a row of nulls if the schema allows one. */
const keepsEmptyRows = (fields: Fields) => fields.every(({ type }) => type.nullable);

export const adapter: SparkAdapter<CsvOptions> = {
  options: ["delimiter", "nullValues", "decimalMark", "dateOrder"],
  settings: { "spark.sql.csv.parser.columnPruning.enabled": "false" },
  scan,
  explain(cause, source) {
    const row = /\[MALFORMED_CSV_RECORD\] Malformed CSV record: (.*?) SQLSTATE/s.exec(cause.message)?.[1];
    if (row !== undefined) {
      const reason = `a row has more or fewer cells than the header: ${JSON.stringify(row.slice(0, 200))}`;
      return new DataError(reason, { source, value: row, cause });
    }
    if (!cause.message.includes("Unescaped quote character")) return undefined;
    return new DataError('text follows a closing quote: inside quotes, write a quote as ""', { source, cause });
  },
};

async function scan(found: readonly Found[], options: CsvOptions, { source, usage, workspace }: ScanRequest) {
  const urls = found.flatMap(({ urls }) => urls);
  const files = await survey(workspace, urls, limits.recordLength, traitsFor(options));
  const laidOut = files.map((file) => ({ url: file.url, layout: layoutOf(file, source.fields, options) }));
  const multiLine = laidOut.flatMap(({ url, layout }) => (layout.multiLine ? [url] : []));
  const lineEnds = await lineEndsOf(workspace, multiLine);
  for (const file of laidOut) file.layout = { ...file.layout, lineEnd: lineEnds.get(file.url) };
  const selects: string[] = [];
  for (const group of groupBy(laidOut, ({ layout }) => JSON.stringify(layout))) {
    const { layout } = group[0];
    const cells = Array.from({ length: layout.width }, (_, index) => `t${index}`);
    const alike = group.map(({ url }) => url);
    const schema = cells.map((cell) => `${cell} STRING`).join(", ");
    const read = readFiles(alike, { format: "csv", schema, options: readerOptions(layout) });
    const view = await workspace.view(project(read, [...cells, "_metadata.file_path AS file"]));

    const spelling = { ...options, doubtfulMarks: layout.delimiter === ";" && layout.width > 1 ? ".," : "," };
    const columns = usedFields(source.fields, usage).map((field) => {
      const position = layout.positions[source.fields.findIndex(({ name }) => name === field.name)];
      return `${valueOf(`t${position}`, field, spelling, options.nullValues)} AS ${field.alias}`;
    });
    const filled = keepsEmptyRows(source.fields) ? "" : ` WHERE coalesce(${cells.join(", ")}) IS NOT NULL`;
    selects.push(`SELECT ${selectList(columns)} FROM ${view}${filled}`);
  }
  return unionAll(selects);
}

async function lineEndsOf(workspace: Workspace, urls: readonly string[]): Promise<Map<string, string>> {
  const files = urls.length > 0 ? await survey(workspace, urls, limits.recordLength, {}, { lineSep: "\n" }) : [];
  const endOf = (line: string) => (/\r./s.test(line) ? "\r" : line.endsWith("\r") ? "\r\n" : "\n");
  return new Map(files.map(({ url, firstLine }) => [url, endOf(firstLine)]));
}

function layoutOf({ source, firstLine, counts }: CsvFile, fields: Fields, options: CsvOptions): Layout {
  const refusal = (reason: string) => new DataError(`${reason}. ${localReaderHint}`, { source });
  if (firstLine === "") throw new DataError("the file is empty: it has no header and no rows", { source });
  const wanted = namesOf(fields);
  const top = findTop(Buffer.from(firstLine), true, wanted, options);
  if (!top || top.first.fault) throw refusal("Spark needs the whole header on the first line");
  const names = cellsOf(top.first).map((name, index) =>
    name.trim() !== "" || wanted.includes(name) ? name : `column${index + 1}`,
  );
  if (names.length > limits.columns) {
    throw new DataError(`${names.length} columns are past the limit of ${limits.columns}`, { source });
  }
  const positions = positionsOf(wanted, names, { source, loose: true });
  const missing = wanted.filter((_, index) => positions[index] === -1);
  if (missing.length === wanted.length) {
    throw refusal(`${missingColumns(missing, names, { source }).message.slice(source.length + 2)} on its first line`);
  }
  if (missing.length > 0) throw missingColumns(missing, names, { source });

  if (names.length > 1 && names.slice(1).every((name) => name.startsWith(" ") && !wanted.includes(name))) {
    throw refusal("Spark cannot tell the spaces after each delimiter from data");
  }
  if (counts.openQuote > 0 && counts.oddQuotes % 2 === 1) throw refusal("a quote is opened and never closed");
  if (names.length === 1 && (counts.spaces > 0 || (counts.empty > 0 && keepsEmptyRows(fields)))) {
    throw refusal("Spark skips blank lines, which in a file of one column are values");
  }
  return { delimiter: top.delimiter, width: names.length, positions, multiLine: counts.openQuote > 0 };
}

const readerOptions = ({ delimiter, multiLine, lineEnd }: Layout) => ({
  header: "true",
  enforceSchema: "true",
  // Spark reads a backslash in the delimiter as an escape.
  delimiter: delimiter.replaceAll("\\", "\\\\"),
  multiLine: String(multiLine),
  ...(lineEnd && { lineSep: lineEnd }),
  escape: '"',
  mode: "FAILFAST",
  unescapedQuoteHandling: "RAISE_ERROR",
  // With any word but the empty one, an empty cell is null and a pair of quotes is empty text.
  nullValue: uniqueName("null"),
});

function valueOf(cell: string, { name, type }: UsedField, spelling: Spelling, nullValues?: readonly string[]): string {
  const isText = type.kind === "string" || type.kind === "binary";
  const filled = `coalesce(${cell}, '')`;
  const fail = misfit({ source: "file", column: name }, type, filled, { quoted: true, hint: hintFor(type, spelling) });
  const value = type.kind === "string" ? filled : `coalesce(${spelledValue(filled, type, spelling)}, ${fail})`;
  if (isText && !type.nullable) return value;
  const saysNull = isText
    ? isAmong(cell, nullValues ?? [])
    : nullValues
      ? isAmong(trimmed(cell), ["", ...nullValues.map((word) => word.trim())])
      : isAmong(`lower(${trimmed(cell)})`, ["", ...nullWords]);
  const missing = misfit({ source: "file", column: name }, type, filled, {
    quoted: true,
    hint: "declare the column nullable if values may be missing",
  });
  return `CASE WHEN ${cell} IS NULL OR ${saysNull} THEN ${type.nullable ? "NULL" : missing} ELSE ${value} END`;
}

function hintFor(type: DataType, { decimalMark, dateOrder }: Spelling): string {
  if (isNumeric(type) && !decimalMark) return "if the file has decimal commas or thousands marks, pass decimalMark";
  const isTime = type.kind === "date" || type.kind === "timestamp";
  return isTime && !dateOrder ? "if the file has dates such as 01/02/2024, pass dateOrder" : "";
}
