import { localReaderHint } from "../../../engine/spark/gaps.js";
import { project, sqlRelation } from "../../../engine/spark/messages.js";
import { text } from "../../../engine/spark/sql.js";
import type { Workspace } from "../../../engine/spark/workspace.js";
import { DataError } from "../../../schema/errors.js";
import { pathOfUrl, readFiles, shownPath } from "./paths.js";

export interface TextFile<Test extends string> {
  readonly url: string;
  readonly source: string;
  /** The first line that is not blank, or empty if there is none. */
  readonly firstLine: string;
  /** The number of lines that pass each test. */
  readonly counts: Readonly<Record<Test, number>>;
}

/**
 * One pass of the executors over the lines of text files, for what Spark's readers would silently get wrong. A test is
 * a SQL condition on `line`. The only data that is fetched is the first `width` characters of each file's first line.
 */
export async function inspectLines<Test extends string>(
  workspace: Workspace,
  urls: readonly string[],
  width: number,
  tests: Readonly<Record<Test, string>>,
  options: Readonly<Record<string, string>> = {},
): Promise<TextFile<Test>[]> {
  const lines = project(readFiles([...new Set(urls)], { format: "text", options }), [
    "value AS line",
    "_metadata.file_path AS file",
    "struct(_metadata.file_block_start, monotonically_increasing_id()) AS position",
  ]);
  const start = `make_valid_utf8(left(ltrim(${text(" \t")}, line), ${width}))`;
  const columns = [
    "file",
    `min_by(${start}, position) FILTER (WHERE btrim(line, ${text(" \t")}) <> '')`,
    // A set also makes Spark group by hashing, where it would otherwise sort every line.
    `array_contains(collect_set(is_valid_utf8(line) AND NOT contains(line, ${text("\0")})), false)`,
    ...Object.values<string>(tests).map((condition) => `count_if(${condition})`),
  ].map((sql, index) => `CAST(${sql} AS STRING) AS c${index}`);
  const query = `SELECT ${columns.join(", ")} FROM ${await workspace.view(lines)} GROUP BY file`;
  const result = await workspace.texts(sqlRelation(query));
  const rows = new Map(result.map(([file = "", ...row]) => [pathOfUrl(file), row]));

  return urls.map((url) => {
    const source = shownPath(url);
    const [firstLine = "", notUtf8, ...numbers] = rows.get(pathOfUrl(url)) ?? [];
    if (notUtf8 === "true") throw new DataError(`Spark reads only UTF-8 text. ${localReaderHint}`, { source });
    const counts = Object.fromEntries(Object.keys(tests).map((name, index) => [name, Number(numbers[index] ?? 0)]));
    return { url, source, firstLine, counts: counts as Record<Test, number> };
  });
}
