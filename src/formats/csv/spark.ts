import type { ScanRequest } from "../../engine/spark/adapter.js";
import { localReaderHint } from "../../engine/spark/gaps.js";
import { project } from "../../engine/spark/messages.js";
import { text, unionAll } from "../../engine/spark/sql.js";
import { uniqueName, type Workspace } from "../../engine/spark/workspace.js";
import { usedFields } from "../../plan/usage.js";
import { isNumeric, isTime, namesOf, type DataType, type Field, type Fields } from "../../schema/data-type.js";
import { DataError } from "../../schema/errors.js";
import { limits } from "../../schema/limits.js";
import type { Notation } from "../../schema/spellings.js";
import { groupBy } from "../../schema/utilities.js";
import { selectList } from "../../sql/query.js";
import { findColumns, missingColumns, namesNotIn } from "../common/match-columns.js";
import type { SparkAdapter } from "../common/spark/adapter.js";
import { fromText, isAmong, trimmed } from "../common/spark/cells.js";
import { urlsIn, type FileList } from "../common/spark/files.js";
import { inspectLines, type TextFile } from "../common/spark/inspect.js";
import { misfit } from "../common/spark/misfit.js";
import { readFiles } from "../common/spark/paths.js";
import { ambiguousMarksFor, checkWidth, columnNames, emptyFile, isNullWord, keepsEmptyRows } from "./columns.js";
import { findFirstRows } from "./header.js";
import type { CsvOptions } from "./options.js";

/** What files must share to be read as one. */
interface SparkLayout {
  readonly delimiter: string;
  readonly width: number;
  /** The position in a row of each declared field. */
  readonly positions: readonly number[];
  /** A quoted cell holds a line break, so one task must read the whole file. */
  readonly multiLine: boolean;
  /** Set for such a file. Left to detect it, Spark would turn a CRLF inside quotes into a line feed. */
  readonly lineEnd?: string | undefined;
}

const oddQuotes = `contains(line, '"') AND (octet_length(line) - octet_length(replace(line, '"', ''))) % 2 = 1`;

const lineTests = ({ delimiter }: CsvOptions) => {
  const marks = (delimiter ?? ",;\t|").replace(/./gs, (mark) => `\\x{${mark.charCodeAt(0).toString(16)}}`);
  return {
    oddQuotes,
    openQuote: `${oddQuotes} AND line RLIKE ${text(`(?:^|[${marks}])"`)}`,
    empty: "line = ''",
    spaces: `line <> '' AND btrim(line, ${text(" \t")}) = ''`,
  };
};

type CsvFile = TextFile<keyof ReturnType<typeof lineTests>>;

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

async function scan(lists: readonly FileList[], { source, usage, workspace }: ScanRequest, options: CsvOptions) {
  const inspected = await inspectLines(workspace, urlsIn(lists), limits.recordLength, lineTests(options));
  const files = inspected.map((file) => ({ url: file.url, layout: layoutOf(file, source.fields, options) }));
  const multiLine = files.flatMap(({ url, layout }) => (layout.multiLine ? [url] : []));
  const lineEnds = await lineEndsOf(workspace, multiLine);
  for (const file of files) file.layout = { ...file.layout, lineEnd: lineEnds.get(file.url) };
  const selects: string[] = [];
  for (const group of groupBy(files, ({ layout }) => JSON.stringify(layout)).values()) {
    const { layout } = group[0];
    const cells = Array.from({ length: layout.width }, (_, index) => `t${index}`);
    const urls = group.map(({ url }) => url);
    const schema = cells.map((cell) => `${cell} STRING`).join(", ");
    const read = readFiles(urls, { format: "csv", schema, options: readerOptions(layout) });
    const view = await workspace.view(project(read, [...cells, "_metadata.file_path AS file"]));

    const notation = { ...options, ambiguousMarks: ambiguousMarksFor(layout.delimiter, layout.width) };
    const columns = usedFields(source.fields, usage).map(
      (field) => `${valueOf(`t${layout.positions[field.index]}`, field, notation)} AS c${field.index}`,
    );
    const where = keepsEmptyRows(source.fields) ? "" : ` WHERE coalesce(${cells.join(", ")}) IS NOT NULL`;
    selects.push(`SELECT ${selectList(columns)} FROM ${view}${where}`);
  }
  return unionAll(selects);
}

