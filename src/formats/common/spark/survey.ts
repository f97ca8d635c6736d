import { localReaderHint } from "../../../engine/spark/gaps.js";
import { project, sqlRelation } from "../../../engine/spark/messages.js";
import { text } from "../../../engine/spark/sql.js";
import type { Workspace } from "../../../engine/spark/workspace.js";
import { DataError } from "../../../schema/errors.js";
import { pathOfUrl, readFiles, shownPath } from "./paths.js";

export interface TextFile<Trait extends string> {
  readonly url: string;
  readonly source: string;
  /** The first line that is not blank, or empty if there is none. */
  readonly firstLine: string;
  /** The number of lines with each trait. */
  readonly counts: Readonly<Record<Trait, number>>;
}

/**
 * One pass of the executors over the lines of text files, for what Spark's readers would get wrong in silence.
 * A trait is a condition on `line`. Of the data, only the first `width` characters of one line of each file come here.
 */
export async function survey<Trait extends string>(
  workspace: Workspace,
  urls: readonly string[],
  width: number,
  traits: Readonly<Record<Trait, string>>,
  options: Readonly<Record<string, string>> = {},
): Promise<TextFile<Trait>[]> {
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
    ...Object.values<string>(traits).map((condition) => `count_if(${condition})`),
  ].map((sql, index) => `CAST(${sql} AS STRING) AS c${index}`);
  const query = `SELECT ${columns.join(", ")} FROM ${await workspace.view(lines)} GROUP BY file`;
  const rows = new Map(
    (await workspace.texts(sqlRelation(query))).map(([file = "", ...row]) => [pathOfUrl(file), row]),
  );

  return urls.map((url) => {
    const source = shownPath(url);
    const [firstLine = "", foreign, ...numbers] = rows.get(pathOfUrl(url)) ?? [];
    if (foreign === "true") throw new DataError(`Spark reads only UTF-8 text. ${localReaderHint}`, { source });
    const counts = Object.fromEntries(Object.keys(traits).map((name, index) => [name, Number(numbers[index] ?? 0)]));
    return { url, source, firstLine, counts: counts as Record<Trait, number> };
  });
}