async function lineEndsOf(workspace: Workspace, urls: readonly string[]): Promise<Map<string, string>> {
  const files = urls.length > 0 ? await inspectLines(workspace, urls, limits.recordLength, {}, { lineSep: "\n" }) : [];
  const endOf = (line: string) => (/\r./s.test(line) ? "\r" : line.endsWith("\r") ? "\r\n" : "\n");
  return new Map(files.map(({ url, firstLine }) => [url, endOf(firstLine)]));
}

function layoutOf({ source, firstLine, counts }: CsvFile, fields: Fields, options: CsvOptions): SparkLayout {
  const refusal = (reason: string) => new DataError(`${reason}. ${localReaderHint}`, { source });
  if (firstLine === "") throw new DataError(emptyFile, { source });
  const wanted = namesOf(fields);
  const rows = findFirstRows(Buffer.from(firstLine), true, wanted, options);
  if (!rows || rows.first.fault) throw refusal("Spark needs the whole header on the first line");
  checkWidth(rows.first, { source });
  const names = columnNames(rows.first, wanted);
  const columns = names.map((name) => ({ name }));
  const present = findColumns(fields, columns, { source, loose: true });
  if (present.length < fields.length) {
    const error = missingColumns(namesNotIn(fields, present), columns, { source });
    // Without any match, the header may be further down, where the embedded engine would find it.
    throw present.length > 0 ? error : refusal(`${error.message.slice(source.length + 2)} on its first line`);
  }

  if (names.length > 1 && names.slice(1).every((name) => name.startsWith(" ") && !wanted.includes(name))) {
    throw refusal("Spark cannot tell the spaces after each delimiter from data");
  }
  if (counts.openQuote > 0 && counts.oddQuotes % 2 === 1) throw refusal("a quote is opened and never closed");
  if (names.length === 1 && (counts.spaces > 0 || (counts.empty > 0 && keepsEmptyRows(fields)))) {
    throw refusal("Spark skips blank lines, which in a file of one column are values");
  }
  const positions = present.map(({ position }) => position);
  return { delimiter: rows.delimiter, width: names.length, positions, multiLine: counts.openQuote > 0 };
}

const readerOptions = ({ delimiter, multiLine, lineEnd }: SparkLayout) => ({
  header: "true",
  enforceSchema: "true",
  // Spark reads a backslash in the delimiter as an escape.
  delimiter: delimiter.replaceAll("\\", "\\\\"),
  multiLine: String(multiLine),
  ...(lineEnd && { lineSep: lineEnd }),
  escape: '"',
  mode: "FAILFAST",
  unescapedQuoteHandling: "RAISE_ERROR",
  // No cell holds this word. Unlike the default, it keeps `""` as empty text, while an empty cell is null.
  nullValue: uniqueName("null"),
});

function valueOf(cell: string, { name, type }: Field, options: CsvOptions & Notation): string {
  const content = `coalesce(${cell}, '')`;
  const fail = (hint: string) => misfit({ source: "file", column: name }, type, content, { quoted: true, hint });
  const value =
    type.kind === "string" ? content : `coalesce(${fromText(content, type, options)}, ${fail(hintFor(type, options))})`;
  if ((type.kind === "string" || type.kind === "binary") && !type.nullable) return value;
  const isNull = `${cell} IS NULL OR ${isNullWord(cell, type.kind, options, { isAmong, trimmed })}`;
  const missing = type.nullable ? "NULL" : fail("declare the column nullable if values may be missing");
  return `CASE WHEN ${isNull} THEN ${missing} ELSE ${value} END`;
}

function hintFor(type: DataType, { decimalMark, dateOrder }: Notation): string {
  if (isNumeric(type) && !decimalMark) return "if the file has decimal commas or thousands marks, pass decimalMark";
  return isTime(type) && !dateOrder ? "if the file has dates such as 01/02/2024, pass dateOrder" : "";
}
